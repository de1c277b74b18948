package dev.muskox.forecast;

import dev.muskox.core.internal.TimeText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** The default choice of features, from whatever columns the table has. */
final class StandardFeatures {
    private static final long DAY = TimeText.DAY;
    private static final long WEEK = 7 * DAY;
    /** Columns that add noise one by one; their sums, such as the net flow, are used instead. */
    private static final Pattern DETAIL =
            Pattern.compile("flow_(?!net_).*|gen_actual_(?!(solar|wind_o\\w+|fossil_gas)_actual_aggregated).*");

    private StandardFeatures() {}

    static List<Feature> ofTarget(Recipes recipes) {
        Known target = recipes.sources().get(recipes.sources().target());
        List<Feature> features = new ArrayList<>();
        LongStream.of(DAY, 2 * DAY, 3 * DAY, WEEK)
                .filter(lag -> lag >= Recipes.nearestLag(target))
                .forEach(lag -> features.add(recipes.lag(target, lag)));
        features.add(recipes.latest(target));
        features.add(recipes.weeklyProfile(target));
        features.addAll(recipes.rolling(target, DAY));
        features.add(recipes.rolling(target, WEEK, Statistic.STD));
        features.add(recipes.rolling(target, 4 * WEEK, Statistic.MEAN));

        return features;
    }

    static List<Feature> of(Recipes recipes) {
        Sources sources = recipes.sources();
        List<Feature> features = ofTarget(recipes);
        List<Known> others = new ArrayList<>(sources.matching(".*"));
        recipes.residualLoadForecast().ifPresent(others::add);
        for (Known column : others) {
            if (!column.name.equals(sources.target())
                    && !DETAIL.matcher(column.name).matches()) {
                features.addAll(ofColumn(recipes, column));
            }
        }
        return features;
    }

    /** The target's lags already hold the effect of past conditions, so a model needs to see how a forecast differs. */
    static List<Feature> ofForecast(Recipes recipes, Known column) {
        return List.of(
                recipes.lag(column, 0),
                recipes.difference(column, DAY),
                recipes.difference(column, WEEK),
                recipes.anomaly(column),
                recipes.rolling(column, DAY, Statistic.MEAN));
    }

    private static List<Feature> ofColumn(Recipes recipes, Known column) {
        if (column.availability.coversDeliveryDay()) {
            return ofForecast(recipes, column);
        }
        return List.of(
                column.isDailyOrLonger() ? recipes.latest(column) : recipes.lag(column, Recipes.nearestLag(column)));
    }
}
