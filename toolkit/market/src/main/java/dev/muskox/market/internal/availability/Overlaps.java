package dev.muskox.market.internal.availability;

import dev.muskox.core.MuskoxException;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.internal.names.CsvText;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Joins two series of the same quantity. Where they overlap at different resolutions, the finer one stays. */
public final class Overlaps {
    /** Portals round to two decimals, so the same value can differ by this much between them. */
    private static final double ROUNDING = 0.0101;

    /** The values {@code from} up to {@code to} of a series. */
    private record Stretch(Series series, int from, int to) {
        long seconds() {
            long seconds = 0;
            for (int i = from; i < to; i++) {
                seconds += series.end(i) - series.start(i);
            }
            return seconds;
        }

        double mean() {
            return series.mean(series.start(from), series.end(to - 1));
        }
    }

    private Overlaps() {}

    /** The message is made from a text such as "at 2023-01-01T00:00:00Z: 5 and 7". */
    public static Series merge(Series first, Series last, Conflicts conflicts, UnaryOperator<String> message) {
        long[] starts = new long[first.size() + last.size()];
        long[] ends = new long[starts.length];
        double[] values = new double[starts.length];
        int count = 0;
        for (int i = 0, j = 0; i < first.size() || j < last.size(); ) {
            int fromI = i;
            int fromJ = j;
            long reach = Math.min(startOf(first, i), startOf(last, j)) + 1;
            while (startOf(first, i) < reach || startOf(last, j) < reach) {
                reach = Math.max(reach, startOf(first, i) < reach ? first.end(i++) : last.end(j++));
            }
            Stretch kept = choose(new Stretch(first, fromI, i), new Stretch(last, fromJ, j), conflicts, message);
            for (int k = kept.from(); k < kept.to(); k++, count++) {
                starts[count] = kept.series().start(k);
                ends[count] = kept.series().end(k);
                values[count] = kept.series().value(k);
            }
        }
        Arrays.fill(values, count, values.length, Double.NaN);
        return Series.of(starts, ends, values);
    }

    public static boolean agree(double a, double b) {
        return Math.abs(a - b) <= ROUNDING;
    }

    private static long startOf(Series series, int index) {
        return index < series.size() ? series.start(index) : Long.MAX_VALUE;
    }

    private static Stretch choose(Stretch first, Stretch last, Conflicts conflicts, UnaryOperator<String> message) {
        if (first.seconds() != last.seconds()) {
            return first.seconds() > last.seconds() ? first : last;
        }
        if (agree(first.mean(), last.mean())) {
            return last.to() - last.from() > first.to() - first.from() ? last : first;
        }
        return settle(first.series().start(first.from()), first.mean(), last.mean(), conflicts, message) ? first : last;
    }

    /** Whether the first of two values for one time stays. */
    public static boolean settle(
            long time, double first, double last, Conflicts conflicts, UnaryOperator<String> message) {
        if (conflicts == Conflicts.REFUSE && !agree(first, last)) {
            throw new MuskoxException(message.apply("at " + Instant.ofEpochSecond(time) + ": " + CsvText.number(first)
                    + " and " + CsvText.number(last)));
        }
        return conflicts != Conflicts.KEEP_LAST;
    }
}
