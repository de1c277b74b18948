package dev.muskox.forecast.internal;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.market.internal.Scaler;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What the learning models share. They learn the target's distance from its recent level, and see price-like features
 * relative to that level too, so that a fit carries over to prices it has never seen.
 */
public final class Learner {
    /** How a kind of model wants its numbers. */
    public enum Scaling {
        /** As they are, with NaN for missing. */
        NONE,
        /** Standardised and then damped by asinh, so that spikes do not rule the fit. Missing becomes the mean. */
        DAMPED
    }

    /** Predicts from columns prepared as the training columns were. */
    public interface Fitted extends AutoCloseable {
        double[] predict(double[][] columns);

        @Override
        default void close() {}
    }

    /** asinh is nearly linear within this many standard deviations. */
    private static final double LINEAR_RANGE = 2;

    private final List<String> names;
    private final Scaling scaling;
    private final Scaler columnScaler;
    private final Scaler targetScaler;

    private Learner(List<String> names, Scaling scaling, Scaler columnScaler, Scaler targetScaler) {
        this.names = names;
        this.scaling = scaling;
        this.columnScaler = columnScaler;
        this.targetScaler = targetScaler;
    }

    /** {@code train} gets one array for each feature, and the targets. */
    public static Predictor fit(
            Model model,
            Inputs inputs,
            double[] targets,
            Scaling scaling,
            BiFunction<double[][], double[], Fitted> train) {
        if (inputs.names().isEmpty()) {
            throw new MuskoxException("The model " + model.name()
                    + " has no features that vary over its training days. Add some, for example with standard().");
        }
        double[] distances = lessLevel(targets.clone(), inputs.level());
        Scaler targetScaler = Scaler.fit(distances);
        Scaler all = Scaler.fit(centred(inputs, inputs.names()));
        List<String> names = IntStream.range(0, inputs.names().size())
                .filter(column -> all.deviation(column) > 1e-9)
                .mapToObj(inputs.names()::get)
                .toList();
        if (names.isEmpty() || targetScaler.deviation(0) < 1e-9) {
            return test -> DoubleStream.of(test.level())
                    .map(level -> level + targetScaler.mean(0))
                    .toArray();
        }
        var learner = new Learner(names, scaling, Scaler.fit(centred(inputs, names)), targetScaler);
        Fitted fitted = train.apply(learner.columns(inputs), learner.scale(distances, targetScaler, 0));
        return new Predictor() {
            @Override
            public double[] predict(Inputs test) {
                return learner.restore(fitted.predict(learner.columns(test)), test.level());
            }

            @Override
            public void close() {
                fitted.close();
            }
        };
    }

    /** The columns as one array, row after row, as native libraries take them. */
    public static float[] rowMajor(double[][] columns) {
        int rows = columns[0].length;
        float[] matrix = new float[Math.multiplyExact(rows, columns.length)];
        for (int c = 0; c < columns.length; c++) {
            for (int row = 0; row < rows; row++) {
                matrix[row * columns.length + c] = (float) columns[c][row];
            }
        }
        return matrix;
    }

    private double[][] columns(Inputs inputs) {
        double[][] columns = centred(inputs, names);
        Arrays.setAll(columns, c -> scale(columns[c], columnScaler, c));
        return columns;
    }

    private double[] scale(double[] values, Scaler scaler, int column) {
        if (scaling == Scaling.DAMPED) {
            Arrays.setAll(values, row -> damp(scaler.standardise(column, values[row])));
        }
        return values;
    }

    private double[] restore(double[] predictions, double[] level) {
        Arrays.setAll(
                predictions,
                row -> level[row]
                        + (scaling == Scaling.DAMPED
                                ? targetScaler.restore(0, LINEAR_RANGE * Math.sinh(predictions[row] / LINEAR_RANGE))
                                : predictions[row]));
        return predictions;
    }

    private static double damp(double standardised) {
        double size = Math.abs(standardised) / LINEAR_RANGE;
        return Math.copySign(LINEAR_RANGE * Math.log(size + Math.sqrt(size * size + 1)), standardised);
    }

    private static double[][] centred(Inputs inputs, List<String> names) {
        double[] level = inputs.level();
        return names.stream()
                .map(name -> inputs.followsTarget(name) ? lessLevel(inputs.values(name), level) : inputs.values(name))
                .toArray(double[][]::new);
    }

    private static double[] lessLevel(double[] values, double[] level) {
        Arrays.setAll(values, row -> values[row] - level[row]);
        return values;
    }
}
