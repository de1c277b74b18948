package dev.muskox.weather.internal.energy;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/** A feature's input variables, and its function for the period between two times. */
public record Formula(List<String> inputs, BiFunction<Long, Long, AtPoint> during) {
    /** Takes the inputs at one grid point. */
    public interface AtPoint {
        double apply(double[] inputs, double latitude, double longitude);
    }

    public static Formula of(List<String> inputs, ToDoubleFunction<double[]> function) {
        return new Formula(inputs, (_, _) -> (values, _, _) -> function.applyAsDouble(values));
    }
}
