package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.forecast.internal.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The kinds of feature that come from one column or a few. */
final class Recipes {
    private static final long TWO_DAYS = 2 * TimeText.DAY;

    private final Sources sources;

    Recipes(Sources sources) {
        this.sources = sources;
    }

    Sources sources() {
        return sources;
    }

    /** Makes a saved feature again. */
    Feature replay(Feature.Recipe recipe, Known column) {
        return switch (recipe.kind()) {
            case "lag" -> lag(column, recipe.seconds());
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
            default ->
                throw new MuskoxException(
                        "The saved model has a feature of the unknown kind " + Text.quote(recipe.kind()) + ".");
        };
    }

    private Feature feature(
            Known column, String suffix, boolean keepsLevel, Feature.Recipe recipe, Function<Slots, double[]> compute) {
        return new Feature(column.name + suffix, column, sources.tie(column, keepsLevel), recipe, compute);
    }

    private static Feature.Recipe recipe(String kind, long seconds) {
        return new Feature.Recipe(kind, seconds, "");
    }

    /** A lag of 0 is the value for the delivery period itself. */
    Feature lag(Known column, long lag) {
        column.requireKnown(lag);
        return feature(column, lagSuffix(lag), true, recipe("lag", lag), slots -> column.lagged(slots, lag));
    }

    Feature latest(Known column) {
        return feature(column, "_latest", true, recipe("latest", 0), column::latest);
    }

    /** The change over {@code span} in the newest whole-day lag that is known. */
    Feature difference(Known column, long span) {
        long lag = nearestLag(column);
        return feature(
                column,
                lagSuffix(lag) + "_change_" + TimeText.length(span),
                false,
                recipe("change", span),
                slots -> less(column.lagged(slots, lag), column.lagged(slots, lag + span)));
    }

    List<Feature> rolling(Known column, long window) {
        return Stream.of(Statistic.values())
                .map(statistic -> rolling(column, window, statistic))
                .toList();
    }

    Feature rolling(Known column, long window, Statistic statistic) {
        return feature(
                column,
                "_" + Text.lower(statistic.name()) + "_" + TimeText.length(window),
                statistic != Statistic.STD,
                new Feature.Recipe("rolling", window, statistic.name()),
                slots -> column.rolling(slots, window, statistic::of));
    }

    /** The mean at this time of day over the last known seven days. */
    Feature weeklyProfile(Known column) {
        return feature(
                column,
                "_profile_7d",
                true,
                recipe("profile", 0),
                slots -> meanOfLags(column, slots, nearestLag(column), 7, TimeText.DAY));
    }

    /** How far this time of the day, or of the week, has been from the mean of a window. */
    Feature shape(Known column, long window, long cycle) {
        return feature(
                column,
                "_shape_" + TimeText.length(cycle) + "_" + TimeText.length(window),
                false,
                new Feature.Recipe("shape", window, Long.toString(cycle)),
                slots -> less(
                        meanOfLags(column, slots, Math.max(cycle, nearestLag(column)), window / cycle, cycle),
                        column.rolling(slots, window, Statistic.MEAN::of)));
    }

    /** How far the value for the delivery period is from the mean of the last seven days. */
    Feature anomaly(Known column) {
        column.requireKnown(0);
        return feature(
                column,
                "_anomaly_7d",
                false,
                recipe("anomaly", 0),
                slots -> less(column.lagged(slots, 0), column.rolling(slots, 8 * TimeText.DAY, Statistic.MEAN::of)));
    }

    /** How far a lag is from the value {@code offset} seconds later. It is missing where that was not known. */
    Feature ramp(Known column, long lag, long offset) {
        return feature(
                column,
                lagSuffix(lag) + (offset < 0 ? "_rise_" : "_fall_") + TimeText.length(Math.abs(offset)),
                false,
                new Feature.Recipe("ramp", lag, Long.toString(offset)),
                slots -> less(column.lagged(slots, lag), column.lagged(slots, lag - offset)));
    }

    /** Half the change of the daily mean from the day before. */
    Feature dailyChange(Known column) {
        return feature(
                column,
                "_mean_change",
                false,
                recipe("daily change", 0),
                slots -> less(
                        column.rolling(slots, TimeText.DAY, Statistic.MEAN::of),
                        column.rolling(slots, TWO_DAYS, Statistic.MEAN::of)));
    }

    /** A forecast's change since the last period of the day before, which is the newest that has a price. */
    Feature sinceLastEvening(Known column) {
        return feature(column, "_since_evening", false, recipe("since evening", 0), slots -> {
            double[] dayEarlier = column.lagged(slots, TimeText.DAY);
            return less(column.lagged(slots, 0), slots.daily(day -> dayEarlier[slots.firstSlot(day.plusDays(1)) - 1]));
        });
    }

    Feature fromDailyMean(Known column) {
        return feature(
                column,
                "_from_mean",
                false,
                recipe("from daily mean", 0),
                slots -> less(column.lagged(slots, 0), column.rolling(slots, TimeText.DAY, Statistic.MEAN::of)));
    }

    private static double[] less(double[] values, double[] others) {
        Vectors.add(values, -1, others, 0, values.length);
        return values;
    }

    private static double[] meanOfLags(Known column, Slots slots, long first, long count, long step) {
        double[] sums = new double[slots.size()];
        int[] counts = new int[slots.size()];
        for (int i = 0; i < count; i++) {
            double[] values = column.lagged(slots, first + i * step);
            for (int slot = 0; slot < sums.length; slot++) {
                if (!Double.isNaN(values[slot])) {
                    sums[slot] += values[slot];
                    counts[slot]++;
                }
            }
        }
        Arrays.setAll(sums, slot -> sums[slot] / counts[slot]);
        return sums;
    }

    /** Forecast load less forecast wind and solar power, if the table has them. */
    Optional<Known> residualLoadForecast() {
        List<Known> renewables = Stream.of(
                        "gen_forecast_(solar|wind_onshore|wind_offshore)_mw",
                        "gen_forecast_wind_and_solar_mw",
                        "(wind|solar)_forecast_mw")
                .map(sources::matching)
                .filter(parts ->
                        !parts.isEmpty() && parts.stream().allMatch(part -> part.availability.coversDeliveryDay()))
                .findFirst()
                .orElse(List.of());
        return residual("residual_load_forecast_mw", "load_forecast_mw", renewables)
                .filter(column -> column.availability.coversDeliveryDay());
    }

    Optional<Known> residualLoadActual() {
        return residual(
                "residual_load_actual_mw",
                "load_actual_mw",
                sources.matching("gen_actual_(solar|wind_onshore|wind_offshore)_actual_aggregated_mw"));
    }

    private Optional<Known> residual(String name, String load, List<Known> renewables) {
        return sources.matching(name).stream()
                .findFirst()
                .or(() -> sources.matching(load).stream()
                        .filter(_ -> !renewables.isEmpty())
                        .findFirst()
                        .map(column -> column.minus(name, renewables)));
    }

    List<Feature> residualLoad() {
        List<Feature> features = Stream.concat(
                        residualLoadForecast().map(column -> lag(column, 0)).stream(),
                        residualLoadActual().map(column -> lag(column, TWO_DAYS)).stream())
                .toList();
        if (features.isEmpty()) {
            throw new MuskoxException(
                    "Residual load needs load, and wind or solar power: load_forecast_mw with gen_forecast_solar_mw or its like, or the same as actuals. The table has "
                            + Text.list(sources.table().columns(), 8) + ".");
        }
        return features;
    }

    /** Exports less imports for each border that has both. */
    List<Known> netFlows() {
        Map<String, Known> net = new LinkedHashMap<>();
        sources.matching("flow_(\\w+_)?net_mw").forEach(column -> net.put(column.name, column));
        for (Known imports : sources.matching("flow_\\w+_import_mw")) {
            String name = imports.name.replace("_import_", "_net_");
            sources.matching(imports.name.replace("_import_", "_"))
                    .forEach(exports -> net.putIfAbsent(name, exports.minus(name, List.of(imports))));
        }
        return List.copyOf(net.values());
    }

    /** The named columns, whether they are the table's or derived. */
    List<Known> columns(List<String> names) {
        List<Known> derived = Stream.of(
                        residualLoadForecast().stream(), residualLoadActual().stream(), netFlows().stream())
                .flatMap(each -> each)
                .toList();
        return names.stream()
                .map(name -> derived.stream()
                        .filter(column -> column.name.equals(name))
                        .findFirst()
                        .orElseGet(() -> sources.get(name)))
                .toList();
    }

    static long nearestLag(Known column) {
        return Math.ceilDiv(column.availability.shortestLag(), TimeText.DAY) * TimeText.DAY;
    }

    private static String lagSuffix(long lag) {
        return lag == 0 ? "" : "_lag_" + TimeText.length(lag);
    }
}
