package dev.muskox.forecast.internal.models;

import dev.muskox.forecast.Loss;
import java.util.List;

/** What any learner's fit can tell about itself. */
public interface Fit {
    /** Whether the forecast is a sum of one term for each input. */
    default boolean additive() {
        return false;
    }

    default List<Loss> losses() {
        return List.of();
    }
}
