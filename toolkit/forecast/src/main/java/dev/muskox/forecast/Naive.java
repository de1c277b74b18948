package dev.muskox.forecast;

/** The value at the same local time a week earlier: the yardstick of rMAE. */
public final class Naive implements Model {
    @Override
    public String name() {
        return "naive";
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return Inputs::weekEarlier;
    }

    @Override
    public int minimumDays() {
        return 7;
    }

    @Override
    public String toString() {
        return name();
    }
}
