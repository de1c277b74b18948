package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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

    /** A lag of 0 is the value for the delivery period itself. */
    Feature lag(Known column, long lag) {
        column.requireKnown(lag);
        return new Feature(
                column.name + lagSuffix(lag),
                column,
                sources.followsTarget(column),
                slots -> column.lagged(slots, lag));
    }

    Feature latest(Known column) {
        return new Feature(column.name + "_latest", column, sources.followsTarget(column), column::latest);
    }

    /** The change over {@code span} in the newest whole-day lag that is known. */
    Feature difference(Known column, long span) {
        long lag = nearestLag(column);
        return new Feature(column.name + lagSuffix(lag) + "_change_" + TimeText.length(span), column, false, slots -> {
            double[] newer = column.lagged(slots, lag);
            double[] older = column.lagged(slots, lag + span);
            Arrays.setAll(newer, slot -> newer[slot] - older[slot]);
            return newer;
        });
    }

    List<Feature> rolling(Known column, long window) {
        return Stream.of(Statistic.values())
                .map(statistic -> rolling(column, window, statistic))
                .toList();
    }

    Feature rolling(Known column, long window, Statistic statistic) {
        String name = column.name + "_" + Text.lower(statistic.name()) + "_" + TimeText.length(window);
        return new Feature(
                name,
                column,
                statistic != Statistic.STD && sources.followsTarget(column),
                slots -> column.rolling(slots, window, statistic::of));
    }

    /** The mean at this time of day over the last known seven days. */
    Feature weeklyProfile(Known column) {
        return new Feature(
                column.name + "_profile_7d",
                column,
                sources.followsTarget(column),
                slots -> weeklyProfile(column, slots));
    }

    /** How far the value for the delivery period is from the mean of the last seven days. */
    Feature anomaly(Known column) {
        column.requireKnown(0);
        return new Feature(column.name + "_anomaly_7d", column, false, slots -> {
            double[] values = column.lagged(slots, 0);
            double[] usual = column.rolling(slots, 8 * TimeText.DAY, Statistic.MEAN::of);
            Arrays.setAll(values, slot -> values[slot] - usual[slot]);
            return values;
        });
    }

    private static double[] weeklyProfile(Known column, Slots slots) {
        List<double[]> days = LongStream.range(0, 7)
                .mapToObj(day -> column.lagged(slots, nearestLag(column) + day * TimeText.DAY))
                .toList();
        return IntStream.range(0, slots.size())
                .mapToDouble(slot -> days.stream()
                        .mapToDouble(day -> day[slot])
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN))
                .toArray();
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

    static long nearestLag(Known column) {
        return Math.ceilDiv(column.availability.shortestLag(), TimeText.DAY) * TimeText.DAY;
    }

    private static String lagSuffix(long lag) {
        return lag == 0 ? "" : "_lag_" + TimeText.length(lag);
    }
}
