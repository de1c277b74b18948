package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Progress;
import dev.muskox.core.internal.Text;
import dev.muskox.market.internal.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Runs models over folds and scores them. */
final class Evaluator {
    private final Frame frame;
    private final int[] rows;
    private final List<Fold> folds;

    /** {@code rows} are the slots to report, which include every fold's test slots. */
    Evaluator(Frame frame, int[] rows, List<Fold> folds) {
        this.frame = frame;
        this.rows = rows;
        this.folds = folds;
    }

    static void requireDistinct(List<Model> models) {
        if (models.isEmpty()) {
            throw new MuskoxException("Name at least one model, such as ridge().");
        }
        Set<String> taken = new HashSet<>(Set.of(Evaluation.ACTUAL));
        for (Model model : models) {
            if (!taken.add(Names.ofColumn(model.name()))) {
                throw new MuskoxException("The name " + Text.quote(model.name())
                        + " is taken. Use each model once, or rename one with named(\"...\").");
            }
        }
    }

    Evaluation evaluate(String title, List<Model> models, Notes notes, List<String> remarks) {
        Map<String, double[]> forecasts = new LinkedHashMap<>();
        Map<String, Double> seconds = new HashMap<>();
        for (Model model : models) {
            long started = System.nanoTime();
            forecasts.put(model.name(), forecast(model));
            seconds.put(model.name(), (System.nanoTime() - started) / 1e9);
        }
        // All models are scored on the same periods, or their errors could not be compared.
        int[] scored = IntStream.of(rows)
                .filter(slot -> !Double.isNaN(frame.actual[slot])
                        && forecasts.values().stream().noneMatch(values -> Double.isNaN(values[slot])))
                .toArray();
        if (scored.length == 0) {
            throw new MuskoxException("No period has both a value of " + frame.features.target()
                    + " and a forecast from every model. Look for gaps in the week before the first day.");
        }
        List<Score> scores = new ArrayList<>();
        Map<String, double[]> columns = new LinkedHashMap<>(Map.of(Evaluation.ACTUAL, Frame.take(frame.actual, rows)));
        forecasts.forEach((name, values) -> {
            scores.add(Score.of(
                    name,
                    Frame.take(frame.actual, scored),
                    Frame.take(values, scored),
                    Frame.take(frame.weekEarlier, scored),
                    seconds.getOrDefault(name, 0.0)));
            columns.put(name, Frame.take(values, rows));
        });
        List<String> all = new ArrayList<>(remarks);
        if (scored.length < rows.length) {
            all.add(Text.format(
                    "%,d of %,d periods are scored; the rest lack the target or a forecast.",
                    scored.length, rows.length));
        }
        return new Evaluation(
                title, frame.features.target(), scores, frame.table(rows, columns), notes.onTrust(), notes.with(all));
    }

    private double[] forecast(Model model) {
        double[] forecasts = new double[frame.slots.size()];
        Arrays.fill(forecasts, Double.NaN);
        try (var progress = new Progress("Fitting " + model.name(), folds.size())) {
            Parallel.forEach(folds.size(), index -> {
                Fold fold = folds.get(index);
                double[] values = frame.forecast(model, fold);
                for (int i = 0; i < values.length; i++) {
                    forecasts[fold.test[i]] = values[i];
                }
                progress.advance(1);
            });
        }
        return forecasts;
    }
}
