package dev.muskox.market.internal.read;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.Intervals;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.market.internal.time.SortedTimes;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Works out how long each value holds, where a file gives only the times at which they start. */
public final class Steps {
    /** This many values in a row, each alone in its hour, are an hourly stretch and not chance gaps. */
    private static final int SHORTEST_STRETCH = 12;

    private static final long SHORTEST_DAY = 23 * TimeText.HOUR;

    private Steps() {}

    /** A column of a table with these sorted rows; NaN marks the rows where it has no value. Neither array may change afterwards. */
    public static Series series(long[] rows, long rowStep, double[] column, ZoneId zone) {
        int count = 0;
        for (double value : column) {
            count += Double.isNaN(value) ? 0 : 1;
        }
        long[] starts = count == rows.length ? rows : new long[count];
        double[] values = count == rows.length ? column : new double[count];
        for (int row = 0, kept = 0; count < rows.length && row < rows.length; row++) {
            if (!Double.isNaN(column[row])) {
                starts[kept] = rows[row];
                values[kept++] = column[row];
            }
        }
        long step = rowStep < SHORTEST_DAY && isDaily(starts, zone) ? SortedTimes.shortestGap(starts) : rowStep;
        return new Series(new Intervals(
                        starts, step >= SHORTEST_DAY ? calendarEnds(starts, step, zone) : ends(starts, step), values)
                .checked());
    }

    /** Among hours, a column with values only at midnight is a daily one, such as a fuel's close. */
    private static boolean isDaily(long[] starts, ZoneId zone) {
        return starts.length > 2
                && Stream.of(zone, ZoneOffset.UTC, TimeTable.DEFAULT_TIME_ZONE)
                        .map(MarketDays::new)
                        .anyMatch(days ->
                                LongStream.of(starts).allMatch(start -> days.start(days.dayOf(start)) == start));
    }

    private static long[] ends(long[] starts, long rowStep) {
        long step = rowStep;
        long shortest = SortedTimes.shortestGap(starts);
        for (long coarser : new long[] {TimeText.HOUR / 4, TimeText.HOUR / 2, TimeText.HOUR}) {
            if (coarser > step
                    && starts.length > 1
                    && shortest == coarser
                    && LongStream.of(starts).allMatch(start -> start % coarser == 0)) {
                step = coarser;
            }
        }
        long[] ends = new long[starts.length];
        for (int i = 0; i < ends.length; i++) {
            ends[i] = starts[i] + step;
        }
        for (long coarser : new long[] {TimeText.HOUR / 4, TimeText.HOUR / 2, TimeText.HOUR}) {
            if (coarser > step) {
                widenStretches(starts, ends, coarser);
            }
        }
        return ends;
    }

    private static void widenStretches(long[] starts, long[] ends, long step) {
        int first = 0;
        int neighbours = 0;
        for (int i = 0; i <= starts.length; i++) {
            long gap = i + 1 < starts.length ? starts[i + 1] - starts[i] : Long.MAX_VALUE;
            if (i < starts.length && gap >= step && starts[i] % step == 0) {
                neighbours += gap == step ? 1 : 0;
                continue;
            }
            for (int j = first; neighbours >= SHORTEST_STRETCH - 1 && j < i; j++) {
                ends[j] = starts[j] + step;
            }
            first = i + 1;
            neighbours = 0;
        }
    }

    private static long[] calendarEnds(long[] starts, long rowStep, ZoneId zone) {
        long days = Math.round((double) rowStep / TimeText.DAY);
        long months = MarketDays.months(rowStep);
        long[] ends = new long[starts.length];
        for (int i = 0; i < ends.length; i++) {
            ZonedDateTime start =
                    Instant.ofEpochSecond(starts[i]).atZone(starts[i] % TimeText.DAY == 0 ? ZoneOffset.UTC : zone);
            ZonedDateTime end = months > 0 ? start.plusMonths(months) : start.plusDays(days);
            ends[i] = Math.min(end.toEpochSecond(), i + 1 < ends.length ? starts[i + 1] : Long.MAX_VALUE);
        }
        return ends;
    }
}
