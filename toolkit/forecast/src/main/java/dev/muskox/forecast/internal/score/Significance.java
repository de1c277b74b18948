package dev.muskox.forecast.internal.score;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.internal.numbers.Statistic;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import smile.math.special.Erf;

/**
 * One-sided tests on each day's gain of one model over another. Forecasts made {@code overlap} days ahead share their
 * surprises with the {@code overlap - 1} before them, so those days' covariances count too.
 */
public final class Significance {
    private static final int LEAST_DAYS = 7;

    private Significance() {}

    public static int leastDays(int overlap) {
        return Math.max(LEAST_DAYS, 4 * overlap);
    }

    public static void requireDays(int days, int overlap) {
        int needed = leastDays(overlap);
        if (days < needed) {
            throw new MuskoxException(
                    "A test of significance needs " + needed + " scored days, but the backtest has " + days + ".");
        }
    }

    /** Overlapping forecasts get the small-sample correction of Harvey, Leybourne and Newbold (1997). */
    public static double dieboldMariano(double[] gains, int overlap) {
        int days = gains.length;
        double mean = Statistic.MEAN.of(gains);
        double[] centred = DoubleStream.of(gains).map(gain -> gain - mean).toArray();
        double variance = longRun(new double[][] {centred}, overlap)[0][0] / days;
        if (variance == 0) {
            return mean > 0 ? 0 : 1;
        }
        double statistic = mean / Math.sqrt(variance / days);
        if (overlap == 1) {
            return Erf.erfc(statistic / Math.sqrt(2)) / 2;
        }
        double correction = Math.sqrt((days + 1 - 2.0 * overlap + overlap * (overlap - 1.0) / days) / days);
        return new smile.stat.distribution.TDistribution(days - 1).cdf(-correction * statistic);
    }

    /** The instruments are a constant and the newest gain that was known. */
    public static double giacominiWhite(double[] gains, int overlap) {
        double[] plain = Arrays.copyOfRange(gains, overlap, gains.length);
        double[] conditional = new double[plain.length];
        Arrays.setAll(conditional, day -> gains[day] * plain[day]);
        double plainSum = DoubleStream.of(plain).sum();
        if (plainSum <= 0) {
            return 1;
        }
        // Wald's statistic, taking the two one at a time in case they are collinear.
        double[][] covariance = longRun(new double[][] {plain, conditional}, overlap);
        double slope = covariance[0][1] / covariance[0][0];
        double rest = covariance[1][1] - slope * covariance[0][1];
        double statistic = plainSum * plainSum / covariance[0][0]
                + (rest > 1e-12 * covariance[1][1]
                        ? Math.pow(DoubleStream.of(conditional).sum() - slope * plainSum, 2) / rest
                        : 0);
        return Math.exp(-statistic / 2);
    }

    /** Sums of products at all lags below the overlap; with Bartlett's weights where those sums are no covariance. */
    private static double[][] longRun(double[][] columns, int overlap) {
        double[][] full = sums(columns, overlap, _ -> 1);
        int last = columns.length - 1;
        return full[0][0] > 0 && (last == 0 || full[0][0] * full[last][last] > full[0][last] * full[0][last])
                ? full
                : sums(columns, overlap, lag -> 1 - (double) lag / overlap);
    }

    private static double[][] sums(double[][] columns, int overlap, IntToDoubleFunction weight) {
        int days = columns[0].length;
        double[][] sums = new double[columns.length][columns.length];
        for (int a = 0; a < columns.length; a++) {
            for (int b = 0; b < columns.length; b++) {
                for (int day = 0; day < days; day++) {
                    for (int other = Math.max(0, day - overlap + 1); other < Math.min(days, day + overlap); other++) {
                        sums[a][b] += weight.applyAsDouble(Math.abs(day - other)) * columns[a][day] * columns[b][other];
                    }
                }
            }
        }
        return sums;
    }
}
