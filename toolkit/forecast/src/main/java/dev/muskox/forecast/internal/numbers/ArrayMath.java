package dev.muskox.forecast.internal.numbers;

import java.util.Arrays;
import java.util.stream.Stream;

/** Loops that the JIT vectorises. Each sum has a fixed order, so results are the same on every machine. */
public final class ArrayMath {
    private ArrayMath() {}

    public static double[] take(double[] column, int[] rows) {
        double[] taken = new double[rows.length];
        for (int i = 0; i < taken.length; i++) {
            taken[i] = column[rows[i]];
        }
        return taken;
    }

    /** At each place, the mean of the arrays that have a value there. */
    public static double[] meanOfPresent(Stream<double[]> arrays, int length) {
        double[] sums = new double[length];
        int[] counts = new int[length];
        arrays.forEachOrdered(values -> {
            for (int i = 0; i < length; i++) {
                if (!Double.isNaN(values[i])) {
                    sums[i] += values[i];
                    counts[i]++;
                }
            }
        });
        Arrays.setAll(sums, i -> sums[i] / counts[i]);
        return sums;
    }

    public static void add(double[] sum, double factor, double[] values, int from, int to) {
        for (int j = from; j < to; j++) {
            sum[j] += factor * values[j];
        }
    }

    /** Adds {@code factors[i] * rows[i]} for a range of rows, four at a time so that the sum is stored less often. */
    public static void addRows(
            double[] sum, double[] factors, double[][] rows, int firstRow, int endRow, int from, int to) {
        int i = firstRow;
        for (; i + 4 <= endRow; i += 4) {
            addFour(sum, factors, rows, i, from, to);
        }
        for (; i < endRow; i++) {
            add(sum, factors[i], rows[i], from, to);
        }
    }

    private static void addFour(double[] sum, double[] factors, double[][] rows, int first, int from, int to) {
        double a = factors[first];
        double b = factors[first + 1];
        double c = factors[first + 2];
        double d = factors[first + 3];
        double[] w = rows[first];
        double[] x = rows[first + 1];
        double[] y = rows[first + 2];
        double[] z = rows[first + 3];
        for (int j = from; j < to; j++) {
            sum[j] += (a * w[j] + b * x[j]) + (c * y[j] + d * z[j]);
        }
    }

    /** Four running sums, because each addition would otherwise wait for the last. */
    public static double dot(double[] left, double[] right, int from, int to) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int j = to;
        for (; j - 4 >= from; j -= 4) {
            a += left[j - 1] * right[j - 1];
            b += left[j - 2] * right[j - 2];
            c += left[j - 3] * right[j - 3];
            d += left[j - 4] * right[j - 4];
        }
        for (; j > from; j--) {
            a += left[j - 1] * right[j - 1];
        }
        return (a + b) + (c + d);
    }

    /** The product of every column with every other. */
    public static double[][] gram(double[][] columns) {
        int width = columns.length;
        int block = 16;
        double[][] gram = new double[width][width];
        double[][] rows = new double[block][width];
        double[] factors = new double[block];
        for (int first = 0; first < columns[0].length; first += block) {
            int count = Math.min(block, columns[0].length - first);
            for (int c = 0; c < width; c++) {
                for (int row = 0; row < count; row++) {
                    rows[row][c] = columns[c][first + row];
                }
            }
            for (int c = 0; c < width; c++) {
                System.arraycopy(columns[c], first, factors, 0, count);
                addRows(gram[c], factors, rows, 0, count, 0, c + 1);
            }
        }
        for (int c = 0; c < width; c++) {
            for (int other = 0; other < c; other++) {
                gram[other][c] = gram[c][other];
            }
        }
        return gram;
    }

    /** Puts the value of this rank in its place, and the smaller ones before it. Quickselect without a branch on the data, which is several times as fast as the libraries' on prices. */
    public static void select(double[] values, int rank) {
        int from = 0;
        int to = values.length;
        while (to - from > 1) {
            double first = values[from];
            double middle = values[(from + to) >>> 1];
            double pivot = Math.max(Math.min(first, middle), Math.min(Math.max(first, middle), values[to - 1]));
            int below = moveForward(values, from, to, pivot);
            if (rank < below) {
                to = below;
            } else if (below > from) {
                from = below;
            } else {
                from = moveForward(values, from, to, Math.nextUp(pivot));
                if (rank < from) {
                    return;
                }
            }
        }
    }

    /** Moves the values below the limit to the front, and returns where they end. */
    private static int moveForward(double[] values, int from, int to, double limit) {
        int end = from;
        for (int i = from; i < to; i++) {
            double value = values[i];
            values[i] = values[end];
            values[end] = value;
            // The sign bit. Adding 0 clears it for a difference of -0.
            end += (int) (Double.doubleToRawLongBits(value - limit + 0.0) >>> 63);
        }
        return end;
    }
}
