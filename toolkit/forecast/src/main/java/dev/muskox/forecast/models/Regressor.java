package dev.muskox.forecast.models;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.forecast.internal.models.UserFit;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import smile.data.DataFrame;
import smile.regression.DataFrameRegression;

/**
 * Any regressor of Smile's as a model. Its inputs and its target come standardised, with spikes damped by asinh and missing
 * values replaced by the mean; the target and its lags are measured from the last week's mean. Forecasts are converted back.
 *
 * {@snippet :
 * regressor("svr", (x, y) -> smile.regression.SVM.fit(x, y, new smile.math.kernel.GaussianKernel(12), new smile.regression.SVM.Options(0.1, 3)));
 * regressor("ols", table -> smile.regression.OLS.fit(smile.data.formula.Formula.lhs("y"), table));
 * }
 */
public final class Regressor implements Model {
    /** Smile's kernel methods take arrays. Their memory grows with the square of the rows, and their time faster still. */
    private static final int MOST_ARRAY_ROWS = 4000;

    /** Fits on a row of x for each y. Smile's {@code Regression<double[]>} is such a function. */
    @FunctionalInterface
    public interface OnArrays extends Serializable {
        ToDoubleFunction<double[]> fit(double[][] x, double[] y);
    }

    /** Fits on a table with the target {@code y} and the inputs {@code x0}, {@code x1} and so on. */
    @FunctionalInterface
    public interface OnDataFrame extends Serializable {
        DataFrameRegression fit(DataFrame table);
    }

    private final String name;
    private final UserFit.Trainer trainer;
    private final int mostRows;

    private Regressor(String name, UserFit.Trainer trainer, int mostRows) {
        if (name.isBlank()) {
            throw new MuskoxException("A regressor needs a name, such as \"svr\".");
        }
        this.name = name;
        this.trainer = trainer;
        this.mostRows = Settings.atLeast(2, mostRows, "number of rows");
    }

    public Regressor(String name, OnArrays fit) {
        this(name, (columns, targets) -> UserFit.onArrays(fit::fit, columns, targets), MOST_ARRAY_ROWS);
    }

    public Regressor(String name, OnDataFrame fit) {
        this(name, (columns, targets) -> UserFit.onDataFrame(fit::fit, columns, targets), Integer.MAX_VALUE);
    }

    /** A longer window is sampled down to this many rows, more of them recent. A fit on arrays starts with 4,000, and one on a table has no limit. */
    public Regressor mostRows(int count) {
        return new Regressor(name, trainer, count);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return Learner.fit(this, inputs, targets, Learner.Scaling.DAMPED, (columns, scaled) -> {
            int[] rows = sample(scaled.length);
            return UserFit.train(
                    name,
                    trainer,
                    Stream.of(columns)
                            .map(column -> ArrayMath.take(column, rows))
                            .toArray(double[][]::new),
                    ArrayMath.take(scaled, rows));
        });
    }

    /** Drawn without replacement, with odds that rise in a line from the oldest row to the newest (Efraimidis and Spirakis, 2006). */
    private int[] sample(int size) {
        var random = new SplittableRandom(0);
        double[] keys = IntStream.range(0, size)
                .mapToDouble(row -> random.nextExponential() / (row + 1))
                .toArray();
        return IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> keys[row]))
                .limit(mostRows)
                .mapToInt(row -> row)
                .sorted()
                .toArray();
    }

    @Override
    public Predictor restore(byte[] state) {
        return UserFit.restore(name, trainer, state);
    }

    @Override
    public List<String> notes() {
        return mostRows == Integer.MAX_VALUE
                ? List.of()
                : List.of(name + " learns from at most " + Text.count(mostRows, "row")
                        + " of each window, more of them recent. mostRows(count) changes that.");
    }

    @Override
    public String toString() {
        return "regressor " + name + (mostRows == Integer.MAX_VALUE ? "" : " on up to " + Text.count(mostRows, "row"));
    }
}
