package dev.muskox.market.internal.table;

import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.time.Intervals;
import dev.muskox.market.internal.time.SortedTimes;
import java.util.Arrays;
import java.util.List;

/** How long a row lasts, which a table says only through its columns. */
final class RowPeriods {
    static final long UNKNOWN = Long.MAX_VALUE;

    private RowPeriods() {}

    /** Until the next row, or until one of its values ends if that is sooner. */
    static long[] ends(TimeTable table, long[] times) {
        long[] ends = untilAChange(
                table.columns().stream()
                        .map(name -> SeriesData.of(table.series(name)).intervals())
                        .toList(),
                times);
        long step = SortedTimes.shortestGap(times);
        for (int row = 0; row < ends.length; row++) {
            ends[row] = Math.min(
                    ends[row] == UNKNOWN ? times[row] + step : ends[row],
                    row + 1 < times.length ? times[row + 1] : UNKNOWN);
        }
        return ends;
    }

    /** For each row, when the first of these columns next changes. It is {@link #UNKNOWN} where none has a value. */
    static long[] untilAChange(List<Intervals> columns, long[] times) {
        long[] ends = new long[times.length];
        Arrays.fill(ends, UNKNOWN);
        boolean[] held = new boolean[times.length];
        for (int c = 0; c < columns.size(); c++) {
            Intervals column = columns.get(c);
            if (c > 0 && column.hasPeriodsOf(columns.get(c - 1))) {
                continue;
            }
            for (int row = 0, i = 0; row < times.length; row++) {
                while (i < column.size() && column.ends()[i] <= times[row]) {
                    i++;
                }
                if (i < column.size()) {
                    boolean holds = column.starts()[i] <= times[row];
                    held[row] |= holds;
                    ends[row] = Math.min(ends[row], holds ? column.ends()[i] : column.starts()[i]);
                }
            }
        }
        for (int row = 0; row < ends.length; row++) {
            ends[row] = held[row] ? ends[row] : UNKNOWN;
        }
        return ends;
    }
}
