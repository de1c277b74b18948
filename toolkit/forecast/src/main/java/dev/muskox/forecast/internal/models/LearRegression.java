package dev.muskox.forecast.internal.models;

import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.numbers.Linear;
import java.util.Arrays;
import java.util.stream.Stream;

/** LEAR's lasso for each of several targets: an information criterion picks the penalty, and a second fit uses it. */
public final class LearRegression {
    /** The search ends once this many fewer columns, with the residual of all columns, could not beat the best knot. */
    private static final int SLACK = 10;

    /** Below this share of the first penalty, the path follows rounding noise. */
    private static final double LEAST_PENALTY = 1e-9;

    private LearRegression() {}

    /** One array for each input and each target. The arrays are centred in place. */
    public static Linear[] fit(double[][] inputs, double[][] targets) {
        int width = inputs.length;
        double[][] all = Stream.concat(Stream.of(inputs), Stream.of(targets)).toArray(double[][]::new);
        double[] means = Stream.of(all).mapToDouble(LearRegression::centre).toArray();
        double[][] gram = ArrayMath.gram(all);
        double[] inverseLengths = new double[width];
        Arrays.setAll(inverseLengths, c -> gram[c][c] > 1e-18 ? 1 / Math.sqrt(gram[c][c]) : 0);
        double[][] unitGram = new double[width][];
        Arrays.setAll(unitGram, c -> scaled(gram[c], inverseLengths, inverseLengths[c]));
        var search = new LassoPath(unitGram);
        // The second fit is on the inputs as they are, not of unit length. The published results rest on that mismatch.
        var path = new LassoPath(Arrays.copyOf(gram, width));
        double[] leastResiduals = leastResiduals(gram, width);
        Linear[] fits = new Linear[targets.length];
        for (int t = 0; t < fits.length; t++) {
            Cancellation.check();
            double[] products = gram[width + t];
            search.start(scaled(products, inverseLengths, 1));
            double penalty = bestPenalty(search, products[width + t], leastResiduals[t], targets[t].length);
            path.start(Arrays.copyOf(products, width));
            while (path.advance(penalty)) {
                Cancellation.check();
            }
            double[] weights = path.weights();
            fits[t] = new Linear(means[width + t] - ArrayMath.dot(weights, means, 0, width), weights);
        }
        return fits;
    }

    /** The knot with the least n * MSE / variance + 2 * (non-zero weights). */
    private static double bestPenalty(LassoPath path, double squares, double leastResidual, int rows) {
        double least = rows;
        double best = path.penalty();
        double last = LEAST_PENALTY * path.penalty();
        while (rows * leastResidual / squares + 2 * (path.nonZero() - SLACK) < least && path.advance(last)) {
            double criterion = rows * (1 - path.explained() / squares) + 2 * path.nonZero();
            if (criterion < least) {
                least = criterion;
                best = path.penalty();
            }
        }
        return best;
    }

    /** Each target's residual sum of squares without any penalty, by a Cholesky factor that skips dependent columns. */
    private static double[] leastResiduals(double[][] gram, int width) {
        double[][] factor = new double[width][];
        double[] above = new double[width];
        double[] residuals = new double[gram.length - width];
        Arrays.setAll(residuals, t -> gram[width + t][width + t]);
        for (int c = 0; c < width; c++) {
            double[] row = gram[c].clone();
            for (int i = 0; i < c; i++) {
                above[i] = -factor[i][c];
            }
            ArrayMath.addRows(row, above, factor, 0, c, c, row.length);
            factor[c] = new double[row.length];
            if (row[c] > LassoPath.DEPENDENT * gram[c][c]) {
                ArrayMath.add(factor[c], 1 / Math.sqrt(row[c]), row, c, row.length);
            }
            for (int t = 0; t < residuals.length; t++) {
                residuals[t] -= factor[c][width + t] * factor[c][width + t];
            }
        }
        return residuals;
    }

    private static double[] scaled(double[] values, double[] factors, double factor) {
        double[] scaled = new double[factors.length];
        Arrays.setAll(scaled, c -> factor * factors[c] * values[c]);
        return scaled;
    }

    private static double centre(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        double mean = sum / values.length;
        for (int i = 0; i < values.length; i++) {
            values[i] -= mean;
        }
        return mean;
    }
}
