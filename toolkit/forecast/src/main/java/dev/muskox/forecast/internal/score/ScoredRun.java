package dev.muskox.forecast.internal.score;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.forecast.internal.notes.Notes;
import dev.muskox.forecast.internal.run.Forecasts;
import dev.muskox.forecast.internal.run.Plan;
import dev.muskox.forecast.internal.run.Run;
import dev.muskox.market.TimeTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * What a backtest leaves to look into. A cell is a period at a horizon, and arrays have a value for each cell: all periods at
 * the first of the horizons, then at the next.
 */
public final class ScoredRun {
    public final Run run;
    public final List<Plan> plans;
    public final List<Integer> horizons;
    /** The periods to report. */
    public final int[] rows;
    /** The cells that have a target that was not yet published, and every model's forecast. */
    public final int[] scored;

    public final double[] actual;

    private final Map<String, SortedMap<Integer, Forecasts>> forecasts;
    private final Map<String, double[]> points = new LinkedHashMap<>();
    private final Map<String, Double> seconds;

    private ScoredRun(
            Run run,
            List<Plan> plans,
            List<Integer> horizons,
            int[] rows,
            Map<String, SortedMap<Integer, Forecasts>> forecasts,
            Map<String, Double> seconds) {
        this.run = run;
        this.plans = plans;
        this.horizons = horizons;
        this.rows = rows;
        this.forecasts = forecasts;
        this.seconds = seconds;
        actual = cells(horizon -> run.target(horizon).actual);
        forecasts
                .keySet()
                .forEach(name -> points.put(
                        name, cells(horizon -> forecasts(name, horizon).point())));
        // All models are scored on the same periods, or their errors could not be compared.
        scored = IntStream.range(0, horizons.size())
                .flatMap(k -> IntStream.of(rows)
                        .filter(row -> !isPublished(horizons.get(k), row))
                        .map(row -> k * run.periods.size() + row))
                .filter(cell -> points.values().stream().noneMatch(point -> Double.isNaN(point[cell] - actual[cell])))
                .toArray();
        if (scored.length == 0) {
            throw new MuskoxException(
                    "No period has both a value of " + run.features.sources().target()
                            + " and a forecast from every model. Look for gaps in the week before the first day.");
        }
    }

    /** Runs the plans. */
    public static ScoredRun of(Run run, List<Plan> plans, int[] rows) {
        Map<String, SortedMap<Integer, Forecasts>> forecasts = new LinkedHashMap<>();
        Map<String, Double> seconds = new HashMap<>();
        for (Plan plan : plans) {
            long started = System.nanoTime();
            double saved = run.checkpoints.savedSeconds();
            forecasts.put(plan.name(), run.forecasts(plan));
            seconds.put(
                    plan.name(), (double) (System.nanoTime() - started) / 1e9 + run.checkpoints.savedSeconds() - saved);
        }
        run.remarks.addAll(run.checkpoints.finish());
        return new ScoredRun(run, plans, List.copyOf(run.rows().keySet()), rows, forecasts, seconds);
    }

    public ScoredRun at(int horizon) {
        if (!horizons.contains(horizon)) {
            throw new MuskoxException("This backtest has the horizon"
                    + (horizons.size() > 1 ? "s " + horizons.getFirst() + " to " : " ") + horizons.getLast() + ", not "
                    + horizon + ". Ask for more with horizon(...) on the features.");
        }
        return horizons.size() == 1 ? this : new ScoredRun(run, plans, List.of(horizon), rows, forecasts, seconds);
    }

    private boolean isPublished(int horizon, int row) {
        return !run.features.sources().sameTime()
                && !Double.isNaN(run.target(horizon).published(row));
    }

    /** The starts of the periods whose value was out when their forecast was made. */
    public Set<Long> published(int horizon) {
        return IntStream.of(rows)
                .filter(row -> isPublished(horizon, row))
                .mapToObj(run.periods::start)
                .collect(Collectors.toSet());
    }

    public Notes notes() {
        return run.notes(horizons.stream().collect(Collectors.toMap(horizon -> horizon, _ -> rows)));
    }

    public Set<String> models() {
        return points.keySet();
    }

    public Forecasts forecasts(String model, int horizon) {
        return Optional.ofNullable(forecasts.get(model))
                .map(all -> all.get(horizon))
                .orElseThrow(() -> Suggestions.unknown("model in this result named", model, forecasts.keySet()));
    }

    public double[] point(String model) {
        forecasts(model, horizons.getFirst());
        return Objects.requireNonNull(points.get(model));
    }

    /** By level; empty for a model without any. */
    public Map<Double, double[]> quantiles(String model) {
        Map<Double, double[]> all = new TreeMap<>();
        forecasts(model, horizons.getFirst())
                .quantiles()
                .keySet()
                .forEach(level -> all.put(
                        level,
                        cells(horizon -> Objects.requireNonNull(
                                forecasts(model, horizon).quantiles().get(level)))));
        return all;
    }

    public double seconds(String model) {
        return seconds.getOrDefault(model, 0.0);
    }

    public double[] cells(IntFunction<double[]> ofHorizon) {
        return horizons.stream()
                .flatMapToDouble(horizon -> DoubleStream.of(ofHorizon.apply(horizon)))
                .toArray();
    }

    int row(int cell) {
        return cell % run.periods.size();
    }

    int horizon(int cell) {
        return horizons.get(cell / run.periods.size());
    }

    /** Over how many days the errors hang together, because their forecasts were made before any of them was known. */
    public int overlapDays() {
        return Math.max(1, horizons.getLast() - run.features.sources().firstOpenHorizon() + 1);
    }

    /** The scored cells by a key, in the key's order. */
    <K extends Comparable<? super K>> Map<K, int[]> grouped(IntFunction<K> key) {
        Map<K, IntStream.Builder> groups = new TreeMap<>();
        IntStream.of(scored)
                .forEach(cell -> groups.computeIfAbsent(key.apply(cell), _ -> IntStream.builder())
                        .add(cell));
        Map<K, int[]> arrays = new LinkedHashMap<>();
        groups.forEach((each, cells) -> arrays.put(each, cells.build().toArray()));
        return arrays;
    }

    /** The scored cells of each delivery day. */
    List<int[]> days() {
        return List.copyOf(grouped(cell -> run.periods.day(row(cell))).values());
    }

    double mae(double[] forecast, int[] cells) {
        return IntStream.of(cells)
                .mapToDouble(cell -> Math.abs(forecast[cell] - actual[cell]))
                .average()
                .orElse(Double.NaN);
    }

    public double[] dailyErrors(double[] forecast) {
        return days().stream().mapToDouble(day -> mae(forecast, day)).toArray();
    }

    /** Columns over the reported periods. With several horizons each name ends with its own, as in {@code ridge_h3}. */
    public TimeTable timeTable(Map<String, double[]> shared, IntFunction<Map<String, double[]>> ofHorizon) {
        Map<String, double[]> columns = new LinkedHashMap<>(shared);
        horizons.forEach(horizon -> ofHorizon
                .apply(horizon)
                .forEach((name, values) -> columns.put(horizons.size() == 1 ? name : name + "_h" + horizon, values)));
        return run.periods.table(rows, columns).labelled(run.features.sources().labels());
    }

    /** An empty table whose name says what it holds, and carries any label. */
    Table table(String title) {
        return Table.create(String.join(
                " ",
                Stream.concat(run.features.sources().labels().stream(), Stream.of(title))
                        .toList()));
    }
}
