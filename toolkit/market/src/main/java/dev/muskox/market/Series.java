package dev.muskox.market;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Internal;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Vintages;
import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One quantity over time: values that each hold for an interval. Intervals are in order and do not overlap, and their
 * length may change, as prices did from hours to quarter-hours. Times are seconds since 1970. A missing value is a gap.
 * Where an interval has several values, issued at different times, this shows the newest.
 */
public final class Series implements Serializable {
    private final long[] starts;
    private final long[] ends;
    private final double[] values;

    /** Null leaves it to the column's name. */
    private final @Nullable Timing timing;

    private Series(long[] starts, long[] ends, double[] values, @Nullable Timing timing) {
        this.timing = timing;
        this.starts = starts;
        this.ends = ends;
        this.values = values;
    }

    /** Copies the intervals whose value is not NaN. */
    public static Series of(long[] starts, long[] ends, double[] values) {
        if (starts.length != values.length || ends.length != values.length) {
            throw new MuskoxException("A series needs one start and one end for each value.");
        }
        int count = 0;
        for (double value : values) {
            count += Double.isNaN(value) ? 0 : 1;
        }
        var series = new Series(new long[count], new long[count], new double[count], null);
        int kept = 0;
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                continue;
            }
            if (Double.isInfinite(values[i])) {
                throw new MuskoxException("The value at " + Instant.ofEpochSecond(starts[i]) + " is infinite.");
            }
            if (ends[i] <= starts[i] || (kept > 0 && starts[i] < series.ends[kept - 1])) {
                throw new MuskoxException("The interval that starts at " + Instant.ofEpochSecond(starts[i])
                        + " is empty, out of order, or overlaps the one before.");
            }
            series.starts[kept] = starts[i];
            series.ends[kept] = ends[i];
            series.values[kept++] = values[i];
        }
        return series;
    }

    /** When the values became available, if the series says so itself. */
    @Internal
    public Optional<Timing> timing() {
        return Optional.ofNullable(timing);
    }

    @Internal
    public Series timed(Timing newTiming) {
        return new Series(starts, ends, values, newTiming);
    }

    public int size() {
        return values.length;
    }

    public boolean isEmpty() {
        return values.length == 0;
    }

    public long start(int index) {
        return starts[index];
    }

    public long end(int index) {
        return ends[index];
    }

    public double value(int index) {
        return values[index];
    }

    /** The shortest interval in seconds; a day counts as 24 hours whatever the clocks do. An empty series gives 0. */
    public long step() {
        long shortest = IntStream.range(0, size())
                .mapToLong(i -> ends[i] - starts[i])
                .min()
                .orElse(0);
        return shortest < 23 * TimeText.HOUR ? shortest : Math.round((double) shortest / TimeText.DAY) * TimeText.DAY;
    }

    /** How many intervals have ended by the given time, which is also the index of the first that has not. */
    public int countEndedBy(long time) {
        int found = Arrays.binarySearch(ends, time);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** The time-weighted mean from {@code from} up to {@code to}, or NaN if any of that time has no value. */
    public double mean(long from, long to) {
        int i = countEndedBy(from);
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

    /** The intervals that start from {@code from} up to but not including {@code to}. */
    public Series between(long from, long to) {
        if (timing instanceof Vintages own) {
            return own.map((period, version) ->
                            own.start(period) >= from && own.start(period) < to ? own.value(version) : Double.NaN)
                    .toSeries();
        }
        return map(i -> starts[i] >= from && starts[i] < to ? values[i] : Double.NaN);
    }

    /** The same intervals with new values, given by index. NaN makes a gap. Each is available when the value that it replaces was. */
    public Series map(IntToDoubleFunction valueAtIndex) {
        Series mapped = of(
                starts,
                ends,
                IntStream.range(0, size()).mapToDouble(valueAtIndex).toArray());
        if (timing instanceof Vintages own) {
            return mapped.timed(Vintages.of(
                    mapped,
                    LongStream.of(mapped.starts)
                            .map(start -> own.availableAt(own.versionAsOf(own.countEndedBy(start), Long.MAX_VALUE)))
                            .toArray()));
        }
        return timing == null ? mapped : mapped.timed(timing);
    }

    /** The value that starts at each of the sorted times, or NaN. */
    double[] valuesAt(long[] times) {
        double[] found = new double[times.length];
        int i = 0;
        for (int row = 0; row < times.length; row++) {
            while (i < size() && starts[i] < times[row]) {
                i++;
            }
            found[row] = i < size() && starts[i] == times[row] ? values[i] : Double.NaN;
        }
        return found;
    }

    long[] starts() {
        return starts;
    }

    @Override
    public String toString() {
        return isEmpty()
                ? "no values"
                : Text.count(size(), "value") + " of " + TimeText.length(step()) + " from "
                        + Instant.ofEpochSecond(starts[0]) + " to " + Instant.ofEpochSecond(starts[size() - 1]);
    }
}
