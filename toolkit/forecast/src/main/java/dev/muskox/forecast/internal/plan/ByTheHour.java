package dev.muskox.forecast.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.explain.Contributions;
import dev.muskox.forecast.internal.explain.Explainable;
import dev.muskox.forecast.internal.inputs.Hours;
import dev.muskox.forecast.internal.inputs.Rows;
import dev.muskox.forecast.internal.models.HourShape;
import dev.muskox.forecast.internal.models.HourlyModel;
import dev.muskox.forecast.internal.models.States;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A predictor of quarter-hours or the like: one of hourly means, and the shape within the hour. */
public record ByTheHour(Predictor hourly, HourShape shape) implements Predictor, Explainable {
    private static final byte[] OPENING = "{\"withinHour\":".getBytes(UTF_8);

    /** As it is saved. */
    record State(HourShape withinHour, JsonNode hourly) {}

    /** The model as it is, unless it learns hourly means and the rows are shorter. */
    static Predictor fit(Model model, Rows rows, double[] targets) {
        if (!(Variant.of(model).base() instanceof HourlyModel) || !Hours.divide(rows.periods())) {
            return model.fit(new Inputs(rows), targets);
        }
        var hours = new Hours(rows);
        return new ByTheHour(model.fit(new Inputs(hours.means()), hours.means(targets)), HourShape.fit(rows, targets));
    }

    public static Predictor restore(Model model, byte[] state) {
        if (!(Variant.of(model).base() instanceof HourlyModel) || Arrays.mismatch(OPENING, state) != OPENING.length) {
            return model.restore(state);
        }
        State both = States.read(state, State.class);
        return new ByTheHour(model.restore(States.write(both.hourly())), both.withinHour());
    }

    @Override
    public double[] predict(Inputs inputs) {
        var hours = new Hours(Rows.of(inputs));
        double[] means = hourly.predict(new Inputs(hours.means()));
        double[] values = hours.repeated(means);
        double[] deviations = shape.deviations(Rows.of(inputs), hours, means);
        Arrays.setAll(values, row -> values[row] + deviations[row]);
        return values;
    }

    @Override
    public Optional<Contributions> explain(Inputs inputs) {
        var hours = new Hours(Rows.of(inputs));
        var means = new Inputs(hours.means());
        return (hourly instanceof Explainable own ? own.explain(means) : Optional.<Contributions>empty()).map(parts -> {
            Map<String, double[]> byFeature = new LinkedHashMap<>();
            parts.byFeature().forEach((name, values) -> byFeature.put(name, hours.repeated(values)));
            return new Contributions(hours.repeated(parts.baseline()), byFeature, parts.method())
                    .plus("within_the_hour", shape.deviations(Rows.of(inputs), hours, hourly.predict(means)));
        });
    }

    @Override
    public Optional<byte[]> state() {
        return hourly.state().map(inner -> States.write(new State(shape, States.read(inner, JsonNode.class))));
    }

    @Override
    public List<Loss> losses() {
        return hourly.losses();
    }
}
