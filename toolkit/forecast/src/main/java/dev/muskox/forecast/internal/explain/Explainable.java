package dev.muskox.forecast.internal.explain;

import dev.muskox.forecast.Inputs;
import java.util.Optional;

/** A predictor that can split its forecasts better or faster than {@link BlackBox} can from outside. */
public interface Explainable {
    Optional<Contributions> explain(Inputs inputs);
}
