package dev.muskox;

import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Suggestions;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.forecast.Evaluation;
import dev.muskox.forecast.Score;
import dev.muskox.internal.display.Charts;
import dev.muskox.internal.display.Leaderboard;
import dev.muskox.internal.display.Report;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.Html;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** A backtest's outcome. In a notebook it shows as a leaderboard. */
public final class Result {
    private final Evaluation evaluation;

    Result(Evaluation evaluation) {
        this.evaluation = evaluation;
    }

    /** In the order in which the models were given. */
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
        return Leaderboard.table(evaluation);
    }

    /** The column {@code actual}, and one for each model. */
    public TimeTable forecasts() {
        return evaluation.forecasts();
    }

    /** The inputs that may not have been known at gate closure. */
    public List<String> onTrust() {
        return evaluation.onTrust();
    }

    /** Sentences on what was taken on trust, dropped or missing. */
    public List<String> notes() {
        return evaluation.notes();
    }

    /** Forecasts against what happened. */
    public Chart plot() {
        return Charts.forecasts(Leaderboard.forecasts(evaluation), evaluation.target());
    }

    /** The same, for some of the days. */
    public Chart plot(String from, String to) {
        return Charts.forecasts(Leaderboard.forecasts(evaluation).between(from, to), evaluation.target());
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
                        notes())
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"))
                .strip();
    }
}
