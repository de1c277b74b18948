package dev.muskox.forecast;

import dev.muskox.forecast.internal.Vectors;
import java.util.List;
import java.util.stream.Stream;

/**
 * Turns one day's point forecasts into quantiles.
 *
 * @param scales the usual size of an error in each period of the day
 * @param weights for each level, the weight of each of {@link #regressors}, or only of the first
 */
@SuppressWarnings("ArrayRecordComponent")
record QuantileRule(double[] levels, double[] scales, double[][] weights) {
    /** One, the forecast's distance from the target's level with and without its sign, and each member's from the forecast. */
    static double[] regressors(double point, List<double[]> members, int slot, double level, double scale) {
        double[] row = new double[3 + members.size()];
        row[0] = 1;
        row[1] = (point - level) / scale;
        row[2] = Math.abs(row[1]);
        for (int m = 0; m < members.size(); m++) {
            row[3 + m] = Double.isNaN(members.get(m)[slot]) ? 0 : (members.get(m)[slot] - point) / scale;
        }
        return row;
    }

    /** Sorting removes any crossing, and cannot raise the pinball loss (Chernozhukov, Fernández-Val and Galichon, 2010). */
    double[] apply(Target target, double[] point, List<double[]> members, int slot) {
        double scale = scales[target.slots.period(slot)];
        double[] row = regressors(point[slot], members, slot, target.level[slot], scale);
        return Stream.of(weights)
                .mapToDouble(ofLevel -> point[slot] + scale * Vectors.dot(ofLevel, row, 0, ofLevel.length))
                .sorted()
                .toArray();
    }
}
