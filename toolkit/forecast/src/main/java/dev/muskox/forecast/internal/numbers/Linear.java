package dev.muskox.forecast.internal.numbers;

import java.util.Arrays;

/** A fitted linear function of the columns. */
@SuppressWarnings("ArrayRecordComponent")
public record Linear(double intercept, double[] weights) {

    public double[] predict(double[][] columns) {
        double[] sums = new double[columns[0].length];
        Arrays.fill(sums, intercept);
        ArrayMath.addRows(sums, weights, columns, 0, weights.length, 0, sums.length);
        return sums;
    }
}
