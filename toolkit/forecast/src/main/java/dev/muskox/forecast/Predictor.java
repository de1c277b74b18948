package dev.muskox.forecast;

/** A fitted model. */
@FunctionalInterface
public interface Predictor extends AutoCloseable {
    /** One forecast for each row, or NaN. The rows may span several days, so a forecast must not use later rows. */
    double[] predict(Inputs inputs);

    /** Frees any native memory. */
    @Override
    default void close() {}
}
