package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.numbers.Statistic;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
        ColumnAsOf target = recipes.sources().get(recipes.sources().target());
        List<Feature> features = new ArrayList<>();
        LongStream.of(DAY, 2 * DAY, 3 * DAY, WEEK)
                .filter(lag -> lag >= target.nearestLag(1))
                .forEach(lag -> features.add(
                        recipes.later && lag < WEEK ? recipes.lagFromFirstDay(target, lag) : recipes.lag(target, lag)));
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
        var neighbours = new Neighbours(sources);
        List<ColumnAsOf> others = sources.table().columns().stream()
                .filter(name -> !neighbours.summarises(name)
                        && !sources.table().series(name).isEmpty())
                .map(sources::get)
                .collect(Collectors.toCollection(ArrayList::new));
        List<Feature> implied = ImpliedFeatures.of(sources, others, true);
        recipes.residualLoadForecast().ifPresent(others::add);
        neighbours.residualLoad().ifPresent(others::add);
        for (ColumnAsOf column : others) {
            if (!column.name().equals(sources.target())
                    && !DETAIL.matcher(column.name()).matches()) {
                features.addAll(
                        column.is(ColumnAsOf.Trait.FORECAST)
                                ? ofForecast(recipes, column)
                                : List.of(recipes.newest(column)));
            }
        }
        features.addAll(implied);
        return features;
    }

    /** The target's lags already hold the effect of past conditions, so a model needs to see how a forecast differs. */
    static List<Feature> ofForecast(Recipes recipes, ColumnAsOf plain) {
        ColumnAsOf column = recipes.sources().completed(plain);
        List<Feature> features = new ArrayList<>(List.of(
                recipes.lag(column, 0),
                recipes.later ? recipes.sinceKnownDay(column) : recipes.difference(column, DAY),
                recipes.difference(column, WEEK),
                recipes.later ? recipes.fromKnownWeek(column) : recipes.anomaly(column),
                recipes.rolling(column, DAY, Statistic.MEAN)));
        if (recipes.isEstimatedResidualLoad(plain)) {
            features.addAll(List.of(
                    recipes.sinceLastEvening(column), recipes.fromDailyMean(column), recipes.dailyChange(column)));
        }
        if (plain.is(ColumnAsOf.Trait.WITHHELD) && !recipes.later && !plain.is(ColumnAsOf.Trait.COMPLETED)) {
            features.add(recipes.lag(plain, plain.nearestLag(1)));
        }
        return features;
    }
}
