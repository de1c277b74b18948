package dev.muskox.forecast;

import java.util.List;
import java.util.Optional;

/** A fitted model. */
@FunctionalInterface
public interface Predictor {
    /** One forecast for each row, or NaN. The rows may span several days, so a forecast must not use a later day's rows. */
    double[] predict(Inputs inputs);

    /** What {@link Model#restore} needs to make this again. Without it, the fit cannot be saved. */
    default Optional<byte[]> state() {
        return Optional.empty();
    }

    /** The loss curve, if the model trains in epochs. */
    default List<Loss> losses() {
        return List.of();
    }
}
