package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.forecast.internal.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import smile.math.special.Erf;

/**
 * Whether one model's errors are smaller than another's by more than chance. As in the open price benchmark, both tests
 * are one-sided and take each day's mean absolute error as one observation, since a day's errors hang together.
 */
public final class Comparison {
    private static final int LEAST_DAYS = 7;

    private final String model;
    private final String other;

    /** Each day's error of the other model less this one's. */
    private final double[] gains;

    Comparison(String model, double[] errors, String other, double[] otherErrors) {
        requireDays(errors.length);
        this.model = model;
        this.other = other;
        gains = new double[errors.length];
        Arrays.setAll(gains, day -> otherErrors[day] - errors[day]);
    }

    static void requireDays(int days) {
        if (days < LEAST_DAYS) {
            throw new MuskoxException(
                    "A test of significance needs " + LEAST_DAYS + " scored days, but the backtest has " + days + ".");
        }
    }

    /** By how much the first model's daily MAE is lower, on average. */
    public double gain() {
        return Statistic.MEAN.of(gains);
    }

    /** The p-value of Diebold and Mariano (1995). It is small if the first model is better on average. */
    public double dieboldMariano() {
        return dieboldMariano(gains);
    }

    static double dieboldMariano(double[] gains) {
        double mean = Statistic.MEAN.of(gains);
        double variance = DoubleStream.of(gains)
                        .map(gain -> (gain - mean) * (gain - mean))
                        .sum()
                / gains.length;
        return variance == 0 ? (mean > 0 ? 0 : 1) : Erf.erfc(mean / Math.sqrt(2 * variance / gains.length)) / 2;
    }

    /**
     * The p-value of Giacomini and White (2006), with a constant and the previous day's gain as instruments. It is small
     * if the first model is better and the gain can be foreseen, and 1 if the first model is not better on average.
     */
    public double giacominiWhite() {
        int days = gains.length - 1;
        double[] ones = new double[days];
        Arrays.fill(ones, 1);
        double[] plain = Arrays.copyOfRange(gains, 1, days + 1);
        double[] conditional = new double[days];
        Arrays.setAll(conditional, day -> gains[day] * gains[day + 1]);
        double[][] gram = Vectors.gram(new double[][] {plain, conditional, ones});
        if (gram[0][2] <= 0) {
            return 1;
        }
        // The sum of squares that the two explain in a regression of ones on them, taken one at a time.
        double slope = gram[0][1] / gram[0][0];
        double rest = gram[1][1] - slope * gram[0][1];
        double statistic = gram[0][2] * gram[0][2] / gram[0][0]
                + (rest > 1e-12 * gram[1][1] ? Math.pow(gram[1][2] - slope * gram[0][2], 2) / rest : 0);
        return Math.exp(-statistic / 2);
    }

    @Override
    public String toString() {
        return Text.format(
                "The daily MAE of %s is %,.2f %s than that of %s, over %d days. That it is better: Diebold-Mariano p = %.3g, Giacomini-White p = %.3g.",
                model,
                Math.abs(gain()),
                gain() >= 0 ? "lower" : "higher",
                other,
                gains.length,
                dieboldMariano(),
                giacominiWhite());
    }
}
