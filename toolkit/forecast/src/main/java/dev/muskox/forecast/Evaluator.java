package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs forecasters and scores them. */
final class Evaluator {
    private Evaluator() {}

    static Evaluation evaluate(String title, Run run, List<Forecaster> models) {
        return evaluate(title, run, run.rows(), models);
    }

    /** {@code rows} are the slots to report. */
    static Evaluation evaluate(String title, Run run, int[] rows, List<Forecaster> models) {
        var notes = new Notes(run.frames(), rows, run.trained);
        Target target = run.target;
        Map<String, Track> tracks = new LinkedHashMap<>();
        Map<String, Double> seconds = new HashMap<>();
        for (Forecaster model : models) {
            long started = System.nanoTime();
            double saved = run.checkpoints.savedSeconds();
            tracks.put(model.name(), run.track(model));
            seconds.put(
                    model.name(),
                    (double) (System.nanoTime() - started) / 1e9 + run.checkpoints.savedSeconds() - saved);
        }
        List<String> remarks = new ArrayList<>(run.remarks);
        remarks.addAll(run.checkpoints.finish());
        // All models are scored on the same periods, or their errors could not be compared.
        int[] scored = IntStream.of(rows)
                .filter(slot -> tracks.values().stream()
                        .noneMatch(track -> Double.isNaN(track.point()[slot] - target.actual[slot])))
                .toArray();
        if (scored.length == 0) {
            throw new MuskoxException("No period has both a value of " + target.name
                    + " and a forecast from every model. Look for gaps in the week before the first day.");
        }
        if (scored.length < rows.length) {
            remarks.add(Text.format(
                    "%,d of %,d periods are scored; the rest lack the target or a forecast.",
                    scored.length, rows.length));
        }
        double naiveError = target.naiveErrorBefore(run.from);
        List<Score> scores = new ArrayList<>();
        tracks.forEach((name, track) -> scores.add(new Score(
                name,
                Frame.take(target.actual, scored),
                Frame.take(track.point(), scored),
                Frame.take(target.weekEarlier, scored),
                naiveError,
                seconds.getOrDefault(name, 0.0))));
        return new Evaluation(
                title, new Outcome(run, models, tracks, rows, scored), scores, notes.onTrust(), notes.with(remarks));
    }
}
