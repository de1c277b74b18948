package dev.muskox.forecast.internal.models;

import dev.muskox.forecast.Predictor;
import dev.muskox.market.IssuedTable;
import java.util.Optional;

/** A predictor whose features include numbers that point into a store. */
public interface PointerPredictor extends Predictor {
    /** The table of those numbers, for the store as it is now. */
    Optional<IssuedTable> pointers();

    static Optional<IssuedTable> of(Predictor predictor) {
        return predictor instanceof PointerPredictor own ? own.pointers() : Optional.empty();
    }
}
