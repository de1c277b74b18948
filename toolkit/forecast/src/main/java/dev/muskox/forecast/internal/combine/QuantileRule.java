package dev.muskox.forecast.internal.combine;

import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import java.util.List;
import java.util.stream.Stream;

/**
 * Turns one day's point forecasts into quantiles.
 *
 * @param scales the usual size of an error in each period of the day
 * @param weights for each level, the weight of each of {@link #regressors}, or only of the first
 */
@SuppressWarnings("ArrayRecordComponent")
public record QuantileRule(double[] levels, double[] scales, double[][] weights) {
    /** One, the forecast's distance from the target's level with and without its sign, and each member's from the forecast. */
    static double[] regressors(double point, List<double[]> members, int row, double level, double scale) {
        double[] values = new double[3 + members.size()];
        values[0] = 1;
        values[1] = (point - level) / scale;
        values[2] = Math.abs(values[1]);
        for (int m = 0; m < members.size(); m++) {
            values[3 + m] = Double.isNaN(members.get(m)[row]) ? 0 : (members.get(m)[row] - point) / scale;
        }
        return values;
    }

    /** Sorting removes any crossing, and cannot raise the pinball loss (Chernozhukov, Fernández-Val and Galichon, 2010). */
    public double[] apply(Target target, double[] point, List<double[]> members, int row) {
        double scale = scales[target.periods.period(row)];
        double[] values = regressors(point[row], members, row, target.level[row], scale);
        return Stream.of(weights)
                .mapToDouble(ofLevel -> point[row] + scale * ArrayMath.dot(ofLevel, values, 0, ofLevel.length))
                .sorted()
                .toArray();
    }
}
