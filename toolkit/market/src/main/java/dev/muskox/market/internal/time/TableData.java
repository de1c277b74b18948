package dev.muskox.market.internal.time;

import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.ZoneId;
import java.util.Map;
import java.util.Optional;

/**
 * What a {@link TimeTable} holds. The array and the map are its own, so never change them.
 *
 * @param whyEmpty for a selection that found no rows: what the table had
 */
@SuppressWarnings("ArrayRecordComponent")
public record TableData(
        long[] rows,
        Map<String, Series> columns,
        ZoneId timeZone,
        Optional<String> biddingZone,
        Optional<String> whyEmpty) {
    public static TableData of(TimeTable table) {
        return Wrappers.unwrap(table);
    }

    /** Its rows are the given sorted times, and the start of every value. */
    public static TimeTable assembled(
            long[] rows, Map<String, Series> columns, ZoneId timeZone, Optional<String> biddingZone) {
        return new TimeTable(new TableData(rows, columns, timeZone, biddingZone, Optional.empty()));
    }
}
