package dev.muskox;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.forecast.Battery;
import dev.muskox.forecast.Comparison;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.score.Printing;
import dev.muskox.forecast.internal.submissions.SubmissionCsv;
import dev.muskox.internal.display.Leaderboard;
import dev.muskox.internal.display.Report;
import dev.muskox.internal.display.ResultCharts;
import dev.muskox.internal.display.ZoneViews;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.table.ZoneColumns;
import dev.muskox.plot.Chart;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import tech.tablesaw.api.Table;

/** A backtest's outcome. In a notebook it shows as a leaderboard. */
public final class Result extends Wrapper<List<Evaluation>> {
    private final List<Evaluation> targets;

    Result(List<Evaluation> targets) {
        this.targets = targets;
    }

    private Evaluation only() {
        if (targets.size() > 1 && !zones().isEmpty()) {
            throw new MuskoxException("This takes one zone, but the result has " + targets.size()
                    + ". Choose one, as in forZone(\"" + zones().getFirst() + "\").");
        }
        if (targets.size() > 1) {
            throw new MuskoxException("This takes one target, but the result has " + String.join(", ", targets())
                    + ". Choose one, as in forTarget(\"" + targets().getFirst() + "\").");
        }
        return targets.getFirst();
    }

    public List<String> targets() {
        return targets.stream().map(Evaluation::target).toList();
    }

    /** One of several targets, with all its scores, tests and charts. */
    public Result forTarget(String target) {
        if (!targets().contains(target)) {
            throw Suggestions.unknown("target in this result named", target, targets());
        }
        return new Result(List.of(targets.get(targets().indexOf(target))));
    }

    /** The bidding zones, if the features asked for any. */
    public List<String> zones() {
        return targets.stream().flatMap(each -> each.zone().stream()).toList();
    }

    /** One of several zones, with all its scores, tests and charts. */
    public Result forZone(String zone) {
        return new Result(List.of(targets.get(
                ZoneColumns.indexOf(zone, targets.stream().map(ZoneViews::zone).toList()))));
    }

    /** The best model's error in each zone, on a map. */
    public Chart plotMap() {
        return plotMap(Evaluation.ranking(targets).bestFirst().getFirst());
    }

    public Chart plotMap(String model) {
        return ZoneViews.map(targets, model);
    }

    /** The same backtest at one of its horizons, with all its scores, tests and charts. */
    public Result horizon(int day) {
        return new Result(targets.stream().map(each -> each.at(day)).toList());
    }

    /** In the order in which the models were given, over all horizons. */
    public List<Score> scores() {
        return only().scores();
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

    /** The scores, with the lowest MAE first. Several targets stand side by side, and their mean rMAE ranks. Zones stand one under another. */
    public Table leaderboard() {
        return Printing.rounded(Leaderboard.table(targets));
    }

    /** The column {@code actual}, and one for each model. With several horizons there is one for each, as in {@code ridge_h3}. */
    public TimeTable forecasts() {
        return only().forecasts();
    }

    /** The inputs that were used before they were available. {@code strict()} on the features drops them. */
    public List<String> onTrust() {
        return Leaderboard.onTrust(targets);
    }

    /** Sentences on the rules that applied, and on late, missing or implausible inputs. */
    public List<String> notes() {
        return Leaderboard.notes(targets);
    }

    /** One for each model that has quantiles: pinball loss, CRPS and coverage. */
    public List<QuantileScore> quantileScores() {
        return only().quantileScores();
    }

    /** A column for each of the model's quantiles, named like {@code q10} and {@code q97_5}. */
    public TimeTable quantiles(String model) {
        return only().quantiles(model);
    }

    /** A column for each member of an ensemble, with its weight. */
    public TimeTable weights(String ensemble) {
        return only().weights(ensemble);
    }

    /** Tests whether the first model's errors are smaller than the second's by more than chance. */
    public Comparison compare(String model, String other) {
        return only().compare(model, other);
    }

    /** Each model's MAE at each horizon. */
    public Table errorsByHorizon() {
        return only().errorsByHorizon();
    }

    /** Each model's MAE in each local hour. */
    public Table errorsByHour() {
        return only().errorsByHour();
    }

    public Table errorsByMonth() {
        return only().errorsByMonth();
    }

    /** Each model's MAE where the target was negative, in its highest 5% (spikes), and in between. */
    public Table errorsByPrice() {
        return only().errorsByPrice();
    }

    /** What each group of features, such as the weather, is worth to the best model. It is fitted again. */
    public Table importance() {
        return importance(Leaderboard.ranked(only()).getFirst().model());
    }

    public Table importance(String model) {
        return only().importance(model);
    }

    /** What the battery earns on each model's forecasts at the real prices, and its share of perfect foresight. */
    public Table value(Battery battery) {
        return only().value(battery);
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
        return eachTarget(
                each -> ResultCharts.forecasts(each, cut, each.scores().size()));
    }

    private Chart eachTarget(Function<Evaluation, Chart> draw) {
        return targets.size() == 1
                ? draw.apply(only())
                : targets.stream()
                        .map(each -> draw.apply(each).axisLabel(each.target()))
                        .reduce(Chart::above)
                        .orElseThrow()
                        .title(Leaderboard.title(targets));
    }

    /** Each model's MAE by horizon if there are several, by local hour, by month and by price. */
    public Chart plotErrors() {
        return ResultCharts.errors(only());
    }

    /** {@link #importance()} as bars. */
    public Chart plotImportance() {
        return plotImportance(Leaderboard.ranked(only()).getFirst().model());
    }

    public Chart plotImportance(String model) {
        return ResultCharts.importance(only(), model);
    }

    /** The share of values below each quantile against its level. Honest quantiles lie on the diagonal. */
    public Chart plotCalibration() {
        if (quantileScores().isEmpty()) {
            throw new MuskoxException(
                    "No model here has quantiles. Ask for them in the backtest, as in boosted().quantiles().");
        }
        return ResultCharts.calibration(only());
    }

    /** Writes the leaderboard and charts as one HTML file that opens offline, and returns its path. */
    public Path report(String file) {
        Path path = UserPaths.of(file);
        AtomicFiles.write(path, Report.html(targets));
        return path;
    }

    /** Writes the forecasts, without what happened, as a .csv submission for {@code score}, and returns its path. */
    public Path write(String file) {
        return SubmissionCsv.write(targets, file);
    }

    public String toHtml() {
        return Leaderboard.view(targets);
    }

    @Override
    public String toString() {
        return Leaderboard.text(targets);
    }

    @Override
    protected List<Evaluation> unwrap() {
        return targets;
    }
}
