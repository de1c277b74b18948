package dev.muskox.forecast.internal.results;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Battery;
import dev.muskox.forecast.Comparison;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.plan.Plans;
import dev.muskox.forecast.internal.score.ErrorTables;
import dev.muskox.forecast.internal.score.Importance;
import dev.muskox.forecast.internal.score.Printing;
import dev.muskox.forecast.internal.score.Ranking;
import dev.muskox.forecast.internal.score.Scored;
import dev.muskox.forecast.internal.score.ScoredRun;
import dev.muskox.forecast.internal.score.Trading;
import dev.muskox.market.TimeTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** The forecasts and scores of a backtest, without pictures. */
public final class Evaluation {

    private final String title;
    private final ScoredRun result;
    private final List<Score> scores;
    private final TimeTable forecasts;
    private final List<String> onTrust;
    private final List<String> notes;

    private Evaluation(String title, ScoredRun result, List<String> notes) {
        this.title = title;
        this.result = result;
        this.notes = notes;
        onTrust = result.notes().onTrust();
        double naiveError = result.run.target(1).naiveErrorBefore(result.run.from);
        double[] weekEarlier = result.cells(horizon -> result.run.target(horizon).weekEarlier);
        scores = result.models().stream()
                .map(name -> new Score(new Scored.Points(
                        name,
                        ArrayMath.take(result.actual, result.scored),
                        ArrayMath.take(result.point(name), result.scored),
                        ArrayMath.take(weekEarlier, result.scored),
                        naiveError,
                        result.seconds(name))))
                .toList();
        forecasts = result.timeTable(Map.of(Plans.ACTUAL, result.run.target(1).actual), horizon -> {
            Map<String, double[]> columns = new LinkedHashMap<>();
            result.models()
                    .forEach(name ->
                            columns.put(name, result.forecasts(name, horizon).point()));
            return columns;
        });
    }

    public static Evaluation of(String title, ScoredRun result) {
        List<String> remarks = new ArrayList<>(result.run.remarks);
        int all = result.rows.length * result.horizons.size();
        if (result.scored.length < all) {
            remarks.add(Text.format(
                    "%,d of %,d periods are scored; the rest lack the target or a forecast.",
                    result.scored.length, all));
        }
        return new Evaluation(title, result, result.notes().with(remarks));
    }

    /** What was tested, on which days, and how. */
    public String title() {
        return title;
    }

    public String target() {
        return result.run.features.sources().shownTarget();
    }

    /** Present if zones were asked for. */
    public Optional<String> zone() {
        return result.run.features.sources().zone().map(Sources.Zone::code);
    }

    public List<Integer> horizons() {
        return result.horizons;
    }

    /** The same backtest at one of its horizons. */
    public Evaluation at(int horizon) {
        ScoredRun one = result.at(horizon);
        return horizons().size() == 1 ? this : new Evaluation(title + "; horizon " + horizon + " alone", one, notes);
    }

    /** In the order in which the models were given, over all horizons. */
    public List<Score> scores() {
        return scores;
    }

    /** The column {@code actual}, and one for each model and horizon. */
    public TimeTable forecasts() {
        return forecasts;
    }

    /** The starts of the periods whose value was out when their forecast at this horizon was made. */
    public Set<Long> published(int horizon) {
        return result.published(horizon);
    }

    /** The inputs that were used before they were available. */
    public List<String> onTrust() {
        return onTrust;
    }

    /** Sentences on the rules that applied, and on late, missing or implausible inputs. */
    public List<String> notes() {
        return notes;
    }

    /** One for each model that has quantiles. */
    public List<QuantileScore> quantileScores() {
        return result.models().stream()
                .flatMap(name -> Scored.quantiles(name, result.actual, result.quantiles(name), result.scored).stream())
                .toList();
    }

    /** A column for each of the model's quantiles, named like {@code q10} and {@code q97_5}. */
    public TimeTable quantiles(String model) {
        if (result.forecasts(model, horizons().getFirst()).quantiles().isEmpty()) {
            throw new MuskoxException(
                    model + " has no quantiles. Ask for them in the backtest, as in boosted().quantiles().");
        }
        return result.timeTable(
                Map.of(),
                horizon -> DayForecast.named(result.forecasts(model, horizon).quantiles()));
    }

    /** A column for each member of an ensemble, with its weight. */
    public TimeTable weights(String ensemble) {
        if (result.forecasts(ensemble, horizons().getFirst()).weights().isEmpty()) {
            throw new MuskoxException(ensemble + " is not an ensemble, so it has no weights.");
        }
        return result.timeTable(
                Map.of(), horizon -> result.forecasts(ensemble, horizon).weights());
    }

    /** Tests whether the first model's absolute errors are smaller than the second's. */
    public Comparison compare(String model, String other) {
        return new Comparison(
                new Scored.Days(model, result.dailyErrors(result.point(model))),
                new Scored.Days(other, result.dailyErrors(result.point(other))),
                result.overlapDays());
    }

    /** Each model's MAE at each horizon. */
    public Table errorsByHorizon() {
        return Printing.rounded(ErrorTables.byHorizon(result));
    }

    /** Each model's MAE in each local hour. */
    public Table errorsByHour() {
        return Printing.rounded(ErrorTables.byHour(result));
    }

    public Table errorsByMonth() {
        return Printing.rounded(ErrorTables.byMonth(result));
    }

    /** Each model's MAE where the target was negative, in its highest 5% (spikes), and in between. */
    public Table errorsByPrice() {
        return Printing.rounded(ErrorTables.byPrice(result));
    }

    /** How much the MAE rises when each group of features comes from other days. The model is fitted again. */
    public Table importance(String model) {
        return Printing.rounded(Importance.table(result, model));
    }

    /** What the battery earns when each day is scheduled on each model's nearest forecast and settled at the real prices. */
    public Table value(Battery battery) {
        return Printing.rounded(Trading.table(result.at(horizons().getFirst()), battery));
    }

    @Override
    public String toString() {
        return Stream.of(forecasts.labels(), List.of(title), scores, quantileScores(), notes)
                .flatMap(List::stream)
                .map(String::valueOf)
                .collect(Collectors.joining("\n"));
    }

    /** The models in order over these targets. */
    public static Ranking ranking(List<Evaluation> evaluations) {
        return new Ranking(evaluations.stream()
                .map(each -> Ranking.Target.of(
                        each.target(), each.scores(), each.forecasts().values(Plans.ACTUAL)))
                .toList());
    }
}
