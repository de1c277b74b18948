package dev.muskox.market.internal.layout;

import dev.muskox.market.internal.names.BiddingZone;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What surrounds a table's headings.
 *
 * @param titles the lines above the header
 * @param clock the time zone that the user gave, or the default one
 * @param priceUnit what the user said of prices that have no unit, or empty
 * @param plain whether it is a flat table with spelt-out times, as 0.1.0 read them. Its columns keep the names that they got then.
 */
public record Setting(
        List<String> titles, ZoneId clock, @Nullable BiddingZone home, String priceUnit, boolean plain) {}
