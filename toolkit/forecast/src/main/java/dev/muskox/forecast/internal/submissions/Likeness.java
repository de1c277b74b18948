package dev.muskox.forecast.internal.submissions;

import dev.muskox.market.Series;

/**
 * How many of a column's values are the truth's, to the cent or to single precision. Only periods in which the truth moves
 * count, since any model gets the sun right at night.
 */
record Likeness(int compared, int equal) {
    private static final int FEWEST = 6;

    static Likeness of(Series column, Series truth) {
        double scale = 0;
        for (int i = 0; i < truth.size(); i += 1 + truth.size() / 1000) {
            scale = Math.max(scale, Math.abs(truth.value(i)));
        }
        double cent = Math.min(0.00501, 1e-4 * scale);
        int compared = 0;
        int equal = 0;
        double before = Double.NaN;
        for (int i = 0; i < column.size(); i++) {
            double actual = truth.mean(column.start(i), column.end(i));
            if (Math.abs(actual - before) > 2 * cent && actual != 0) {
                compared++;
                double tolerance = cent + 2e-7 * Math.abs(actual);
                // A coarser copy holds either the mean or the first value of each period.
                double first = truth.mean(column.start(i), column.start(i) + 1);
                equal += Math.min(Math.abs(column.value(i) - actual), Math.abs(column.value(i) - first)) <= tolerance
                        ? 1
                        : 0;
            }
            before = actual;
        }
        return new Likeness(compared, equal);
    }

    boolean isCopy() {
        return compared >= FEWEST && equal >= 0.9 * compared;
    }

    boolean isPartCopy() {
        return equal >= FEWEST && equal >= 0.05 * compared;
    }
}
