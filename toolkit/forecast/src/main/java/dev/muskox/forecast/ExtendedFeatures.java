package dev.muskox.forecast;

import dev.muskox.core.internal.TimeText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** Further features for the columns that are in use already. */
final class ExtendedFeatures {
    private static final long HOUR = TimeText.HOUR;
    private static final long DAY = TimeText.DAY;
    private static final long WEEK = 7 * DAY;

    private ExtendedFeatures() {}

    /** The standard features of the target and of each forecast, and more on their shapes over the day. */
    static List<Feature> of(Recipes recipes, List<Known> columns) {
        Known target = recipes.sources().get(recipes.sources().target());
        long newest = Recipes.nearestLag(target);
        List<Feature> features = new ArrayList<>(StandardFeatures.ofTarget(recipes));
        features.add(recipes.lag(target, 2 * WEEK));
        features.add(recipes.rolling(target, 3 * HOUR, Statistic.MEAN));
        features.add(recipes.rolling(target, 2 * DAY, Statistic.MEAN));
        features.add(recipes.rolling(target, WEEK, Statistic.MIN));
        features.add(recipes.rolling(target, WEEK, Statistic.MAX));
        features.add(recipes.shape(target, 4 * WEEK, DAY));
        features.add(recipes.shape(target, 8 * WEEK, WEEK));
        if (!target.isDailyOrLonger()) {
            LongStream.of(-HOUR, HOUR).forEach(offset -> features.add(recipes.ramp(target, newest, offset)));
        }
        for (Known column : columns) {
            if (column.availability.coversDeliveryDay()) {
                features.addAll(StandardFeatures.ofForecast(recipes, column));
                features.add(recipes.difference(column, 2 * DAY));
                features.add(recipes.dailyChange(column));
                if (!column.isDailyOrLonger()) {
                    features.add(recipes.sinceLastEvening(column));
                    features.add(recipes.fromDailyMean(column));
                    LongStream.of(-2 * HOUR, 2 * HOUR).forEach(offset -> features.add(recipes.ramp(column, 0, offset)));
                }
            }
        }
        return features;
    }

    /** What the models of a whole day take. The newest lag of the target comes first. */
    static List<Feature> ofWholeDays(Recipes recipes, List<Known> columns) {
        Known target = recipes.sources().get(recipes.sources().target());
        long newest = Recipes.nearestLag(target);
        List<Feature> features = new ArrayList<>();
        LongStream.of(newest, newest + DAY, newest + 2 * DAY, WEEK)
                .forEach(lag -> features.add(recipes.lag(target, lag)));
        for (Known column : columns) {
            if (column.availability.coversDeliveryDay()) {
                LongStream.of(0, DAY, WEEK).forEach(lag -> features.add(recipes.lag(column, lag)));
            } else if (!column.name.equals(target.name)) {
                features.add(
                        column.isDailyOrLonger()
                                ? recipes.latest(column)
                                : recipes.rolling(column, DAY, Statistic.MEAN));
            }
        }
        return features;
    }
}
