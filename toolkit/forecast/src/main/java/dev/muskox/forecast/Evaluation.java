package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Internal;
import dev.muskox.forecast.internal.Printing;
import dev.muskox.market.TimeTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** The forecasts and scores of a backtest, without pictures. */
@Internal
public final class Evaluation {
    static final String ACTUAL = "actual";

    private final String title;
    private final Outcome outcome;
    private final List<Score> scores;
    private final TimeTable forecasts;
    private final List<String> onTrust;
    private final List<String> notes;

    Evaluation(String title, Outcome outcome, List<Score> scores, List<String> onTrust, List<String> notes) {
        this.title = title;
        this.outcome = outcome;
        this.scores = List.copyOf(scores);
        this.onTrust = List.copyOf(onTrust);
        this.notes = List.copyOf(notes);
        Map<String, double[]> columns = new LinkedHashMap<>(Map.of(ACTUAL, outcome.actual()));
        outcome.tracks().forEach((name, track) -> columns.put(name, track.point()));
        forecasts = outcome.timeTable(columns);
    }

    /** What was tested, on which days, and how. */
    public String title() {
        return title;
    }

    public String target() {
        return outcome.run().target.name;
    }

    /** In the order in which the models were given. */
    public List<Score> scores() {
        return scores;
    }

    /** The column {@code actual}, and one for each model. */
    public TimeTable forecasts() {
        return forecasts;
    }

    /** The inputs that may not have been known at gate closure. */
    public List<String> onTrust() {
        return onTrust;
    }

    /** Sentences on what was taken on trust, dropped or missing. */
    public List<String> notes() {
        return notes;
    }

    /** One for each model that has quantiles. */
    public List<QuantileScore> quantileScores() {
        return outcome.tracks().entrySet().stream()
                .filter(entry -> !entry.getValue().quantiles().isEmpty())
                .flatMap(entry ->
                        QuantileScore.of(
                                entry.getKey(),
                                outcome.actual(),
                                entry.getValue().quantiles(),
                                outcome.scored())
                                .stream())
                .toList();
    }

    /** A column for each of the model's quantiles, named like {@code q10} and {@code q97_5}. */
    public TimeTable quantiles(String model) {
        if (outcome.track(model).quantiles().isEmpty()) {
            throw new MuskoxException(
                    model + " has no quantiles. Ask for them in the backtest, as in boosted().quantiles().");
        }
        return outcome.timeTable(DayForecast.named(outcome.track(model).quantiles()));
    }

    /** A column for each member of an ensemble, with its weight. */
    public TimeTable weights(String ensemble) {
        if (outcome.track(ensemble).weights().isEmpty()) {
            throw new MuskoxException(ensemble + " is not an ensemble, so it has no weights.");
        }
        return outcome.timeTable(outcome.track(ensemble).weights());
    }

    /** Tests whether the first model's absolute errors are smaller than the second's. */
    public Comparison compare(String model, String other) {
        return new Comparison(
                model,
                outcome.dailyErrors(outcome.track(model).point()),
                other,
                outcome.dailyErrors(outcome.track(other).point()));
    }

    /** Each model's MAE in each local hour. */
    public Table errorsByHour() {
        return Printing.rounded(ErrorTables.byHour(outcome));
    }

    public Table errorsByMonth() {
        return Printing.rounded(ErrorTables.byMonth(outcome));
    }

    /** Each model's MAE where the target was negative, in its highest 5% (spikes), and in between. */
    public Table errorsByPrice() {
        return Printing.rounded(ErrorTables.byPrice(outcome));
    }

    /** How much the MAE rises when each group of features comes from other days. The model is fitted again. */
    public Table importance(String model) {
        return Printing.rounded(Importance.table(outcome, model));
    }

    /** What the battery earns when each day is scheduled on each model's forecast and settled at the real prices. */
    public Table value(Battery battery) {
        return Printing.rounded(Trading.table(outcome, battery));
    }

    @Override
    public String toString() {
        return Stream.of(forecasts.labels(), List.of(title), scores, quantileScores(), notes)
                .flatMap(List::stream)
                .map(String::valueOf)
                .collect(Collectors.joining("\n"));
    }
}
