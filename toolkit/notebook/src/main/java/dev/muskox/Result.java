package dev.muskox;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Suggestions;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.forecast.Battery;
import dev.muskox.forecast.Comparison;
import dev.muskox.forecast.Evaluation;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.score.Printing;
import dev.muskox.internal.display.Leaderboard;
import dev.muskox.internal.display.Report;
import dev.muskox.internal.display.ResultCharts;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.Html;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** A backtest's outcome. In a notebook it shows as a leaderboard. */
public final class Result {
    private final Evaluation evaluation;

    Result(Evaluation evaluation) {
        this.evaluation = evaluation;
    }

    /** The same backtest at one of its horizons, with all its scores, tests and charts. */
    public Result horizon(int day) {
        return new Result(evaluation.at(day));
    }

    /** In the order in which the models were given, over all horizons. */
    public List<Score> scores() {
        return evaluation.scores();
    }

    public Score score(String model) {
        return scores().stream()
                .filter(score -> score.model().equals(model))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown(
                        "model in this result named",
                        model,
                        scores().stream().map(Score::model).toList()));
    }

    /** The scores, with the lowest MAE first. */
    public Table leaderboard() {
        return Printing.rounded(Leaderboard.table(evaluation));
    }

    /** The column {@code actual}, and one for each model. With several horizons there is one for each, as in {@code ridge_h3}. */
    public TimeTable forecasts() {
        return evaluation.forecasts();
    }

    /** The inputs that were used before they were available. {@code strict()} on the features drops them. */
    public List<String> onTrust() {
        return evaluation.onTrust();
    }

    /** Sentences on the rules that applied, and on late, missing or implausible inputs. */
    public List<String> notes() {
        return evaluation.notes();
    }

    /** One for each model that has quantiles: pinball loss, CRPS and coverage. */
    public List<QuantileScore> quantileScores() {
        return evaluation.quantileScores();
    }

    /** A column for each of the model's quantiles, named like {@code q10} and {@code q97_5}. */
    public TimeTable quantiles(String model) {
        return evaluation.quantiles(model);
    }

    /** A column for each member of an ensemble, with its weight. */
    public TimeTable weights(String ensemble) {
        return evaluation.weights(ensemble);
    }

    /** Tests whether the first model's errors are smaller than the second's by more than chance. */
    public Comparison compare(String model, String other) {
        return evaluation.compare(model, other);
    }

    /** Each model's MAE at each horizon. */
    public Table errorsByHorizon() {
        return evaluation.errorsByHorizon();
    }

    /** Each model's MAE in each local hour. */
    public Table errorsByHour() {
        return evaluation.errorsByHour();
    }

    public Table errorsByMonth() {
        return evaluation.errorsByMonth();
    }

    /** Each model's MAE where the target was negative, in its highest 5% (spikes), and in between. */
    public Table errorsByPrice() {
        return evaluation.errorsByPrice();
    }

    /** What each group of features, such as the weather, is worth to the best model. It is fitted again. */
    public Table importance() {
        return importance(Leaderboard.ranked(evaluation).getFirst().model());
    }

    public Table importance(String model) {
        return evaluation.importance(model);
    }

    /** What the battery earns on each model's forecasts at the real prices, and its share of perfect foresight. */
    public Table value(Battery battery) {
        return evaluation.value(battery);
    }

    /** Forecasts against what happened. A single model comes with its bands. Several horizons get a panel each: the first, middle and last. */
    public Chart plot() {
        return plot(UnaryOperator.identity());
    }

    /** The same, for some of the days. */
    public Chart plot(String from, String to) {
        return plot(table -> table.between(from, to));
    }

    private Chart plot(UnaryOperator<TimeTable> cut) {
        return ResultCharts.forecasts(evaluation, cut, scores().size());
    }

    /** Each model's MAE by horizon if there are several, by local hour, by month and by price. */
    public Chart plotErrors() {
        return ResultCharts.errors(evaluation);
    }

    /** {@link #importance()} as bars. */
    public Chart plotImportance() {
        return plotImportance(Leaderboard.ranked(evaluation).getFirst().model());
    }

    public Chart plotImportance(String model) {
        return ResultCharts.importance(evaluation, model);
    }

    /** The share of values below each quantile against its level. Honest quantiles lie on the diagonal. */
    public Chart plotCalibration() {
        if (quantileScores().isEmpty()) {
            throw new MuskoxException(
                    "No model here has quantiles. Ask for them in the backtest, as in boosted().quantiles().");
        }
        return ResultCharts.calibration(evaluation);
    }

    /** Writes the leaderboard and charts as one HTML file that opens offline, and returns its path. */
    public Path report(String file) {
        Path path = UserPaths.of(file);
        AtomicFiles.write(path, Report.html(evaluation));
        return path;
    }

    public String toHtml() {
        return Html.labels(forecasts().labels()) + Html.element("p", evaluation.title()) + Leaderboard.html(evaluation);
    }

    @Override
    public String toString() {
        return Stream.of(
                        forecasts().labels(),
                        List.of(evaluation.title(), "", Text.table(Leaderboard.cells(evaluation)), ""),
                        Leaderboard.byHorizon(evaluation)
                                .map(cells -> List.of(Text.table(cells), ""))
                                .orElse(List.of()),
                        Leaderboard.remarks(evaluation))
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"))
                .strip();
    }
}
