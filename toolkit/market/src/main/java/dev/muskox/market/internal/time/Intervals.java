package dev.muskox.market.internal.time;

import dev.muskox.core.MuskoxException;
import java.time.Instant;
import java.util.Arrays;

/** A series' own arrays, for loops over years of values. Columns with the same periods share them, so never write to one. */
@SuppressWarnings("ArrayRecordComponent")
public record Intervals(long[] starts, long[] ends, double[] values) {
    public int size() {
        return values.length;
    }

    /** Shared arrays make this a comparison of two pointers. */
    public boolean hasPeriodsOf(Intervals other) {
        return Arrays.equals(starts, other.starts) && Arrays.equals(ends, other.ends);
    }

    /** For each of the sorted times, the interval that holds then, or -1. */
    public int[] holdingAt(long[] times) {
        int[] found = new int[times.length];
        for (int row = 0, i = 0; row < times.length; row++) {
            while (i < ends.length && ends[i] <= times[row]) {
                i++;
            }
            found[row] = i < ends.length && starts[i] <= times[row] ? i : -1;
        }
        return found;
    }

    /** The time-weighted mean from {@code from} up to {@code to}, or NaN if any of it has no value. {@code first} is the first interval to end after {@code from}. */
    public double mean(int first, long from, long to) {
        int i = first;
        if (i < size() && starts[i] <= from && ends[i] >= to) {
            return values[i];
        }
        double sum = 0;
        for (long reached = from; reached < to; reached = ends[i++]) {
            if (i == size() || starts[i] > reached) {
                return Double.NaN;
            }
            sum += values[i] * ((double) (Math.min(to, ends[i]) - reached) / (double) (to - from));
        }
        return sum;
    }

    /** Refuses what {@code Series.of} would. */
    public Intervals checked() {
        for (int i = 0; i < values.length; i++) {
            if (Double.isInfinite(values[i])) {
                throw new MuskoxException("The value at " + Instant.ofEpochSecond(starts[i]) + " is infinite.");
            }
            if (ends[i] <= starts[i] || (i > 0 && starts[i] < ends[i - 1])) {
                throw new MuskoxException("The interval that starts at " + Instant.ofEpochSecond(starts[i])
                        + " is empty, out of order, or overlaps the one before.");
            }
        }
        return this;
    }
}
