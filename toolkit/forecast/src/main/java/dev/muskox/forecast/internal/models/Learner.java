package dev.muskox.forecast.internal.models;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.explain.Contributions;
import dev.muskox.forecast.internal.explain.Explainable;
import dev.muskox.forecast.internal.explain.SampledShapley;
import dev.muskox.forecast.internal.inputs.ImpliedFeatures;
import dev.muskox.market.internal.numbers.Scaler;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the learning models share. They learn the target's distance from its recent level, or from the value that the day's forecasts imply,
 * and see price-like features relative to that too, so that a fit carries over to prices it has never seen.
 *
 * @param fitted null if there was nothing to learn
 */
public record Learner<F extends Learner.Fitted>(
        List<String> names,
        Scaling scaling,
        Scaler columnScaler,
        Scaler targetScaler,
        @Nullable F fitted) implements Predictor, Explainable {
    /** How a kind of model wants its numbers. */
    public enum Scaling {
        /** As they are, with NaN for missing. */
        NONE,
        /** Standardised and then damped by asinh, so that spikes do not rule the fit. Missing becomes the mean. */
        DAMPED
    }

    /** A record that predicts from columns prepared as the training columns were. */
    public interface Fitted extends Fit {
        double[] predict(double[][] columns);
    }

    /** asinh is nearly linear within this many standard deviations. */
    private static final double LINEAR_RANGE = 2;

    /** {@code train} gets one array for each feature, and the targets. */
    public static <F extends Fitted> Learner<F> fit(
            Model model, Inputs inputs, double[] targets, Scaling scaling, BiFunction<double[][], double[], F> train) {
        if (inputs.names().isEmpty()) {
            throw new MuskoxException("The model " + model.name()
                    + " has no features that vary over its training days. Add some, for example with standard().");
        }
        Learner<F> scales = scales(inputs, targets, scaling);
        return scales.names.isEmpty() || scales.targetScaler.deviation(0) < 1e-9
                ? scales
                : scales.with(train.apply(scales.columns(inputs), scales.targets(inputs, targets)));
    }

    /** The scales alone, for a model that needs more than columns. */
    public static <F extends Fitted> Learner<F> scales(Inputs inputs, double[] targets, Scaling scaling) {
        Scaler all = Scaler.fit(centred(inputs, inputs.names()));
        int[] varying = IntStream.range(0, inputs.names().size())
                .filter(column -> all.deviation(column) > 1e-9)
                .toArray();
        return new Learner<>(
                IntStream.of(varying).mapToObj(inputs.names()::get).toList(),
                scaling,
                all.select(varying),
                Scaler.fit(lessLevel(targets.clone(), start(inputs))),
                null);
    }

    public static Learner<?> restore(byte[] state, Class<? extends Fitted> type) {
        ObjectNode tree = type == Trees.class ? States.tree(state) : null;
        if (tree != null && tree.get("fitted") instanceof ObjectNode trees && !trees.has("counts")) {
            trees.putArray("counts");
            return States.read(States.write(tree), Learner.class, type);
        }
        return States.read(state, Learner.class, type);
    }

    public <G extends Fitted> Learner<G> with(@Nullable G other) {
        return new Learner<>(names, scaling, columnScaler, targetScaler, other);
    }

    @Override
    public double[] predict(Inputs inputs) {
        return fitted == null
                ? DoubleStream.of(start(inputs))
                        .map(level -> level + targetScaler.mean(0))
                        .toArray()
                : unscale(inputs, fitted.predict(columns(inputs)));
    }

    @Override
    public Optional<Contributions> explain(Inputs inputs) {
        if (fitted == null) {
            return Optional.of(new Contributions(predict(inputs), Map.of(), Contributions.Method.EXACT));
        }
        double[][] columns = columns(inputs);
        Contributions own = fitted instanceof Trees trees && trees.counts().length > 0
                ? TreeShap.of(trees, names, columns)
                : sampled(fitted, columns);
        Contributions all =
                (scaling == Scaling.DAMPED ? own.through((_, value) -> undamped(value)) : own).plus(inputs.level());
        return Optional.of(implied(inputs)
                .map(name -> all.plus(name, lessLevel(start(inputs), inputs.level())))
                .orElse(all));
    }

    private Contributions sampled(F fit, double[][] columns) {
        int rows = columns[0].length;
        double[] means = scaling == Scaling.DAMPED ? new double[columns.length] : columnScaler.means();
        int[] owners = IntStream.range(0, columns.length).toArray();
        return SampledShapley.of(names, fit.additive(), real -> {
            double[] all = fit.predict(SampledShapley.stacked(columns, means, owners, real));
            return IntStream.range(0, real.size())
                    .mapToObj(set -> Arrays.copyOfRange(all, set * rows, (set + 1) * rows))
                    .toArray(double[][]::new);
        });
    }

    @Override
    public Optional<byte[]> state() {
        return Optional.of(States.write(this));
    }

    @Override
    public List<Loss> losses() {
        return fitted == null ? List.of() : fitted.losses();
    }

    /** The columns as one array, row after row, as native libraries take them. */
    public static float[] rowMajor(double[]... columns) {
        int rows = columns.length == 0 ? 0 : columns[0].length;
        float[] matrix = new float[Math.multiplyExact(rows, columns.length)];
        for (int c = 0; c < columns.length; c++) {
            for (int row = 0; row < rows; row++) {
                matrix[row * columns.length + c] = (float) columns[c][row];
            }
        }
        return matrix;
    }

    public double[][] columns(Inputs inputs) {
        double[][] columns = centred(inputs, names);
        Arrays.setAll(columns, c -> scale(columns[c], columnScaler, c));
        return columns;
    }

    public double[] targets(Inputs inputs, double[] targets) {
        return scale(lessLevel(targets.clone(), start(inputs)), targetScaler, 0);
    }

    /** Undoes {@link #targets}, in place. */
    public double[] unscale(Inputs inputs, double[] predictions) {
        double[] level = start(inputs);
        Arrays.setAll(
                predictions,
                row -> level[row] + (scaling == Scaling.DAMPED ? undamped(predictions[row]) : predictions[row]));
        return predictions;
    }

    private double undamped(double value) {
        return targetScaler.restore(0, LINEAR_RANGE * Math.sinh(value / LINEAR_RANGE));
    }

    private double[] scale(double[] values, Scaler scaler, int column) {
        if (scaling == Scaling.DAMPED) {
            Arrays.setAll(
                    values, row -> LINEAR_RANGE * Asinh.of(scaler.standardise(column, values[row]) / LINEAR_RANGE));
        }
        return values;
    }

    private static Optional<String> implied(Inputs inputs) {
        return inputs.names().stream()
                .filter(name -> name.endsWith(ImpliedFeatures.SUFFIX) && inputs.followsTarget(name))
                .findFirst();
    }

    /** What the forecasts of load and generation imply, where there is such a feature, and else the recent level. */
    private static double[] start(Inputs inputs) {
        double[] start = inputs.level();
        implied(inputs)
                .map(inputs::values)
                .ifPresent(values -> Arrays.setAll(start, row -> Double.isNaN(values[row]) ? start[row] : values[row]));
        return start;
    }

    private static double[][] centred(Inputs inputs, List<String> names) {
        String implied = implied(inputs).orElse("");
        double[] level = start(inputs);
        return names.stream()
                .map(name -> inputs.followsTarget(name)
                        ? lessLevel(inputs.values(name), name.equals(implied) ? inputs.level() : level)
                        : inputs.values(name))
                .toArray(double[][]::new);
    }

    private static double[] lessLevel(double[] values, double[] level) {
        Arrays.setAll(values, row -> values[row] - level[row]);
        return values;
    }
}
