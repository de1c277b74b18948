package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.TimeText;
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
        return features;
    }

    /** What the models of a whole day take. The newest lag of the target comes first. */
    static List<Feature> ofWholeDays(Recipes recipes, List<ColumnAsOf> columns) {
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
                if (recipes.isEstimatedResidualLoad(column)) {
                    features.add(recipes.implied(completed));
                }
            } else if (!column.name().equals(target.name())) {
                features.add(
                        column.is(ColumnAsOf.Trait.DAILY)
                                ? recipes.latest(column)
                                : recipes.rolling(column, DAY, Statistic.MEAN));
            }
        }
        return features;
    }
}
