package dev.muskox.market.internal.read;

import dev.muskox.market.Conflicts;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.BiddingZone;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what files may leave open. Null means "work it out".
 *
 * @param clock the time zone of times whose file names none
 * @param auction as {@link BiddingZone#auction()} spells it
 */
public record ReadOptions(
        @Nullable ZoneId clock,
        @Nullable Boolean dayFirst,
        @Nullable Boolean decimalComma,
        Conflicts conflicts,
        @Nullable BiddingZone home,
        @Nullable String auction,
        Shape shape) {
    public static final ReadOptions DEFAULTS = new ReadOptions(
            null, null, null, Conflicts.REFUSE, null, null, new Shape(List.of(), List.of(), List.of(), null, ""));
    public static final String CONFLICT_REMEDY =
            "To keep one of them, pass --conflicts keep-first or keep-last (in Java, marketReader().conflicts(...)).";

    /** The columns that the user named, whether times are ends, and the unit of prices that have none. */
    public record Shape(
            List<String> times,
            List<String> keys,
            List<String> values,
            @Nullable Boolean ends,
            String priceUnit) {}

    /** The clock that was given, or else that of the auction that was, or else Central Europe's. */
    public ZoneId timeZone() {
        return clock != null
                ? clock
                : auction != null ? ZoneId.of(auction.split(" ", 2)[0]) : TimeTable.DEFAULT_TIME_ZONE;
    }

    public boolean clockIsAssumed() {
        return clock == null && auction == null;
    }

    public ReadOptions withClock(ZoneId zone) {
        return new ReadOptions(zone, dayFirst, decimalComma, conflicts, home, auction, shape);
    }

    public ReadOptions withShape(Shape named) {
        return new ReadOptions(clock, dayFirst, decimalComma, conflicts, home, auction, named);
    }

    public ReadOptions withMarket(@Nullable BiddingZone zone, @Nullable String timetable) {
        return new ReadOptions(clock, dayFirst, decimalComma, conflicts, zone, timetable, shape);
    }
}
