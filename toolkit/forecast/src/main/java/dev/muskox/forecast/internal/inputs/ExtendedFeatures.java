package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.numbers.Statistic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.LongStream;

/** Further features for the columns that are in use already. */
final class ExtendedFeatures {
    private static final long HOUR = TimeText.HOUR;
    private static final long DAY = TimeText.DAY;
    private static final long WEEK = 7 * DAY;

    private ExtendedFeatures() {}

    /** The standard features of the target and of each forecast, and more on their shapes over the day. */
    static List<Feature> of(Recipes recipes, List<ColumnAsOf> columns) {
        ColumnAsOf target = recipes.sources().get(recipes.sources().target());
        List<Feature> features = new ArrayList<>(StandardFeatures.ofTarget(recipes));
        features.add(recipes.lag(target, 2 * WEEK));
        features.add(recipes.rolling(target, 3 * HOUR, Statistic.MEAN));
        features.add(recipes.rolling(target, 2 * DAY, Statistic.MEAN));
        features.add(recipes.rolling(target, WEEK, Statistic.MIN));
        features.add(recipes.rolling(target, WEEK, Statistic.MAX));
        features.add(recipes.shape(target, 4 * WEEK, DAY));
        features.add(recipes.shape(target, 8 * WEEK, WEEK));
        if (!target.is(ColumnAsOf.Trait.DAILY)) {
            LongStream.of(-HOUR, HOUR)
                    .forEach(offset -> features.add(recipes.ramp(target, target.nearestLag(1), offset)));
        }
        for (ColumnAsOf plain : columns) {
            if (plain.is(ColumnAsOf.Trait.FORECAST)) {
                ColumnAsOf column = recipes.sources().completed(plain);
                features.addAll(StandardFeatures.ofForecast(recipes, plain));
                features.add(recipes.difference(column, 2 * DAY));
                features.add(recipes.dailyChange(column));
                if (!column.is(ColumnAsOf.Trait.DAILY)) {
                    features.add(recipes.sinceLastEvening(column));
                    features.add(recipes.fromDailyMean(column));
                    LongStream.of(-2 * HOUR, 2 * HOUR).forEach(offset -> features.add(recipes.ramp(column, 0, offset)));
                }
            }
        }
        features.addAll(implied(recipes, columns));
        return features;
    }

    private static List<Feature> implied(Recipes recipes, List<ColumnAsOf> columns) {
        return ImpliedFeatures.of(
                recipes.sources(),
                columns,
                columns.stream()
                        .anyMatch(column -> column.name().equals(Neighbours.RESIDUAL_LOAD)
                                || recipes.sources()
                                        .columns()
                                        .zones
                                        .foreign(column.name())
                                        .isPresent()));
    }

    /** What the models of a whole day take. The newest lag of the target comes first. By default it is the benchmark's choice. */
    static List<Feature> ofWholeDays(Recipes recipes, List<ColumnAsOf> columns, boolean extended) {
        ColumnAsOf target = recipes.sources().get(recipes.sources().target());
        BiFunction<ColumnAsOf, Long, Feature> recent = recipes.later ? recipes::lagFromFirstDay : recipes::lag;
        long newest = target.nearestLag(1);
        List<Feature> features = new ArrayList<>();
        LongStream.of(newest, newest + DAY, newest + 2 * DAY).forEach(lag -> features.add(recent.apply(target, lag)));
        features.add(recipes.lag(target, WEEK));

        for (ColumnAsOf column : columns) {
            if (column.is(ColumnAsOf.Trait.FORECAST)) {
                ColumnAsOf completed = recipes.sources().completed(column);
                features.addAll(
                        List.of(recipes.lag(completed, 0), recent.apply(completed, DAY), recipes.lag(completed, WEEK)));

            } else if (!column.name().equals(target.name())) {
                features.add(
                        column.is(ColumnAsOf.Trait.DAILY)
                                ? recipes.latest(column)
                                : recipes.rolling(column, DAY, Statistic.MEAN));
            }
        }
        if (extended
                || columns.stream()
                        .anyMatch(column -> recipes.isEstimatedResidualLoad(column)
                                || column.name().equals(Neighbours.RESIDUAL_LOAD))) {
            implied(recipes, columns).stream().limit(1).forEach(features::add);
        }
        return features;
    }
}
