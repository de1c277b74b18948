package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.numbers.Statistic;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.market.internal.availability.Vintages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The kinds of feature that come from one column or a few. */
public final class Recipes {
    private static final long DAY = TimeText.DAY;
    private static final long TWO_DAYS = 2 * DAY;
    /** Starts the kind of a feature whose source is filled up with estimates. */
    private static final String COMPLETED = "completed ";

    static final String RESIDUAL_LOAD_FORECAST = "residual_load_forecast_mw";

    private final Sources sources;
    /** Whether the features are for horizons after the first. */
    final boolean later;

    Recipes(Sources sources, boolean later) {
        this.sources = sources;
        this.later = later;
    }

    Sources sources() {
        return sources;
    }

    /** Makes a saved feature again. */
    Feature replay(FeatureList.Entry entry) {
        Feature.Recipe recipe = entry.recipe();
        if (recipe.kind().equals(ImpliedFeatures.KIND)) {
            return ImpliedFeatures.replay(sources, entry);
        }
        ColumnAsOf plain = entry.source().equals(Neighbours.RESIDUAL_LOAD)
                        && !entry.columns().contains(entry.source())
                ? Neighbours.sum(sources, entry.source(), entry.columns())
                : sources.combined(entry.source(), entry.columns(), UnaryOperator.identity());
        ColumnAsOf column = recipe.kind().startsWith(COMPLETED) ? sources.completed(plain) : plain;
        Feature made = switch (recipe.kind().replace(COMPLETED, "")) {
            case "lag" -> lag(column, recipe.seconds());
            case "lag from first day" -> lagFromFirstDay(column, recipe.seconds());
            case "latest" -> latest(column);
            case "change" -> difference(column, recipe.seconds());
            case "rolling" -> rolling(column, recipe.seconds(), Statistic.valueOf(recipe.detail()));
            case "profile" -> weeklyProfile(column);
            case "anomaly" -> anomaly(column);
            case "shape" -> shape(column, recipe.seconds(), Long.parseLong(recipe.detail()));
            case "ramp" -> ramp(column, recipe.seconds(), Long.parseLong(recipe.detail()));
            case "daily change" -> dailyChange(column);
            case "since evening" -> sinceLastEvening(column);
            case "from daily mean" -> fromDailyMean(column);
            case "since known day" -> sinceKnownDay(column);

            case "from known week" -> fromKnownWeek(column);
            default ->
                throw new MuskoxException(
                        "The saved model has a feature of the unknown kind " + Text.quote(recipe.kind()) + ".");
        };
        return new Feature(entry.name(), made.source(), made.scale(), recipe, made.compute());
    }

    private Feature feature(
            ColumnAsOf column,
            String suffix,
            boolean keepsLevel,
            Feature.Recipe recipe,
            Function<Periods, double[]> compute) {
        String kind = (column.is(ColumnAsOf.Trait.COMPLETED) ? COMPLETED : "") + recipe.kind();
        return new Feature(
                column.label() + suffix,
                column,
                sources.scaleOf(column, keepsLevel),
                new Feature.Recipe(kind, recipe.seconds(), recipe.detail()),
                compute);
    }

    private static Feature.Recipe recipe(String kind, long seconds) {
        return new Feature.Recipe(kind, seconds, "");
    }

    /** A lag that the user asked for. Of a withheld column, the delivery day is there only if weather can estimate it. */
    public List<Feature> askedLag(String name, long lag) {
        return askedLag(sources.get(name), lag);
    }

    private List<Feature> askedLag(ColumnAsOf column, long lag) {
        column.requireKnown(lag, sources);
        if (lag > 0) {
            return List.of(lag(column, lag));
        }
        boolean forecast = column.is(ColumnAsOf.Trait.FORECAST);
        return column.is(ColumnAsOf.Trait.WITHHELD) && !(forecast && sources.hasWeather())
                ? List.of()
                : List.of(lag(forecast ? sources.completed(column) : column, 0));
    }

    public List<Feature> askedRolling(String name, long window) {
        return rolling(sources.get(name), window);
    }

    public List<Feature> askedDifference(String name, long span) {
        return List.of(difference(sources.get(name), span));
    }

    public List<Feature> askedLatest(String name) {
        return List.of(latest(sources.get(name)));
    }

    /** A column of a joined table. */
    public List<Feature> joined(String name) {
        ColumnAsOf column = sources.get(name);
        if (!column.is(ColumnAsOf.Trait.FORECAST)) {
            return List.of(newest(column));
        }
        boolean hasRuns = sources.stored(name).timing instanceof Vintages;
        return hasRuns || column.is(ColumnAsOf.Trait.WITHHELD)
                ? StandardFeatures.ofForecast(this, column)
                : askedLag(column, 0);
    }

    /** What is known of a column that is no forecast: its latest value if it is daily, else its nearest lag. */
    Feature newest(ColumnAsOf column) {
        return column.is(ColumnAsOf.Trait.DAILY) ? latest(column) : lag(column, column.nearestLag(1));
    }

    /** A lag of 0 is the value for the delivery period itself. */
    Feature lag(ColumnAsOf column, long lag) {
        return feature(
                column, lagSuffix(lag), true, recipe("lag", lag), periods -> column.laggedOrNewest(periods, lag));
    }

    /** A lag that counts back from the first delivery day. At long horizons, plain lags would all fall on the newest known day. */
    Feature lagFromFirstDay(ColumnAsOf column, long lag) {
        return feature(
                column,
                lagSuffix(lag) + "_from_first_day",
                true,
                recipe("lag from first day", lag),
                periods -> column.laggedOrNewest(periods, lag + addedLag(periods)));
    }

    /** How much older the newest target is than it is for the first delivery day. */
    private long addedLag(Periods periods) {
        ColumnAsOf target = sources.get(sources.target());
        return target.nearestLag(periods.horizon) - target.nearestLag(1);
    }

    Feature latest(ColumnAsOf column) {
        return feature(column, "_latest", true, recipe("latest", 0), column::latest);
    }

    /** The change over {@code span} in the newest whole-day lag that is known. */
    Feature difference(ColumnAsOf column, long span) {
        return feature(
                column,
                lagSuffix(column.nearestLag(1)) + "_change_" + TimeText.length(span),
                false,
                recipe("change", span),
                periods -> {
                    long lag = column.nearestLag(periods.horizon);
                    return less(column.lagged(periods, lag), column.lagged(periods, lag + span));
                });
    }

    /** A forecast's change since the same time on the newest day that has a target. */
    Feature sinceKnownDay(ColumnAsOf column) {
        return feature(
                column,
                "_since_known_day",
                false,
                recipe("since known day", 0),
                periods -> less(column.lagged(periods, 0), column.lagged(periods, DAY + addedLag(periods))));
    }

    /** How far a forecast is from its mean over the week that sets the target's level. */
    Feature fromKnownWeek(ColumnAsOf column) {
        return feature(column, "_from_known_week", false, recipe("from known week", 0), periods -> {
            long daysBack = addedLag(periods) / DAY;
            return less(
                    column.lagged(periods, 0),
                    column.rolling(
                            periods,
                            7 * DAY,
                            Statistic.MEAN::of,
                            (_, day) -> periods.days.start(day.minusDays(daysBack))));
        });
    }

    /** Whether this is residual load that rests on estimates. The model then gets extra features of it. */
    boolean isEstimatedResidualLoad(ColumnAsOf column) {
        return column.name().equals(RESIDUAL_LOAD_FORECAST) && (later || column.is(ColumnAsOf.Trait.WITHHELD));
    }

    List<Feature> rolling(ColumnAsOf column, long window) {
        return Stream.of(Statistic.values())
                .map(statistic -> rolling(column, window, statistic))
                .toList();
    }

    Feature rolling(ColumnAsOf column, long window, Statistic statistic) {
        return feature(
                column,
                "_" + Text.lower(statistic.name()) + "_" + TimeText.length(window),
                statistic != Statistic.STD,
                new Feature.Recipe("rolling", window, statistic.name()),
                periods -> column.rollingToNewest(periods, window, statistic::of));
    }

    /** The mean at this time of day over the last known seven days. */
    Feature weeklyProfile(ColumnAsOf column) {
        return feature(
                column, "_profile_7d", true, recipe("profile", 0), periods -> meanOfLags(column, periods, 7, DAY));
    }

    /** How far this time of the day, or of the week, has been from the mean of a window. */
    Feature shape(ColumnAsOf column, long window, long cycle) {
        return feature(
                column,
                "_shape_" + TimeText.length(cycle) + "_" + TimeText.length(window),
                false,
                new Feature.Recipe("shape", window, Long.toString(cycle)),
                periods -> less(
                        meanOfLags(column, periods, window / cycle, cycle),
                        column.rolling(periods, window, Statistic.MEAN::of)));
    }

    /** How far the value for the delivery period is from the mean of the last seven days. */
    Feature anomaly(ColumnAsOf column) {
        return feature(
                column,
                "_anomaly_7d",
                false,
                recipe("anomaly", 0),
                periods -> less(column.lagged(periods, 0), column.rolling(periods, 8 * DAY, Statistic.MEAN::of)));
    }

    /** How far a lag, or the nearest known one, is from the value {@code offset} seconds later, where that was known. */
    Feature ramp(ColumnAsOf column, long lag, long offset) {
        return feature(
                column,
                lagSuffix(lag) + (offset < 0 ? "_rise_" : "_fall_") + TimeText.length(Math.abs(offset)),
                false,
                new Feature.Recipe("ramp", lag, Long.toString(offset)),
                periods -> {
                    long known = Math.max(lag, column.nearestLag(periods.horizon));
                    return less(column.lagged(periods, known), column.lagged(periods, known - offset));
                });
    }

    /** Half the change of the daily mean from the day before. */
    Feature dailyChange(ColumnAsOf column) {
        return feature(
                column,
                "_mean_change",
                false,
                recipe("daily change", 0),
                periods -> less(
                        column.rolling(periods, DAY, Statistic.MEAN::of),
                        column.rolling(periods, TWO_DAYS, Statistic.MEAN::of)));
    }

    /** A forecast's change since the last period of the day before, which at first is the newest that has a price. */
    Feature sinceLastEvening(ColumnAsOf column) {
        return feature(column, "_since_evening", false, recipe("since evening", 0), periods -> {
            double[] dayEarlier = column.lagged(periods, DAY);
            return less(
                    column.lagged(periods, 0), periods.daily(day -> dayEarlier[periods.firstRow(day.plusDays(1)) - 1]));
        });
    }

    Feature fromDailyMean(ColumnAsOf column) {
        return feature(
                column,
                "_from_mean",
                false,
                recipe("from daily mean", 0),
                periods -> less(column.lagged(periods, 0), column.rolling(periods, DAY, Statistic.MEAN::of)));
    }

    private static double[] less(double[] values, double[] others) {
        ArrayMath.add(values, -1, others, 0, values.length);
        return values;
    }

    /** Of the newest known lags that are whole cycles. */
    private static double[] meanOfLags(ColumnAsOf column, Periods periods, long count, long cycle) {
        long first = Math.ceilDiv(column.nearestLag(periods.horizon), cycle);
        return ArrayMath.meanOfPresent(
                LongStream.range(first, first + count).mapToObj(i -> column.lagged(periods, i * cycle)),
                periods.size());
    }

    /** Forecast load less forecast wind and solar power, if the table has them. */
    Optional<ColumnAsOf> residualLoadForecast() {
        List<ColumnAsOf> renewables = Neighbours.supply(sources.table().columns().stream()
                        .filter(name -> !sources.table().series(name).isEmpty())
                        .toList())
                .stream()
                .map(sources::get)
                .toList();
        return residual(RESIDUAL_LOAD_FORECAST, "load_forecast_mw", renewables)
                .filter(column -> column.is(ColumnAsOf.Trait.FORECAST));
    }

    private Optional<ColumnAsOf> residualLoadActual() {
        return residual(
                "residual_load_actual_mw",
                "load_actual_mw",
                sources.matching("gen_actual_(solar|wind_onshore|wind_offshore)_actual_aggregated_mw"));
    }

    private Optional<ColumnAsOf> residual(String name, String load, List<ColumnAsOf> renewables) {
        return sources.matching(name).stream()
                .findFirst()
                .or(() -> sources.matching(load).stream()
                        .filter(_ -> !renewables.isEmpty())
                        .findFirst()
                        .map(column -> column.minus(name, renewables)));
    }

    public List<Feature> residualLoad() {
        if (residualLoadForecast().isEmpty() && residualLoadActual().isEmpty()) {
            throw new MuskoxException(
                    "Residual load needs load, and wind or solar power: load_forecast_mw with gen_forecast_solar_mw or its like, or the same as actuals. The table has "
                            + Text.list(sources.table().columns(), 8) + ".");
        }
        return Stream.concat(
                        residualLoadForecast().stream().flatMap(column -> askedLag(column, 0).stream()),
                        residualLoadActual().map(column -> lag(column, TWO_DAYS)).stream())
                .toList();
    }

    public List<Feature> netFlows() {
        if (borders().isEmpty()) {
            throw new MuskoxException(
                    "Net flows need both directions of a border, such as flow_fr_mw and flow_fr_import_mw. The hackathon's file has exports only.");
        }
        return borders().stream().map(flow -> lag(flow, TWO_DAYS)).toList();
    }

    /** Exports less imports for each border that has both. */
    private List<ColumnAsOf> borders() {
        Map<String, ColumnAsOf> net = new LinkedHashMap<>();
        sources.matching("flow_(\\w+_)?net_mw").forEach(column -> net.put(column.name(), column));
        for (ColumnAsOf imports : sources.matching("flow_\\w+_import_mw")) {
            String name = imports.name().replace("_import_", "_net_");
            sources.matching(imports.name().replace("_import_", "_"))
                    .forEach(exports -> net.putIfAbsent(name, exports.minus(name, List.of(imports))));
        }
        return List.copyOf(net.values());
    }

    /** Those of the named columns that the table has, or that can still be derived from it. */
    List<ColumnAsOf> columns(List<String> names) {
        List<ColumnAsOf> derived = Stream.of(
                        residualLoadForecast().stream(),
                        residualLoadActual().stream(),
                        borders().stream(),
                        new Neighbours(sources).residualLoad().stream())
                .flatMap(each -> each)
                .toList();
        return names.stream()
                .flatMap(name -> derived.stream()
                        .filter(column -> column.name().equals(name))
                        .findFirst()
                        .or(() -> sources.table().has(name) ? Optional.of(sources.get(name)) : Optional.empty())
                        .stream())
                .toList();
    }

    private static String lagSuffix(long lag) {
        return lag == 0 ? "" : "_lag_" + TimeText.length(lag);
    }
}
