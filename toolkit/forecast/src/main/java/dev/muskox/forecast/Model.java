package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.internal.plan.Variant;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A way to learn a forecast. Your own needs only {@link #name} and {@link #fit}. A backtest may fit one model on several
 * threads at once, so keep no state in it. The same inputs must give the same forecasts: take any randomness from a seed.
 * For Spark, its fields must be serializable.
 *
 * {@snippet :
 * class LastWeeksMean implements Model {
 *     public String name() { return "level"; }
 *     public Predictor fit(Inputs inputs, double[] targets) { return Inputs::level; }
 * }
 * }
 */
public non-sealed interface Model extends Forecaster, Serializable {
    /** There is one target for each row, and none is missing. */
    Predictor fit(Inputs inputs, double[] targets);

    /** The fewest days of history that a fit needs. */
    default int minimumDays() {
        return 14;
    }

    /** The window and the refit interval, where a backtest sets none. */
    default Schedule preferredSchedule() {
        return Schedule.DEFAULT;
    }

    /** The features that the model wants, given the user's. */
    default Features adapt(Features given) {
        return given;
    }

    /** Text that differs whenever the settings do. A backtest that was killed resumes only for models that have one. */
    default Optional<String> fingerprint() {
        return Optional.empty();
    }

    /** Sentences for each result, such as the device that was used. Asked before any fit. */
    default List<String> notes() {
        return List.of();
    }

    /** Makes a predictor again from its {@link Predictor#state}. */
    default Predictor restore(byte[] state) {
        throw new MuskoxException("The model " + name() + " cannot be loaded, because it has no restore(byte[]).");
    }

    @Override
    default Model named(String name) {
        return Variant.of(this).named(name);
    }

    /** The same model with its own window or refit interval, for example as one member of an ensemble. */
    default Model scheduled(Schedule schedule) {
        return Variant.of(this).scheduled(schedule);
    }

    /** The same model with changed features, for example {@code boosted().using(Features::strict)}. */
    default Model using(UnaryOperator<Features> change) {
        return Variant.of(this).using(change);
    }

    /** The same model on prices measured from their recent level, in units of their recent spread, and damped by asinh. */
    default Model stabilised() {
        return Variant.of(this).stabilised();
    }
}
