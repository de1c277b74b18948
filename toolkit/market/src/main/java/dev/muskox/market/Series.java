package dev.muskox.market;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.table.Statistics;
import dev.muskox.market.internal.time.Intervals;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * One quantity over time: values that each hold for an interval. Intervals are in order and do not overlap, and their
 * length may change, as prices did from hours to quarter-hours. Times are seconds since 1970. A missing value is a gap.
 * Where an interval has several values, issued at different times, this shows the newest.
 *
 * {@snippet :
 * market.series("price_eur_mwh").mapValues(p -> Math.min(p, 200)).describe();
 * }
 */
public final class Series extends Wrapper<SeriesData> implements Serializable {
    private final long[] starts;
    private final long[] ends;
    private final double[] values;

    /** Null leaves it to the column's name. */
    private final @Nullable Timing timing;

    /** Null until it is a table's column. */
    private final @Nullable Home home;

    /** The column that a series is, which gives it a clock and, by its name, a timing. */
    private record Home(String name, TimeTable.Origin origin) implements Serializable {}

    private Series(long[] starts, long[] ends, double[] values, @Nullable Timing timing, @Nullable Home home) {
        this.home = home;
        this.timing = timing;
        this.starts = starts;
        this.ends = ends;
        this.values = values;
    }

    /** For the toolkit's readers: without a copy or a check. */
    public Series(Intervals intervals) {
        this(intervals.starts(), intervals.ends(), intervals.values(), null, null);
    }

    /** For the toolkit: the same values, available at other times. */
    public Series(Series original, Timing timing) {
        this(original.starts, original.ends, original.values, timing, original.home);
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
        var series = new Series(new long[count], new long[count], new double[count], null, null);
        int kept = 0;
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                continue;
            }
            series.starts[kept] = starts[i];
            series.ends[kept] = ends[i];
            series.values[kept++] = values[i];
        }
        series.intervals().checked();
        return series;
    }

    /** As a table's column. It takes over its neighbour's arrays of times where they are equal. */
    Series in(String name, TimeTable.Origin origin, long[] rows, @Nullable Series neighbour) {
        long[] sharedStarts = Arrays.equals(starts, rows)
                ? rows
                : neighbour != null && Arrays.equals(starts, neighbour.starts) ? neighbour.starts : starts;
        long[] sharedEnds = neighbour != null && Arrays.equals(ends, neighbour.ends) ? neighbour.ends : ends;
        return new Series(sharedStarts, sharedEnds, values, timing, new Home(name, origin));
    }

    /** The name of the column that it was taken from, or "value". */
    String name() {
        return home == null ? "value" : home.name();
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
        long shortest = isEmpty() ? 0 : Long.MAX_VALUE;
        for (int i = 0; i < starts.length; i++) {
            shortest = Math.min(shortest, ends[i] - starts[i]);
        }
        return shortest < 23 * TimeText.HOUR ? shortest : Math.round((double) shortest / TimeText.DAY) * TimeText.DAY;
    }

    /** How many intervals have ended by the given time, which is also the index of the first that has not. */
    public int countEndedBy(long time) {
        int found = Arrays.binarySearch(ends, time);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** The time-weighted mean from {@code from} up to {@code to}, or NaN if any of that time has no value. */
    public double mean(long from, long to) {
        return intervals().mean(countEndedBy(from), from, to);
    }

    /** The mean of the values, each counted once; NaN if there are none. */
    public double mean() {
        return sum() / size();
    }

    public double sum() {
        Statistics.warnOfMixedSteps(toTimeTable(), List.of(name()));
        return Statistics.sum(values);
    }

    public double min() {
        return Arrays.stream(values).min().orElse(Double.NaN);
    }

    public double max() {
        return Arrays.stream(values).max().orElse(Double.NaN);
    }

    /** The value below which this share lies, from 0 to 1. The median is {@code quantile(0.5)}. */
    public double quantile(double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new MuskoxException("A quantile is a share from 0 to 1, such as 0.95, not " + share + ".");
        }
        Statistics.warnOfMixedSteps(toTimeTable(), List.of(name()));
        return Statistics.quantile(Statistics.sorted(values), share);
    }

    /** A table of this column alone, with the name, clock and bidding zone that it had. */
    public TimeTable toTimeTable() {
        return home == null
                ? TimeTable.empty().with(name(), this)
                : new TimeTable(starts, Map.of(name(), this), home.origin());
    }

    /** The first five values. */
    public Series head() {
        return toTimeTable().head().series(name());
    }

    public Series head(int count) {
        return toTimeTable().head(count).series(name());
    }

    /** The last five values. */
    public Series tail() {
        return toTimeTable().tail().series(name());
    }

    public Series tail(int count) {
        return toTimeTable().tail(count).series(name());
    }

    /** The values that pass the test, as in {@code where(p -> p < 0)}. */
    public Series where(DoublePredicate test) {
        String name = name();
        return toTimeTable().where(row -> test.test(row.get(name))).series(name);
    }

    /** As {@link TimeTable#describe}. */
    public Table describe() {
        return toTimeTable().describe();
    }

    /** As {@link TimeTable#resample}. */
    public Series resample(String resolution) {
        return toTimeTable().resample(resolution).series(name());
    }

    /** As {@link TimeTable#groupBy}. */
    public Grouping groupBy(String... keys) {
        return toTimeTable().groupBy(keys);
    }

    /** The intervals that start from {@code from} up to but not including {@code to}. */
    public Series between(long from, long to) {
        int first = firstFrom(from);
        int end = Math.max(first, firstFrom(to));
        if (timing instanceof Vintages own) {
            return at(own.between(from, to).toSeries());
        }
        return new Series(
                Arrays.copyOfRange(starts, first, end),
                Arrays.copyOfRange(ends, first, end),
                Arrays.copyOfRange(values, first, end),
                timing,
                home);
    }

    private int firstFrom(long time) {
        int found = Arrays.binarySearch(starts, time);
        return found >= 0 ? found : -found - 1;
    }

    /** The other series in this one's place. */
    private Series at(Series other) {
        return new Series(other.starts, other.ends, other.values, other.timing, home);
    }

    /**
     * A new value for each value, as in {@code mapValues(p -> Math.min(p, 200))}. NaN makes a gap. Each is available when the
     * value that it replaces was, under whatever name it is added to a table.
     */
    public Series mapValues(DoubleUnaryOperator change) {
        String name = name();
        Series mapped = toTimeTable()
                .derive(name, row -> change.applyAsDouble(row.get(name)))
                .series(name);
        return home == null && timing == null ? new Series(mapped.intervals()) : mapped;
    }

    /**
     * The same as {@link #mapIndexed}, with a warning.
     *
     * @deprecated The lambda gets the index, where a reader expects the value. Use {@link #mapValues} or {@link #mapIndexed}.
     */
    @Deprecated
    public Series map(IntToDoubleFunction valueAtIndex) {
        Warnings.warn("Series.map is deprecated: it hands your lambda the row number (0, 1, 2, ...), not the value. "
                + "For values use mapValues(p -> ...), and for row numbers mapIndexed(i -> ...).");
        return mapIndexed(valueAtIndex);
    }

    /** The same intervals with new values, given by index. NaN makes a gap. Each is available when the value that it replaces was. */
    public Series mapIndexed(IntToDoubleFunction valueAtIndex) {
        Series mapped = at(of(
                starts,
                ends,
                IntStream.range(0, size()).mapToDouble(valueAtIndex).toArray()));
        if (timing instanceof Vintages own) {
            return new Series(
                    mapped,
                    Vintages.of(
                            mapped,
                            LongStream.of(mapped.starts)
                                    .map(start ->
                                            own.availableAt(own.versionAsOf(own.countEndedBy(start), Long.MAX_VALUE)))
                                    .toArray()));
        }
        return timing == null ? mapped : new Series(mapped, timing);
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

    private Intervals intervals() {
        return new Intervals(starts, ends, values);
    }

    long[] starts() {
        return starts;
    }

    @Override
    public String toString() {
        return toTimeTable().toString().replace("Time table: ", "Series: ");
    }

    @Override
    protected SeriesData unwrap() {
        return new SeriesData(intervals(), Optional.ofNullable(timing));
    }
}
