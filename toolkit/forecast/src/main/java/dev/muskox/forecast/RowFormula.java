package dev.muskox.forecast;

import dev.muskox.market.TimeRow;
import java.io.Serializable;
import java.util.function.ToDoubleFunction;

/** The lambda of {@link Features#derive}. Several threads may call it at once, and the same row must give the same value. */
@FunctionalInterface
public interface RowFormula extends ToDoubleFunction<TimeRow>, Serializable {}
