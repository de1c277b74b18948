package dev.muskox.forecast;

import dev.muskox.forecast.internal.Learner;
import java.util.Arrays;

/** A fitted linear function of the columns. */
@SuppressWarnings("ArrayRecordComponent")
record Linear(double intercept, double[] weights) implements Learner.Fitted {
    @Override
    public double[] predict(double[][] columns) {
        double[] sums = new double[columns[0].length];
        Arrays.fill(sums, intercept);
        Vectors.addRows(sums, weights, columns, 0, weights.length, 0, sums.length);
        return sums;
    }
}
