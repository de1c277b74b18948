package dev.muskox.market.internal.read;

import dev.muskox.market.Conflicts;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.BiddingZone;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The user's answers to what files may leave open. Null means "work it out". */
public record ReadOptions(
        ZoneId timeZone,
        @Nullable Boolean dayFirst,
        @Nullable Boolean decimalComma,
        Conflicts conflicts,
        @Nullable BiddingZone home) {
    public static final ReadOptions DEFAULTS =
            new ReadOptions(TimeTable.DEFAULT_TIME_ZONE, null, null, Conflicts.REFUSE, null);
    public static final String CONFLICT_REMEDY =
            "To keep one of them, pass --conflicts keep-first or keep-last (in Java, marketReader().conflicts(...)).";
}
