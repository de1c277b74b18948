package dev.muskox.forecast.internal.run;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.explain.Contributions;
import dev.muskox.forecast.internal.inputs.Rows;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** A model's predictor, on the rows that a frame gives. */
public record RowPredictor(
        Predictor predictor,
        Function<Rows, double[]> forecasts,
        Function<Rows, Optional<Contributions>> ownExplanation) {
    /** Refuses what no later step could use. */
    public double[] predict(String model, Rows rows) {
        Cancellation.check();
        double[] values = rows.indices().length == 0 ? new double[0] : forecasts.apply(rows);
        if (values.length != rows.indices().length || DoubleStream.of(values).anyMatch(Double::isInfinite)) {
            throw new MuskoxException("The model " + model + " must return " + rows.indices().length
                    + " forecasts, one for each row, and none infinite.");
        }
        return values;
    }
}
