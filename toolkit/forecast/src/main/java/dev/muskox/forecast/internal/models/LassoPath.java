package dev.muskox.forecast.internal.models;

import dev.muskox.forecast.internal.numbers.ArrayMath;
import java.util.Arrays;

/**
 * Follows the lasso's solution as its penalty falls, knot by knot (Efron, Hastie, Johnstone and Tibshirani, 2004). It
 * works on the Gram matrix alone, so many targets can share one.
 *
 * <p>Columns are kept in an order that has the active ones first. The Cholesky factor of their Gram matrix is extended
 * over the inactive columns too, which makes the change of every correlation a by-product of admitting a column.
 */
final class LassoPath {
    /** A column with less than this share of its squared length outside the active columns adds nothing. */
    static final double DEPENDENT = 1e-10;

    private static final double PARALLEL = 1e-9;
    private static final int MOST_STEPS_A_COLUMN = 50;

    private final double[][] gram;
    private final int width;
    private final double[][] factor;

    // By position in the current order.
    private final int[] order;
    private final double[] correlations;
    private final double[] slopes;
    private final double[] weights;
    private final double[] direction;
    private final double[] signs;

    /** The signs, solved through the transposed factor. */
    private final double[] solved;

    /** By column: found to depend on the active ones. */
    private final boolean[] barred;

    private double[] products = {};
    private double penalty;
    private int active;
    private int steps;

    LassoPath(double[][] gram) {
        this.gram = gram;
        width = gram.length;
        factor = new double[width][width];
        order = new int[width];
        correlations = new double[width];
        slopes = new double[width];
        weights = new double[width];
        direction = new double[width];
        signs = new double[width];
        solved = new double[width];
        barred = new boolean[width];
    }

    /** Starts from zero weights, for a target with these products with the columns. */
    void start(double[] targetProducts) {
        products = targetProducts;
        Arrays.setAll(order, column -> column);
        System.arraycopy(products, 0, correlations, 0, width);
        Arrays.fill(slopes, 0);
        Arrays.fill(barred, false);
        active = 0;
        steps = 0;
        penalty = 0;
        for (double product : products) {
            penalty = Math.max(penalty, Math.abs(product));
        }
    }

    /** The weight of the L1 norm against half the residual sum of squares, which is the largest correlation. */
    double penalty() {
        return penalty;
    }

    int nonZero() {
        int count = 0;
        for (int i = 0; i < active; i++) {
            count += weights[i] == 0 ? 0 : 1;
        }
        return count;
    }

    /** The target's sum of squares less the residual's. */
    double explained() {
        double sum = 0;
        for (int i = 0; i < active; i++) {
            sum += weights[i] * (products[order[i]] + signs[i] * penalty);
        }
        return sum;
    }

    double[] weights() {
        double[] byColumn = new double[width];
        for (int i = 0; i < active; i++) {
            byColumn[order[i]] = weights[i];
        }
        return byColumn;
    }

    /** Moves to the next knot, or to the given penalty if that comes first. False once it is there. */
    boolean advance(double lastPenalty) {
        if (penalty <= lastPenalty || ++steps > MOST_STEPS_A_COLUMN * width) {
            return false;
        }
        double length = penalty - lastPenalty;
        int event = -1;
        for (int j = active; j < width; j++) {
            double above = penalty - correlations[j];
            double below = penalty + correlations[j];
            if (above < length * (1 - slopes[j]) && 1 - slopes[j] > PARALLEL && !barred[order[j]]) {
                length = Math.max(0, above / (1 - slopes[j]));
                event = j;
            }
            if (below < length * (1 + slopes[j]) && 1 + slopes[j] > PARALLEL && !barred[order[j]]) {
                length = Math.max(0, below / (1 + slopes[j]));
                event = j;
            }
        }
        solveDirection();
        for (int i = 0; i < active; i++) {
            if (direction[i] * signs[i] < 0 && Math.abs(weights[i]) < length * Math.abs(direction[i])) {
                length = Math.abs(weights[i] / direction[i]);
                event = i;
            }
        }
        ArrayMath.add(weights, length, direction, 0, active);
        ArrayMath.add(correlations, -length, slopes, active, width);
        penalty = event < 0 ? lastPenalty : penalty - length;
        if (event >= active) {
            admit(event);
        } else if (event >= 0) {
            release(event);
        }
        return true;
    }

    /** Back substitution, four rows at a time: their sums do not wait for each other, and share each load. */
    private void solveDirection() {
        int i = active - 1;
        for (; i >= 0 && (i + 1) % 4 != 0; i--) {
            direction[i] = (solved[i] - ArrayMath.dot(factor[i], direction, i + 1, active)) / factor[i][i];
        }
        for (; i >= 0; i -= 4) {
            double[] w = factor[i];
            double[] x = factor[i - 1];
            double[] y = factor[i - 2];
            double[] z = factor[i - 3];
            double a = solved[i];
            double b = solved[i - 1];
            double c = solved[i - 2];
            double d = solved[i - 3];
            for (int j = active - 1; j > i; j--) {
                a -= w[j] * direction[j];
                b -= x[j] * direction[j];
                c -= y[j] * direction[j];
                d -= z[j] * direction[j];
            }
            a *= 1 / w[i];
            b = (b - x[i] * a) * (1 / x[i - 1]);
            c = (c - y[i] * a - y[i - 1] * b) * (1 / y[i - 2]);
            direction[i] = a;
            direction[i - 1] = b;
            direction[i - 2] = c;
            direction[i - 3] = (d - z[i] * a - z[i - 1] * b - z[i - 2] * c) * (1 / z[i - 3]);
        }
    }

    private void admit(int position) {
        swap(position, active);
        int at = active;
        double[] row = factor[at];
        double[] source = gram[order[at]];
        for (int j = at; j < width; j++) {
            row[j] = source[order[j]];
        }
        double squaredLength = row[at];
        for (int i = 0; i < at; i++) {
            direction[i] = -factor[i][at];
        }
        ArrayMath.addRows(row, direction, factor, 0, at, at, width);
        if (!(row[at] > DEPENDENT * squaredLength)) {
            barred[order[at]] = true;
            return;
        }
        double inverse = 1 / Math.sqrt(row[at]);
        for (int j = at; j < width; j++) {
            row[j] *= inverse;
        }
        signs[at] = Math.signum(correlations[at]);
        weights[at] = 0;
        solved[at] = (signs[at] - slopes[at]) / row[at];
        ArrayMath.add(slopes, solved[at], row, at, width);
        active++;
    }

    /** Moves the column behind the active ones, and makes the factor triangular again by Givens rotations. */
    private void release(int position) {
        int last = --active;
        for (int i = 0; i <= last; i++) {
            Arrays.fill(factor[i], Math.min(i, position), i, 0);
            moveBack(factor[i], position, last);
        }
        int column = order[position];
        System.arraycopy(order, position + 1, order, position, last - position);
        order[last] = column;
        moveBack(weights, position, last);
        moveBack(signs, position, last);
        for (int i = position; i < last; i++) {
            double[] upper = factor[i];
            double[] lower = factor[i + 1];
            double length = Math.sqrt(upper[i] * upper[i] + lower[i] * lower[i]);
            double cosine = upper[i] / length;
            double sine = lower[i] / length;
            for (int j = i; j < width; j++) {
                double above = upper[j];
                upper[j] = cosine * above + sine * lower[j];
                lower[j] = cosine * lower[j] - sine * above;
            }
            double above = solved[i];
            solved[i] = cosine * above + sine * solved[i + 1];
            solved[i + 1] = cosine * solved[i + 1] - sine * above;
        }
        correlations[last] = signs[last] * penalty;
        slopes[last] = signs[last];
        ArrayMath.add(slopes, -solved[last], factor[last], last, width);
        Arrays.fill(barred, false);
    }

    private static void moveBack(double[] values, int from, int to) {
        double moved = values[from];
        System.arraycopy(values, from + 1, values, from, to - from);
        values[to] = moved;
    }

    private void swap(int one, int other) {
        int column = order[one];
        order[one] = order[other];
        order[other] = column;
        swap(correlations, one, other);
        swap(slopes, one, other);
        for (int i = 0; i < active; i++) {
            swap(factor[i], one, other);
        }
    }

    private static void swap(double[] values, int one, int other) {
        double value = values[one];
        values[one] = values[other];
        values[other] = value;
    }
}
