package dev.muskox.forecast;

import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.forecast.internal.plan.ModelTree;
import java.time.LocalDate;

/** The winner of a search. It remembers its last validation day, so that it is never scored on the days that chose it. */
final class Tuned extends Wrapper<ModelTree> implements Forecaster {
    private final Forecaster chosen;
    private final LocalDate lastValidationDay;

    Tuned(Forecaster chosen, LocalDate lastValidationDay) {
        this.chosen = chosen;
        this.lastValidationDay = lastValidationDay;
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
    protected ModelTree unwrap() {
        return new ModelTree.Winner(ModelTree.of(chosen), lastValidationDay);
    }

    @Override
    public String toString() {
        return chosen + ", tuned up to " + lastValidationDay;
    }
}
