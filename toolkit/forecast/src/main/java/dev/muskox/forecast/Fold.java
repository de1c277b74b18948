package dev.muskox.forecast;

import java.io.Serializable;

/** One fit: the run of slots that it learns from, and the run that it then forecasts. Ends are excluded. */
record Fold(int firstTraining, int endTraining, int firstTest, int endTest) implements Serializable {}
