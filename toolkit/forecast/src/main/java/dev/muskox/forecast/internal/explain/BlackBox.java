package dev.muskox.forecast.internal.explain;

import dev.muskox.forecast.internal.inputs.Feature;
import dev.muskox.forecast.internal.inputs.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Explains any model, by giving it typical values in place of real ones. */
public final class BlackBox {
    /** The input that every model gets beside its features. */
    public static final String WEEK_EARLIER = "week_earlier";

    private BlackBox() {}

    /** {@code typical} has the means in training, measured from the level for what follows the target. Without one, a feature goes missing. */
    public static Contributions explain(Rows rows, Map<String, Double> typical, Function<Rows, double[]> model) {
        List<String> all = Stream.concat(rows.columns().stream().map(Rows.Column::name), Stream.of(WEEK_EARLIER))
                .distinct()
                .toList();
        double[] forecasts = model.apply(rows);
        double[] baseline = model.apply(replacing(rows, typical, _ -> true));
        List<String> used = all.stream()
                .filter(name -> !Arrays.equals(forecasts, model.apply(replacing(rows, typical, name::equals)))
                        || !Arrays.equals(
                                baseline, model.apply(replacing(rows, typical, other -> !other.equals(name)))))
                .toList();
        return SampledShapley.of(
                used,
                used.size() <= 1,
                sets -> sets.stream()
                        .map(real -> model.apply(
                                replacing(rows, typical, name -> used.contains(name) && !real.get(used.indexOf(name)))))
                        .toArray(double[][]::new));
    }

    private static Rows replacing(Rows rows, Map<String, Double> typical, Predicate<String> replaced) {
        List<Rows.Column> columns = rows.columns().stream()
                .map(column -> !replaced.test(column.name())
                        ? column
                        : column.with(DoubleStream.of(rows.level())
                                .map(level -> typical.getOrDefault(column.name(), Double.NaN)
                                        + (column.scale() == Feature.Scale.TARGET_LEVEL ? level : 0))
                                .toArray()))
                .toList();
        return new Rows(
                rows.periods(),
                rows.indices(),
                columns,
                rows.level(),
                rows.spread(),
                replaced.test(WEEK_EARLIER) ? rows.level() : rows.weekEarlier());
    }
}
