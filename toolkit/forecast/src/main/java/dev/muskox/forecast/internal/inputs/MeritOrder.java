package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.TimeText;
import dev.muskox.forecast.internal.numbers.Vectors;
import dev.muskox.market.internal.Scaler;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The target that a column's value implies, going by how the two went together lately. For prices against residual load that
 * is the merit order at today's fuel prices, which trees could only piece together from years of other fuel prices.
 */
final class MeritOrder {
    private static final int WINDOW_DAYS = 21;
    /** The days after which a period's weight falls to 1/e. */
    private static final double MEMORY = 4;
    /** The width of the kernel, in standard deviations of the column. */
    private static final double BANDWIDTH = 0.6;

    private static final int FEWEST_VALUES = 48;
    /** The curve is worked out at this many points, up to this many standard deviations from the mean. */
    private static final int POINTS = 25;

    private static final double REACH = 3;

    private MeritOrder() {}

    static double[] implied(ColumnAsOf target, ColumnAsOf column, Periods periods) {
        return periods.column(day -> {
            Snapshot causes = column.snapshots().apply(day, periods.horizon);
            DoubleUnaryOperator curve = curve(target.snapshots().apply(day, periods.horizon), causes);
            return row -> curve.applyAsDouble(causes.mean(periods.start(row), periods.end(row)));
        });
    }

    /** Local linear regression (Cleveland, 1979) on the hours of the last known weeks. */
    private static DoubleUnaryOperator curve(Snapshot target, Snapshot column) {
        int hours = WINDOW_DAYS * 24;
        double[] x = new double[hours];
        double[] y = new double[hours];
        double[] weights = new double[hours];
        long end = target.dueUntil();
        int count = 0;
        for (int back = 0; back < hours; back++, end -= TimeText.HOUR) {
            y[count] = target.mean(end - TimeText.HOUR, end);
            x[count] = Double.isNaN(y[count]) ? Double.NaN : column.mean(end - TimeText.HOUR, end);
            weights[count] = Math.exp(-back / (24 * MEMORY));
            count += Double.isNaN(x[count]) ? 0 : 1;
        }
        Scaler scale = Scaler.fit(Arrays.copyOf(x, count));
        if (count < FEWEST_VALUES || scale.deviation(0) == 0) {
            return _ -> Double.NaN;
        }
        // Each hour goes to its nearest point, so that the kernel runs over points alone.
        double[][] sums = new double[POINTS][5];
        for (int i = 0; i < count; i++) {
            double place = place(scale.standardise(0, x[i]));
            double[] sum = sums[(int) Math.round(place)];
            sum[0] += weights[i];
            sum[1] += weights[i] * place;
            sum[2] += weights[i] * place * place;
            sum[3] += weights[i] * y[i];
            sum[4] += weights[i] * place * y[i];
        }
        double[] curve = IntStream.range(0, POINTS)
                .mapToDouble(point -> fitAt(point, sums))
                .toArray();
        return value -> {
            double place = place(scale.standardise(0, value));
            int below = Math.min(POINTS - 2, (int) place);
            return Double.isNaN(value)
                    ? Double.NaN
                    : curve[below] + (place - below) * (curve[below + 1] - curve[below]);
        };
    }

    private static double place(double deviations) {
        return (Math.clamp(deviations, -REACH, REACH) / REACH + 1) / 2 * (POINTS - 1);
    }

    private static double fitAt(int point, double[][] sums) {
        double width = BANDWIDTH / (2 * REACH) * (POINTS - 1);
        double[] near = new double[sums[0].length];
        for (int other = 0; other < POINTS; other++) {
            // Heavy tails let the middle of the curve steady its ends, where values are few.
            double distance = (other - point) / width;
            Vectors.add(near, 1 / Math.pow(1 + distance * distance / 2, 3), sums[other], 0, near.length);
        }
        double meanPlace = near[1] / near[0];
        double meanValue = near[3] / near[0];
        double slope = (near[4] / near[0] - meanPlace * meanValue) / (near[2] / near[0] - meanPlace * meanPlace + 0.1);
        return meanValue + slope * (point - meanPlace);
    }
}
