package dev.muskox.forecast.internal.inputs;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.market.TimeRow;
import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A feature that the user's lambda computes from other features. It has no other way to values, so it sees only what was known.
 *
 * @param reads what the lambda asks for, each under the name that it uses
 * @param examples some of its results. A saved model holds no code, and tells by these whether it is given the same lambda again
 */
public record Derived(String name, List<FeatureList.Entry> reads, List<Example> examples, Lambda lambda)
        implements Serializable {
    static final String KIND = "derived";

    /** The time is in seconds since 1970, and there is an input for each read. */
    public record Example(long time, List<Double> inputs, double result) implements Serializable {}

    /** Empty once it has been through a file. */
    public record Lambda(@Nullable ToDoubleFunction<TimeRow> code) implements Serializable {
        @JsonValue
        String saved() {
            return "lambda";
        }

        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        static Lambda loaded(String placeholder) {
            return new Lambda(null);
        }
    }

    /** One period, as the lambda sees it. */
    record Row(ToDoubleFunction<String> values, long start, ZoneId clock) implements TimeRow {
        @Override
        public double get(String column) {
            return values.applyAsDouble(column);
        }

        @Override
        public ZonedDateTime time() {
            return Instant.ofEpochSecond(start).atZone(clock);
        }
    }

    /** No model could use an infinite value, such as a ratio to 0, so it counts as missing. */
    static double evaluate(String name, ToDoubleFunction<TimeRow> code, Row row) {
        try {
            double value = code.applyAsDouble(row);
            return Double.isFinite(value) ? value : Double.NaN;
        } catch (RuntimeException e) {
            Cancellation.check();
            throw new MuskoxException(
                    "Cannot derive " + Text.quote(name)
                            + (e instanceof MuskoxException
                                    ? ". " + e.getMessage()
                                    : " for " + row.time().toOffsetDateTime() + ": " + e),
                    e);
        }
    }

    /** Empty if it reads weather that has been left out since. {@code earlier} has the features derived before it. */
    Optional<Feature> feature(Recipes recipes, Map<String, Feature> earlier) {
        List<Feature> inputs = reads.stream()
                .flatMap(read -> Reads.feature(read, recipes, earlier).stream())
                .toList();
        return inputs.size() < reads.size()
                ? Optional.empty()
                : Optional.of(new Feature(
                        name,
                        null,
                        Feature.Scale.OWN,
                        new Feature.Recipe(KIND, 0, ""),
                        periods -> compute(inputs, periods),
                        inputs));
    }

    private double[] compute(List<Feature> inputs, Periods periods) {
        ToDoubleFunction<TimeRow> code = lambda.code();
        if (code == null) {
            throw new MuskoxException("The model needs the lambda of its feature " + Text.quote(name)
                    + ", since a file holds no code. Pass it again in Java: loadModel(file).derive(" + Text.quote(name)
                    + ", r -> ...).");
        }
        List<double[]> columns =
                inputs.stream().map(input -> input.compute().apply(periods)).toList();
        List<String> names = readNames();
        return periods.column(_ -> {
            Cancellation.check();
            return row -> evaluate(
                    name,
                    code,
                    new Row(read -> columns.get(index(names, read))[row], periods.start(row), periods.days.zone()));
        });
    }

    List<String> readNames() {
        return reads.stream().map(FeatureList.Entry::name).toList();
    }

    private static int index(List<String> names, String read) {
        int index = names.indexOf(read);
        if (index < 0) {
            throw new MuskoxException(
                    "Its lambda reads " + Text.quote(read)
                            + " now, but did in no period of the table that it was defined on. Read every input at the top of the lambda, before any condition.");
        }
        return index;
    }

    /** With this lambda in place of its own, if that gives the same results. */
    Optional<Derived> given(ToDoubleFunction<TimeRow> code, ZoneId clock) {
        List<String> names = readNames();
        try {
            for (Example example : examples) {
                double result = evaluate(
                        name, code, new Row(read -> example.inputs().get(index(names, read)), example.time(), clock));
                if (Double.isNaN(result) != Double.isNaN(example.result())
                        || Math.abs(result - example.result()) > 1e-9 * Math.abs(result) + 1e-12) {
                    return Optional.empty();
                }
            }
        } catch (MuskoxException e) {
            Cancellation.check();
            return Optional.empty();
        }
        return Optional.of(new Derived(name, reads, examples, new Lambda(code)));
    }
}
