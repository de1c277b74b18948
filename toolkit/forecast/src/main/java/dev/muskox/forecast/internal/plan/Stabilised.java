package dev.muskox.forecast.internal.plan;

import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.explain.Contributions;
import dev.muskox.forecast.internal.explain.Explainable;
import dev.muskox.forecast.internal.inputs.Rows;
import dev.muskox.forecast.internal.models.Asinh;
import dev.muskox.forecast.internal.models.PointerPredictor;
import dev.muskox.market.IssuedTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A predictor that learnt on a scale where calm and wild months look alike. */
record Stabilised(Predictor inner) implements PointerPredictor, Explainable {
    /** asinh is nearly linear within this many spreads. */
    private static final double LINEAR_RANGE = 2;

    /** No forecast is further from the level than this many spreads. */
    private static final double FURTHEST = 50;

    static Stabilised fit(Model model, Inputs inputs, double[] targets) {
        return new Stabilised(model.fit(
                transform(inputs),
                damp(targets, Rows.of(inputs).level(), Rows.of(inputs).spread())));
    }

    /** The rows on a scale whose level is 0 and whose spread is 1. */
    private static Inputs transform(Inputs inputs) {
        Rows rows = Rows.of(inputs);
        double[] zeros = new double[inputs.size()];
        double[] ones = new double[inputs.size()];
        Arrays.fill(ones, 1);
        List<Rows.Column> columns = rows.columns().stream()
                .map(column -> switch (column.scale()) {
                    case OWN -> column;
                    case TARGET_UNIT -> column.with(damp(column.values(), zeros, rows.spread()));
                    case TARGET_LEVEL -> column.with(damp(column.values(), rows.level(), rows.spread()));
                })
                .toList();
        return new Inputs(new Rows(
                rows.periods(),
                rows.indices(),
                columns,
                zeros,
                ones,
                damp(rows.weekEarlier(), rows.level(), rows.spread())));
    }

    private static double[] damp(double[] values, double[] level, double[] spread) {
        double[] damped = new double[values.length];
        Arrays.setAll(damped, row -> Asinh.of((values[row] - level[row]) / (LINEAR_RANGE * spread[row])));
        return damped;
    }

    @Override
    public double[] predict(Inputs inputs) {
        double[] damped = inner.predict(transform(inputs));
        return damped.length != inputs.size()
                ? damped
                : IntStream.range(0, damped.length)
                        .mapToDouble(row -> undamped(Rows.of(inputs), row, damped[row]))
                        .toArray();
    }

    private static double undamped(Rows rows, int row, double value) {
        return rows.level()[row]
                + rows.spread()[row] * Math.clamp(LINEAR_RANGE * Math.sinh(value), -FURTHEST, FURTHEST);
    }

    @Override
    public Optional<Contributions> explain(Inputs inputs) {
        return inner instanceof Explainable own
                ? own.explain(transform(inputs))
                        .map(damped -> damped.through((row, value) -> undamped(Rows.of(inputs), row, value)))
                : Optional.empty();
    }

    @Override
    public Optional<byte[]> state() {
        return inner.state();
    }

    @Override
    public List<Loss> losses() {
        return inner.losses();
    }

    @Override
    public Optional<IssuedTable> pointers() {
        return PointerPredictor.of(inner);
    }
}
