package dev.muskox.market.internal.numbers;

import java.util.stream.IntStream;

/** Each column's mean and standard deviation, learnt from the values that are present. */
@SuppressWarnings("ArrayRecordComponent")
public record Scaler(double[] means, double[] deviations) {
    public static Scaler fit(double[]... columns) {
        double[] means = new double[columns.length];
        double[] deviations = new double[columns.length];
        for (int c = 0; c < columns.length; c++) {
            int count = 0;
            double squares = 0;
            for (double value : columns[c]) {
                if (!Double.isNaN(value)) {
                    double before = value - means[c];
                    means[c] += before / ++count;
                    squares += before * (value - means[c]);
                }
            }
            deviations[c] = count < 2 ? 0 : Math.sqrt(squares / (count - 1));
        }
        return new Scaler(means, deviations);
    }

    public double mean(int column) {
        return means[column];
    }

    /** The sample standard deviation, as pandas gives it. */
    public double deviation(int column) {
        return deviations[column];
    }

    /** Missing values and constant columns become 0, which is the mean. */
    public double standardise(int column, double value) {
        return Double.isNaN(value) || deviations[column] == 0 ? 0 : (value - means[column]) / deviations[column];
    }

    public double[][] standardise(double[][] columns) {
        double[][] scaled = new double[columns.length][];
        for (int c = 0; c < columns.length; c++) {
            scaled[c] = new double[columns[c].length];
            for (int row = 0; row < scaled[c].length; row++) {
                scaled[c][row] = standardise(c, columns[c][row]);
            }
        }
        return scaled;
    }

    public double restore(int column, double standardised) {
        return standardised * deviations[column] + means[column];
    }

    public Scaler select(int[] columns) {
        return new Scaler(
                IntStream.of(columns).mapToDouble(this::mean).toArray(),
                IntStream.of(columns).mapToDouble(this::deviation).toArray());
    }
}
