package dev.muskox.market.internal.availability;

import dev.muskox.market.Series;
import dev.muskox.market.internal.time.Intervals;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A column's values with the time at which each became available. A period may have several versions, such as one from
 * each weather run. Versions are numbered across all periods, and within a period from the oldest. A NaN is no version,
 * which lets the columns of one table share their times.
 */
public final class Vintages implements Timing {
    /** Earlier than any forecast: 1900-01-01. */
    public static final long ALWAYS = -2_208_988_800L;

    private final long[] starts;
    private final long[] ends;
    /** Each period's first version, and last of all the number of versions. */
    private final int[] firsts;

    private final long[] times;
    private final double[] values;

    private Vintages(long[] starts, long[] ends, int[] firsts, long[] times, double[] values) {
        this.starts = starts;
        this.ends = ends;
        this.firsts = firsts;
        this.times = times;
        this.values = values;
    }

    /** One version for each of the series' values. */
    public static Vintages of(Series series, long[] times) {
        Intervals all = SeriesData.of(series).intervals();
        return new Vintages(
                all.starts(), all.ends(), IntStream.rangeClosed(0, times.length).toArray(), times, all.values());
    }

    /** Takes versions in the order of their periods, and within a period from the oldest. */
    public static final class Builder {
        private final LongArrayList starts = new LongArrayList();
        private final LongArrayList ends = new LongArrayList();
        private final IntArrayList firsts = new IntArrayList();
        private final LongArrayList times = new LongArrayList();
        private final DoubleArrayList values = new DoubleArrayList();

        public void add(long start, long end, long availableAt, double value) {
            if (starts.isEmpty() || starts.topLong() != start) {
                starts.add(start);
                ends.add(end);
                firsts.add(times.size());
            }
            times.add(availableAt);
            values.add(value);
        }

        public Vintages build() {
            int[] offsets = Arrays.copyOf(firsts.toIntArray(), firsts.size() + 1);
            offsets[firsts.size()] = times.size();
            return new Vintages(
                    starts.toLongArray(), ends.toLongArray(), offsets, times.toLongArray(), values.toDoubleArray());
        }
    }

    /** Makes a version's new value. NaN takes the version away. */
    public interface Change {
        double value(int period, int version);
    }

    /** The number of periods. */
    public int size() {
        return starts.length;
    }

    public long start(int period) {
        return starts[period];
    }

    public long end(int period) {
        return ends[period];
    }

    /** The period's versions run from this up to the next period's first. */
    public int firstVersion(int period) {
        return firsts[period];
    }

    public long availableAt(int version) {
        return times[version];
    }

    public double value(int version) {
        return values[version];
    }

    public int countEndedBy(long time) {
        int found = Arrays.binarySearch(ends, time);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** The period's newest version that was available by the time, or -1. */
    public int versionAsOf(int period, long time) {
        for (int version = firsts[period + 1] - 1; version >= firsts[period]; version--) {
            if (times[version] <= time && !Double.isNaN(values[version])) {
                return version;
            }
        }
        return -1;
    }

    public double valueAsOf(int period, long time) {
        int version = versionAsOf(period, time);
        return version < 0 ? Double.NaN : values[version];
    }

    /** The time-weighted mean of what was available by {@code time}, or NaN if any part was not. */
    public double meanAsOf(long from, long to, long time) {
        int i = countEndedBy(from);
        if (i < size() && starts[i] <= from && ends[i] >= to) {
            return valueAsOf(i, time);
        }
        double sum = 0;
        for (long reached = from; reached < to; reached = ends[i++]) {
            if (i == size() || starts[i] > reached) {
                return Double.NaN;
            }
            sum += valueAsOf(i, time) * ((double) (Math.min(to, ends[i]) - reached) / (double) (to - from));
        }
        return sum;
    }

    /** When every period that overlaps the stretch had a first version; MAX_VALUE if one never had. */
    public long firstAvailable(long from, long to) {
        long latest = Long.MIN_VALUE;
        int i = countEndedBy(from);
        for (long reached = from; reached < to; reached = ends[i++]) {
            if (i == size() || starts[i] > reached) {
                return Long.MAX_VALUE;
            }
            int version = firsts[i];
            while (version < firsts[i + 1] && Double.isNaN(values[version])) {
                version++;
            }
            latest = Math.max(latest, version < firsts[i + 1] ? times[version] : Long.MAX_VALUE);
        }
        return latest;
    }

    /** When the last version came out of any period that overlaps the stretch. */
    public long lastChange(long from, long to) {
        long latest = ALWAYS;
        for (int period = countEndedBy(from); period < size() && starts[period] < to; period++) {
            int version = versionAsOf(period, Long.MAX_VALUE);
            latest = Math.max(latest, version < 0 ? ALWAYS : times[version]);
        }
        return latest;
    }

    /** Whether any value came out by the start of its period. */
    boolean hasEarlyVersion() {
        return IntStream.range(0, size()).anyMatch(period -> times[firsts[period]] <= starts[period]);
    }

    /** Each period's last version, as a series that knows nothing of the others. */
    public Series newest() {
        double[] newest = new double[size()];
        Arrays.setAll(newest, period -> valueAsOf(period, Long.MAX_VALUE));
        return Series.of(starts, ends, newest);
    }

    /** The same series, with these versions behind it. */
    public Series toSeries() {
        return new Series(newest(), this);
    }

    public Vintages map(Change change) {
        double[] changed = new double[values.length];
        for (int period = 0; period < size(); period++) {
            for (int version = firsts[period]; version < firsts[period + 1]; version++) {
                changed[version] = change.value(period, version);
            }
        }
        return new Vintages(starts, ends, firsts, times, changed);
    }

    /** The periods that start from {@code from} up to but not including {@code to}. */
    public Vintages between(long from, long to) {
        var built = new Builder();
        for (int period = countEndedBy(from); period < size() && starts[period] < to; period++) {
            for (int version = firsts[period]; starts[period] >= from && version < firsts[period + 1]; version++) {
                built.add(starts[period], ends[period], times[version], values[version]);
            }
        }
        return built.build();
    }

    public Vintages delayedBy(long seconds) {
        return new Vintages(
                starts,
                ends,
                firsts,
                LongStream.of(times).map(time -> time + seconds).toArray(),
                values);
    }

    /** The versions of the means between these edges. Each is available when the last of its inputs is. */
    public Vintages resampled(long[] edges) {
        var built = new Builder();
        for (int i = 0; i + 1 < edges.length; i++) {
            int end = Math.min(size(), countEndedBy(edges[i + 1] - 1) + 1);
            long[] moments = Arrays.copyOfRange(times, firsts[Math.min(end, countEndedBy(edges[i]))], firsts[end]);
            Arrays.sort(moments);
            long complete = firstAvailable(edges[i], edges[i + 1]);
            for (int k = 0; k < moments.length; k++) {
                boolean isNew = moments[k] >= complete && (k == 0 || moments[k] != moments[k - 1]);
                double mean = isNew ? meanAsOf(edges[i], edges[i + 1], moments[k]) : Double.NaN;
                if (!Double.isNaN(mean)) {
                    built.add(edges[i], edges[i + 1], moments[k], mean);
                }
            }
        }
        return built.build();
    }

    /** Whether there is one version a period, at these times or up to {@code later} seconds after them. */
    public boolean hasTimes(long[] others, long later) {
        return times.length == size()
                && times.length == others.length
                && IntStream.range(0, size()).allMatch(i -> times[i] >= others[i] && times[i] <= others[i] + later);
    }

    /** Interpolates each run where it goes on in longer steps of up to {@code longest} seconds, as GFS does after five days. */
    public Vintages withLongStepsFilled(long longest) {
        Map<Long, IntArrayList> runs = new HashMap<>();
        for (int period = 0; period < size(); period++) {
            for (int version = firsts[period]; version < firsts[period + 1]; version++) {
                runs.computeIfAbsent(times[version], _ -> new IntArrayList()).add(period);
            }
        }
        Map<Integer, Map<Long, Double>> added = new HashMap<>();
        runs.forEach((time, periods) -> {
            IntToLongFunction gap =
                    k -> k < 1 || k >= periods.size() ? 0 : starts[periods.getInt(k)] - starts[periods.getInt(k - 1)];
            for (int k = 1; k < periods.size(); k++) {
                int before = periods.getInt(k - 1);
                int after = periods.getInt(k);
                long step = gap.applyAsLong(k);
                // A lone gap is a missing value, and no step.
                boolean isStep = after > before + 1
                        && step <= longest
                        && (step == gap.applyAsLong(k - 1) || step == gap.applyAsLong(k + 1));
                for (int period = before + 1; isStep && period < after; period++) {
                    double share = (double) (starts[period] - starts[before]) / (double) step;
                    added.computeIfAbsent(period, _ -> new HashMap<>())
                            .put(time, (1 - share) * valueAsOf(before, time) + share * valueAsOf(after, time));
                }
            }
        });
        if (added.isEmpty()) {
            return this;
        }
        var built = new Builder();
        for (int period = 0; period < size(); period++) {
            Map<Long, Double> versions = new TreeMap<>(added.getOrDefault(period, Map.of()));
            IntStream.range(firsts[period], firsts[period + 1])
                    .forEach(version -> versions.put(times[version], values[version]));
            for (var version : versions.entrySet()) {
                built.add(starts[period], ends[period], version.getKey(), version.getValue());
            }
        }
        return built.build();
    }

    @Override
    public boolean isForecast() {
        int stride = 1 + size() / 1000;
        int votes = 0;
        for (int period = 0; period < size(); period += stride) {
            votes += times[firsts[period]] <= starts[period] ? 1 : -1;
        }
        return votes > 0;
    }

    @Override
    public String describe(MarketRules market) {
        return "as its available_at says";
    }
}
