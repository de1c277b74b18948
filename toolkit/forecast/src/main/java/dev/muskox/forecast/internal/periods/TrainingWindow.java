package dev.muskox.forecast.internal.periods;

import java.io.Serializable;

/** The run of periods that a fit may learn from, without its end, and the time at which it does. */
public record TrainingWindow(int first, int end, long fittedAt) implements Serializable {}
