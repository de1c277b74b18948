package dev.muskox.forecast;

import java.util.Set;

/** One fit: the slots that it learns from, and the slots that it then forecasts. */
final class Fold {
    final int[] training;
    final int[] test;
    /** Features to leave out, by name. */
    final Set<String> without;

    Fold(int[] training, int[] test, Set<String> without) {
        this.training = training;
        this.test = test;
        this.without = without;
    }
}
