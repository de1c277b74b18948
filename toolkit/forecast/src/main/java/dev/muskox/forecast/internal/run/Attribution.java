package dev.muskox.forecast.internal.run;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.forecast.internal.explain.BlackBox;
import dev.muskox.forecast.internal.explain.Contributions;
import dev.muskox.forecast.internal.inputs.Feature;
import dev.muskox.forecast.internal.inputs.Rows;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** One issue's forecast as a baseline and each feature's contribution. Ensembles weight these as they weight forecasts. */
public final class Attribution {
    /** Like each contribution, it has a value for each of the forecast's periods. */
    public final double[] baseline;

    public final Map<String, double[]> byFeature = new LinkedHashMap<>();
    public final Map<String, String> groups = new HashMap<>();

    /** The names of the models, by how their contributions were found. */
    public final Map<Contributions.Method, Set<String>> methods = new EnumMap<>(Contributions.Method.class);

    private final String target;
    private final int firstRow;

    /** One delivery day's fit, and the rows that each of its models was given. */
    public record Day(Fitted fitted, List<Rows> inputs) {}

    /** One model's share in each period, and its contributions. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Share(Fitted.Single model, Rows rows, Contributions parts, double[] weights) {}

    /** The periods are {@code count} rows from {@code firstRow} on. Those of no day stay 0. */
    public Attribution(String target, int firstRow, int count, List<Day> days) {
        this.target = target;
        this.firstRow = firstRow;
        baseline = new double[count];
        try (var progress = new Progress(
                "Explaining",
                days.stream().mapToLong(day -> day.inputs().size()).sum())) {
            days.forEach(day ->
                    shares(day.fitted(), day.inputs().iterator(), progress).forEach(this::add));
        }
    }

    private List<Share> shares(Fitted fitted, Iterator<Rows> inputs, Progress progress) {
        return switch (fitted) {
            case Fitted.Single single -> {
                Rows rows = inputs.next();
                progress.advance(1);
                yield rows.indices().length == 0 ? List.of() : List.of(share(single, rows));
            }
            case Fitted.Blend blend -> {
                List<List<Share>> members = blend.parts().stream()
                        .map(part -> shares(part, inputs, progress))
                        .toList();
                for (int period = 0; period < baseline.length; period++) {
                    weigh(members, blend.weights(), period);
                }
                yield members.stream().flatMap(List::stream).toList();
            }
        };
    }

    private Share share(Fitted.Single model, Rows rows) {
        RowPredictor predictor = model.predictor();
        double[] forecasts = predictor.predict(model.name(), rows);
        Contributions parts = predictor
                .ownExplanation()
                .apply(rows)
                .orElseGet(() ->
                        BlackBox.explain(rows, model.typical(), changed -> predictor.predict(model.name(), changed)));
        double[] weights = new double[baseline.length];
        for (int i = 0; i < forecasts.length; i++) {
            if (!Double.isNaN(forecasts[i]) && !Double.isFinite(parts.total(i))) {
                throw new MuskoxException(
                        "The model " + model.name()
                                + " cannot be explained: it gives no forecast when typical values stand in for its inputs. If it was saved by 0.1.0, fit it again.");
            }
            weights[rows.indices()[i] - firstRow] = Double.isNaN(forecasts[i]) ? 0 : 1;
        }
        return new Share(model, rows, parts, weights);
    }

    /** Members without a forecast for the period leave their weight to the others. */
    private static void weigh(List<List<Share>> members, double[] weights, int period) {
        double total = IntStream.range(0, weights.length)
                .filter(m -> members.get(m).stream().anyMatch(share -> share.weights()[period] > 0))
                .mapToDouble(m -> weights[m])
                .sum();
        for (int m = 0; m < weights.length && total > 0; m++) {
            for (Share share : members.get(m)) {
                share.weights()[period] *= weights[m] / total;
            }
        }
    }

    private void add(Share share) {
        methods.computeIfAbsent(share.parts().method(), _ -> new LinkedHashSet<>())
                .add(share.model().name());
        add(baseline, share.parts().baseline(), share);
        share.parts().byFeature().forEach((feature, values) -> {
            Optional<String> group = share.rows().columns().stream()
                    .filter(column -> column.name().equals(feature))
                    .map(Rows.Column::group)
                    .findFirst();
            boolean isTarget = group.isEmpty() && feature.equals(BlackBox.WEEK_EARLIER);
            String name = isTarget ? target + "_" + feature : feature;
            // The other inputs that are no columns are the weekday of the models of a whole day, and the place within
            // the hour.
            groups.put(name, group.orElse(isTarget ? target : Feature.CALENDAR));
            add(byFeature.computeIfAbsent(name, _ -> new double[baseline.length]), values, share);
        });
    }

    private void add(double[] sums, double[] values, Share share) {
        for (int i = 0; i < values.length; i++) {
            int period = share.rows().indices()[i] - firstRow;
            sums[period] += share.weights()[period] > 0 ? share.weights()[period] * values[i] : 0;
        }
    }
}
