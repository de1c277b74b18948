package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.Snapshot;
import dev.muskox.forecast.internal.periods.TrainingWindow;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.internal.availability.IssuedData;
import dev.muskox.market.internal.numbers.Pca;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One weather table's values for each period and horizon. Its principal components are fitted anew for each window. */
public final class WeatherBlock {
    private static final int MOST_WITH_CONTEXT = 32;
    private static final int FIXED_AXES_DAYS = 90;

    public final IssuedTable table;
    public final List<String> names;

    private final WeatherUse use;
    private final Sources sources;
    private final Periods periods;
    private final Horizons range;
    /** By horizon. A later range also has the first, for the days that have passed when its forecasts are made. */
    private final Map<Integer, double[][]> values = new TreeMap<>();
    /** Every model of a backtest asks for the same fits. */
    private final Map<TrainingWindow, Pca> fits = new ConcurrentHashMap<>();

    private final Map<Integer, List<Rows.Column>> plainColumns = new ConcurrentHashMap<>();

    WeatherBlock(WeatherUse use, Sources sources, Periods periods, Horizons range) {
        this.use = use;
        this.sources = sources;
        this.periods = periods;
        this.range = range;
        table = use.table();
        names = sources.columns().namesIn(use);
        IntStream.concat(IntStream.of(1), range.stream())
                .forEach(horizon -> values.put(horizon, new double[names.size()][]));
        Parallel.forEach(names.size(), c -> {
            ColumnAsOf column = sources.columns()
                    .view(
                            stored(names.get(c)),
                            StoredColumn.Values.CAPPED,
                            Set.of(),
                            _ -> sources.weatherLateness(range.first()));
            values.forEach((horizon, columns) -> columns[c] =
                    use.pointers() ? atStarts(column, periods.at(horizon)) : column.lagged(periods.at(horizon), 0));
        });
    }

    public StoredColumn stored(String name) {
        return sources.columns().get(use, name);
    }

    boolean isPointers() {
        return use.pointers();
    }

    private static double[] atStarts(ColumnAsOf column, Periods periods) {
        return periods.column(day -> {
            Snapshot known = column.snapshots().apply(day, periods.horizon);
            return row -> known.mean(periods.start(row), periods.start(row) + 1);
        });
    }

    double[][] values(int horizon) {
        return Objects.requireNonNull(values.get(horizon));
    }

    Stream<double[]> allValues() {
        return values.values().stream().flatMap(Stream::of);
    }

    public boolean covers(int row, int horizon) {
        for (double[] column : values(horizon)) {
            if (!Double.isNaN(column[row])) {
                return true;
            }
        }
        return false;
    }

    static List<String> names(WeatherUse use, Sources sources) {
        return features(use, new Recipes(sources, false), _ -> (_, _) -> Snapshot.until(0, (_, _) -> Double.NaN))
                .stream()
                .map(Feature::name)
                .toList();
    }

    /** What a model sees, for every period. */
    List<Rows.Column> columns(@Nullable Pca axes, int horizon) {
        return axes == null
                ? plainColumns.computeIfAbsent(horizon, _ -> derive(values(horizon), values(1), horizon))
                : derive(axes.scores(values(horizon)), horizon == 1 ? values(1) : axes.scores(values(1)), horizon);
    }

    private List<Rows.Column> derive(double[][] own, double[][] dayAhead, int horizon) {
        IntFunction<BiFunction<LocalDate, Integer, Snapshot>> snapshots = c -> {
            Series ahead = periods.series(own[c]);
            Series passed = horizon == 1 ? ahead : periods.series(dayAhead[c]);
            return (day, _) -> {
                long firstDay = periods.days.start(day.minusDays(horizon - 1L));
                return Snapshot.until(
                        periods.days.end(day), (from, to) -> (to <= firstDay ? passed : ahead).mean(from, to));
            };
        };
        return features(use, new Recipes(sources, range.first() > 1), snapshots).stream()
                .map(feature -> new Rows.Column(
                        feature.name(),
                        table.name(),
                        Feature.Scale.OWN,
                        feature.compute().apply(periods.at(horizon))))
                .toList();
    }

    private static List<Feature> features(
            WeatherUse use, Recipes recipes, IntFunction<BiFunction<LocalDate, Integer, Snapshot>> snapshots) {
        IssuedTable table = use.table();
        List<String> names = recipes.sources().columns().namesIn(use);
        int count = IssuedData.of(table).components().orElse(names.size());
        List<Feature> features = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String name = IssuedData.of(table).components().isEmpty() ? names.get(i) : table.name() + "_pc" + (i + 1);
            var column = new ColumnAsOf(name, List.of(), Set.of(ColumnAsOf.Trait.FORECAST), _ -> 0, snapshots.apply(i));
            features.addAll(
                    count > MOST_WITH_CONTEXT || recipes.sources().sameTime() || use.pointers()
                            ? List.of(recipes.lag(column, 0))
                            : StandardFeatures.ofForecast(recipes, column));
        }
        return features;
    }

    /** The principal axes of the table's first days, if it asks for any. */
    Optional<Pca> fixedAxes() {
        if (IssuedData.of(table).components().isEmpty()) {
            return Optional.empty();
        }
        LocalDate first = periods.days.dayOf(table.leadHours().start(0));
        var days = new Periods(periods.days, first, first.plusDays(FIXED_AXES_DAYS - 1), TimeText.HOUR);
        return new WeatherBlock(use, sources.trusting(Trust.ALL), days, Horizons.FIRST_DAY)
                .axes(
                        new TrainingWindow(0, days.size(), Long.MAX_VALUE),
                        IntStream.range(0, days.size()).toArray());
    }

    /** The principal axes of the window's rows, if the table asks for any. */
    Optional<Pca> axes(TrainingWindow window, int[] trainingRows) {
        if (IssuedData.of(table).components().isEmpty()) {
            return Optional.empty();
        }
        Pca pca = fits.get(window);
        if (pca == null) {
            int[] rows = IntStream.of(trainingRows)
                    .filter(row -> covers(row, range.first()))
                    .toArray();
            pca = Pca.fit(
                    Stream.of(values(range.first()))
                            .map(column -> ArrayMath.take(column, rows))
                            .toArray(double[][]::new),
                    IssuedData.of(table).components().getAsInt());
            fits.put(window, pca);
        }
        return Optional.of(pca);
    }
}
