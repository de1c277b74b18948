package dev.muskox.forecast.internal.models;

import dev.muskox.core.MuskoxException;

/** Range checks for the settings of models. NaN passes none of them. */
public final class Settings {
    private Settings() {}

    public static int atLeast(int least, int value, String name) {
        if (value < least) {
            throw new MuskoxException("The " + name + " must be at least " + least + ", not " + value + ".");
        }
        return value;
    }

    public static double positive(double value, String name) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new MuskoxException("The " + name + " must be above 0, not " + value + ".");
        }
        return value;
    }

    public static double rate(double value) {
        if (!(value > 0 && value <= 1)) {
            throw new MuskoxException("The learning rate must be above 0 and at most 1, not " + value + ".");
        }
        return value;
    }
}
