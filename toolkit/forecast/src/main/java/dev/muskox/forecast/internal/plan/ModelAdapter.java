package dev.muskox.forecast.internal.plan;

import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.explain.Explainable;
import dev.muskox.forecast.internal.inputs.Rows;
import dev.muskox.forecast.internal.run.RowModel;
import dev.muskox.forecast.internal.run.RowPredictor;
import java.util.Optional;

/** Lets a run fit a model. It holds no lambda, so that it can be sent to another process. */
public record ModelAdapter(String name, Model base, boolean stabilised) implements RowModel {
    static ModelAdapter of(Model model) {
        Variant variant = Variant.of(model);
        return new ModelAdapter(model.name(), variant.base(), variant.isStabilised());
    }

    @Override
    public RowPredictor fit(Rows rows, double[] targets) {
        return onRows(ByTheHour.fit(stabilised ? base.stabilised() : base, rows, targets));
    }

    public static RowPredictor onRows(Predictor predictor) {
        return new RowPredictor(
                predictor,
                rows -> predictor.predict(new Inputs(rows)),
                rows -> predictor instanceof Explainable own ? own.explain(new Inputs(rows)) : Optional.empty());
    }
}
