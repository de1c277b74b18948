package dev.muskox.forecast.internal.combine;

import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.numbers.Linear;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Minimises the pinball loss by reweighted least squares (Hunter and Lange, 2000). */
final class QuantileRegression {
    private static final int ITERATIONS = 40;

    /** The loss is rounded off within this distance of 0. Residuals are about 1. */
    private static final double ROUNDING = 0.01;

    private QuantileRegression() {}

    /** The first column is all ones. The others have an L2 penalty of strength {@code ridge}. */
    static double[] fit(double[][] columns, double[] targets, double level, double ridge) {
        int width = columns.length;
        int rows = targets.length;
        double[] weights = new double[width];
        double[] trust = new double[rows];
        double[] weighted = new double[rows];
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double[] fitted = new Linear(0, weights).predict(columns);
            for (int row = 0; row < rows; row++) {
                trust[row] = 1 / (Math.abs(targets[row] - fitted[row]) + ROUNDING);
            }
            var normal = new DMatrixRMaj(width, width);
            var right = new DMatrixRMaj(width, 1);
            for (int c = 0; c < width; c++) {
                for (int row = 0; row < rows; row++) {
                    weighted[row] = trust[row] * columns[c][row];
                }
                for (int other = 0; other <= c; other++) {
                    normal.set(
                            c,
                            other,
                            ArrayMath.dot(weighted, columns[other], 0, rows) + (c == other && c > 0 ? 2 * ridge : 0));
                    normal.set(other, c, normal.get(c, other));
                }
                right.set(
                        c,
                        ArrayMath.dot(weighted, targets, 0, rows)
                                + (2 * level - 1) * ArrayMath.dot(columns[0], columns[c], 0, rows));
            }
            var solution = new DMatrixRMaj(width, 1);
            if (!CommonOps_DDRM.solve(normal, right, solution)) {
                break;
            }
            weights = solution.data;
        }
        return weights;
    }
}
