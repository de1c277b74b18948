package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import java.time.LocalDate;

/** The winner of a search. It remembers its last validation day, so that it is never scored on the days that chose it. */
record Tuned(Forecaster chosen, LocalDate lastValidationDay) implements Forecaster {
    void requireUnseen(LocalDate firstTestDay) {
        if (!firstTestDay.isAfter(lastValidationDay)) {
            throw new MuskoxException(name() + " was tuned on days up to " + lastValidationDay + ", so a test from "
                    + firstTestDay + " would flatter it. Start on " + lastValidationDay.plusDays(1) + " or later.");
        }
    }

    @Override
    public String name() {
        return chosen.name();
    }

    @Override
    public Forecaster named(String name) {
        return new Tuned(chosen.named(name), lastValidationDay);
    }

    @Override
    public String toString() {
        return chosen + ", tuned up to " + lastValidationDay;
    }
}
