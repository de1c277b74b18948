package dev.muskox.forecast.internal.models;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import smile.data.DataFrame;
import smile.math.MathEx;
import smile.regression.DataFrameRegression;

/**
 * What a user's lambda fitted. A file holds no code, so it is saved as its training rows, and fitted again on loading.
 * Smile's linear models and trees are copied instead, which also gives them exact explanations.
 */
public record UserFit(@JsonValue Saved saved, Learner.@Nullable Fitted model) implements Learner.Fitted {
    private static final int CHECKED_ROWS = 50;

    /** Fits on one array for each feature. */
    public interface Trainer extends Serializable {
        Learner.Fitted train(double[][] columns, double[] targets);
    }

    /** {@code check} has the fit's forecasts of some training rows. */
    @SuppressWarnings("ArrayRecordComponent")
    record Saved(double[][] columns, double[] targets, double[] check) {}

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static UserFit loaded(Saved saved) {
        return new UserFit(saved, null);
    }

    public static Learner.Fitted onArrays(
            BiFunction<double[][], double[], ToDoubleFunction<double[]>> fit, double[][] columns, double[] targets) {
        ToDoubleFunction<double[]> model = fit.apply(MathEx.transpose(columns), targets.clone());
        return later -> Stream.of(MathEx.transpose(later))
                .mapToDouble(row -> {
                    Cancellation.check();
                    return model.applyAsDouble(row);
                })
                .toArray();
    }

    public static Learner.Fitted onDataFrame(
            Function<DataFrame, DataFrameRegression> fit, double[][] columns, double[] targets) {
        DataFrameRegression model = fit.apply(
                SmileBridge.frame(Stream.of(columns).map(double[]::clone).toArray(double[][]::new), targets.clone()));
        Learner.Fitted own = later -> model.predict(SmileBridge.frame(later, new double[later[0].length]));
        // A copy takes every column as it is, but a formula may drop or transform some.
        List<String> plain =
                IntStream.range(0, columns.length).mapToObj(c -> "x" + c).toList();
        return SmileFits.copy(model)
                .filter(copy -> List.of(model.schema().names()).equals(plain)
                        && agree(check(copy, columns), check(own, columns)))
                .orElse(own);
    }

    public static Learner.Fitted train(String name, Trainer trainer, double[][] columns, double[] targets) {
        SmileBridge.loadBlas();
        // Smile keeps a generator for each thread.
        MathEx.setSeed(0);
        try {
            Learner.Fitted model = trainer.train(columns, targets);
            return model instanceof LinearFit || model instanceof Trees
                    ? model
                    : new UserFit(new Saved(columns, targets, check(model, columns)), model);
        } catch (RuntimeException | OutOfMemoryError e) {
            Cancellation.check();
            throw new MuskoxException(
                    "The fit of " + name + " failed on " + Text.count(targets.length, "row") + " and "
                            + Text.count(columns.length, "column") + ": " + e
                            + (e instanceof OutOfMemoryError ? ". Give it fewer rows with mostRows(count)." : ""),
                    e);
        }
    }

    public static Learner<?> restore(String name, Trainer trainer, byte[] state) {
        JsonNode kind = States.tree(state).path("fitted");
        Learner<?> learner = Learner.restore(
                state, kind.has("roots") ? Trees.class : kind.has("weights") ? LinearFit.class : UserFit.class);
        if (!(learner.fitted() instanceof UserFit old)) {
            return learner;
        }
        Learner.Fitted again = train(name, trainer, old.saved.columns(), old.saved.targets());
        if (!agree(old.saved.check(), check(again, old.saved.columns()))) {
            throw new MuskoxException(
                    "Fitted again on its saved rows, " + name
                            + " gives other forecasts than when it was saved. Pass the same lambda, with a fixed seed for any randomness.");
        }
        return learner.with(again);
    }

    private static double[] check(Learner.Fitted model, double[][] columns) {
        int[] rows = IntStream.range(0, CHECKED_ROWS)
                .map(i -> (int) ((long) i * columns[0].length / CHECKED_ROWS))
                .toArray();
        return model.predict(
                Stream.of(columns).map(column -> ArrayMath.take(column, rows)).toArray(double[][]::new));
    }

    private static boolean agree(double[] some, double[] others) {
        return IntStream.range(0, some.length).allMatch(i -> Math.abs(some[i] - others[i]) < 1e-6);
    }

    @Override
    public double[] predict(double[][] columns) {
        return Objects.requireNonNull(model).predict(columns);
    }
}
