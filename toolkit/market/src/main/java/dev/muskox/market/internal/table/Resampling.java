package dev.muskox.market.internal.table;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.time.Intervals;
import dev.muskox.market.internal.time.MarketDays;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A table's time-weighted means between new edges. Up to a day, a step with a gap is missing. A week, month or year nearly
 * always has one, so it takes the mean of what there is, and says so.
 */
public final class Resampling {
    private final TimeTable table;
    private final Resolution resolution;
    private final Timings timings;
    private final long[] edges;
    private final long[] starts;
    private final long[] ends;
    private final Set<String> incomplete = ConcurrentHashMap.newKeySet();

    public Resampling(TimeTable table, Resolution resolution, long from, long to) {
        this.table = table;
        this.resolution = resolution;
        timings = Timings.of(table);
        edges = resolution.edges(new MarketDays(table.timeZone()), from, to);
        starts = Arrays.copyOf(edges, edges.length - 1);
        ends = Arrays.copyOfRange(edges, 1, edges.length);
    }

    public long[] rows() {
        return starts;
    }

    public Map<String, Series> columns() {
        List<String> names = table.columns();
        Map<String, Series> columns = new LinkedHashMap<>();
        Parallel.map(names.size(), i -> of(names.get(i), table.series(names.get(i))))
                .forEach(series -> columns.put(names.get(columns.size()), series));
        return columns;
    }

    /** What to say about the columns, once they are made. */
    public List<String> labels() {
        return incomplete.isEmpty()
                ? List.of()
                : List.of("A " + resolution.noun() + " with gaps has the mean of the values present, in "
                        + Text.list(
                                Prominence.columns(table).stream()
                                        .filter(incomplete::contains)
                                        .toList(),
                                2));
    }

    private Series of(String name, Series series) {
        Timing timing = timings.of(name, series);
        if (resolution.isCalendar()) {
            return overTheCalendar(name, series, timing);
        }
        if (!(timing instanceof Rule rule)) {
            return timings.recut(name, series, timings.vintages(name, series).resampled(edges));
        }
        Intervals all = SeriesData.of(series).intervals();
        double[] means = new double[starts.length];
        boolean complete = true;
        boolean keepsRule =
                !rule.isForecast() || table.timeZone().equals(timings.market().clock());
        for (int step = 0, i = 0; step < means.length; step++) {
            while (i < all.size() && all.ends()[i] <= starts[step]) {
                i++;
            }
            // An interval across an edge comes out later than the step that it begins in.
            keepsRule &= i == all.size() || all.starts()[i] >= starts[step];
            means[step] = all.mean(i, starts[step], ends[step]);
            complete &= !Double.isNaN(means[step]);
        }
        Series plain = complete ? new Series(new Intervals(starts, ends, means)) : Series.of(starts, ends, means);
        return keepsRule
                ? timings.part(name, series, plain)
                : timings.recut(name, series, Vintages.of(plain, lastInputs(series, rule, plain)));
    }

    /** A rule's times only rise, so each step waits for the last interval in it. */
    private long[] lastInputs(Series series, Rule rule, Series steps) {
        long[] inputs = rule.times(series, timings.market());
        long[] times = new long[steps.size()];
        for (int step = 0, i = 0; step < times.length; step++) {
            while (series.end(i) < steps.end(step)) {
                i++;
            }
            times[step] = inputs[i];
        }
        return times;
    }

    private Series overTheCalendar(String name, Series series, Timing timing) {
        Intervals all = SeriesData.of(series).intervals();
        var built = new Vintages.Builder();
        for (int step = 0; step < starts.length; step++) {
            long from = starts[step];
            long to = ends[step];
            int first = series.countEndedBy(from);
            int last = series.countEndedBy(to - 1);
            last -= last == all.size() || all.starts()[last] >= to ? 1 : 0;
            double sum = 0;
            long covered = 0;
            for (int i = first; i <= last; i++) {
                long seconds = Math.min(to, all.ends()[i]) - Math.max(from, all.starts()[i]);
                sum += all.values()[i] * (double) seconds;
                covered += seconds;
            }
            if (covered > 0) {
                if (covered < to - from) {
                    incomplete.add(name);
                }
                // Until a step is over, nobody knows that its gaps will stay.
                long time = switch (timing) {
                    case Rule rule -> {
                        long end = Math.max(to, all.ends()[last]);
                        long start = all.ends()[last] >= to ? all.starts()[last] : to - 1;
                        yield rule.times(
                                        new Series(new Intervals(new long[] {start}, new long[] {end}, new double[1])),
                                        timings.market())[0];
                    }
                    case Vintages own -> Math.max(own.lastChange(from, to), covered < to - from ? to : Vintages.ALWAYS);
                };
                built.add(from, to, time, sum / (double) covered);
            }
        }
        return timings.recut(name, series, built.build());
    }
}
