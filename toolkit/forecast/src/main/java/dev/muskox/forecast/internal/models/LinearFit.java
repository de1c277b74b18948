package dev.muskox.forecast.internal.models;

import dev.muskox.forecast.internal.numbers.Linear;

/** A linear model as a learner keeps it. */
@SuppressWarnings("ArrayRecordComponent")
public record LinearFit(double intercept, double[] weights) implements Learner.Fitted {
    @Override
    public boolean additive() {
        return true;
    }

    @Override
    public double[] predict(double[][] columns) {
        return new Linear(intercept, weights).predict(columns);
    }
}
