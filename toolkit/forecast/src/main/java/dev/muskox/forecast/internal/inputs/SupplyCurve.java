package dev.muskox.forecast.internal.inputs;

import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.market.internal.numbers.Scaler;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A smooth curve through weighted points, by local linear regression (Cleveland, 1979). Beyond the points it levels off. */
final class SupplyCurve {
    /** The width of the kernel, in standard deviations. */
    private static final double BANDWIDTH = 0.45;
    /** The curve is worked out at this many points, up to this many standard deviations from the mean. */
    private static final int POINTS = 49;

    private static final double REACH = 3;
    /** By the distance in points. Heavy tails let the middle of the curve steady its ends, where values are few. */
    private static final double[] KERNEL = IntStream.range(0, POINTS)
            .mapToDouble(steps -> steps * 2 * REACH / (POINTS - 1) / BANDWIDTH)
            .map(distance -> 1 / Math.pow(1 + distance * distance / 2, 3))
            .toArray();

    private final Scaler scale;
    private final double[] curve = new double[POINTS];

    SupplyCurve(double[] x, double[] y, double[] weights) {
        scale = Scaler.fit(x);
        // Each value goes to its nearest point, so that the kernel runs over points alone.
        double[][] sums = new double[POINTS][5];
        for (int i = 0; i < x.length; i++) {
            double place = place(x[i]);
            double[] sum = sums[(int) Math.round(place)];
            sum[0] += weights[i];
            sum[1] += weights[i] * place;
            sum[2] += weights[i] * place * place;
            sum[3] += weights[i] * y[i];
            sum[4] += weights[i] * place * y[i];
        }
        Arrays.setAll(curve, point -> fitAt(point, sums));
    }

    double at(double x) {
        double place = place(x);
        int below = Math.min(POINTS - 2, (int) place);
        return curve[below] + (place - below) * (curve[below + 1] - curve[below]);
    }

    private double place(double x) {
        return (Math.clamp(scale.standardise(0, x), -REACH, REACH) / REACH + 1) / 2 * (POINTS - 1);
    }

    private static double fitAt(int point, double[][] sums) {
        double[] near = new double[sums[0].length];
        for (int other = 0; other < POINTS; other++) {
            ArrayMath.add(near, KERNEL[Math.abs(other - point)], sums[other], 0, near.length);
        }
        double meanPlace = near[1] / near[0];
        double meanValue = near[3] / near[0];
        double slope = (near[4] / near[0] - meanPlace * meanValue) / (near[2] / near[0] - meanPlace * meanPlace + 0.4);
        return meanValue + slope * (point - meanPlace);
    }
}
