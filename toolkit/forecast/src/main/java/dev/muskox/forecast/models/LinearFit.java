package dev.muskox.forecast.models;

import dev.muskox.forecast.internal.Linear;
import dev.muskox.forecast.internal.learn.Learner;

/** A linear model as a learner keeps it. */
@SuppressWarnings("ArrayRecordComponent")
record LinearFit(double intercept, double[] weights) implements Learner.Fitted {
    @Override
    public double[] predict(double[][] columns) {
        return new Linear(intercept, weights).predict(columns);
    }
}
