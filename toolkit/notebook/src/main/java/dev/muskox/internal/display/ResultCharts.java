package dev.muskox.internal.display;

import dev.muskox.forecast.Loss;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import dev.muskox.plot.Chart;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** Charts of how models did. */
public final class ResultCharts {
    private ResultCharts() {}

    /** The first, middle and last. */
    private static List<Evaluation> someHorizons(Evaluation evaluation) {
        List<Integer> all = evaluation.horizons();
        return Stream.of(all.getFirst(), all.get(all.size() / 2), all.getLast())
                .distinct()
                .map(evaluation::at)
                .toList();
    }

    /** Against what happened, on the days that {@code cut} leaves. Only the best {@code models} are shown, and a single one with its bands. */
    public static Chart forecasts(Evaluation evaluation, UnaryOperator<TimeTable> cut, int models) {
        List<String> shown = Leaderboard.ranked(evaluation).stream()
                .map(Score::model)
                .limit(models)
                .toList();

        return someHorizons(evaluation).stream()
                .map(one -> {
                    TimeTable lines = cut.apply(one.forecasts()
                            .select(Stream.concat(Stream.of("actual"), shown.stream())
                                    .toArray(String[]::new)));
                    Chart chart = shown.size() == 1
                                    && one.quantileScores().stream().anyMatch(score -> shown.contains(score.model()))
                            ? SeriesCharts.withBands(lines, cut.apply(one.quantiles(shown.getFirst())), one.target())
                            : SeriesCharts.forecasts(lines, one.target());
                    return evaluation.horizons().size() == 1
                            ? chart
                            : chart.axisLabel(("Day " + one.horizons().getFirst() + ", " + Names.unit(one.target()))
                                    .replaceFirst(", $", ""));
                })
                .reduce(Chart::above)
                .orElseThrow();
    }

    /** Each model's MAE by horizon, if there are several, and by local hour, month and price. */
    public static Chart errors(Evaluation evaluation) {
        List<Integer> bestFirst = Leaderboard.ranked(evaluation).stream()
                .map(evaluation.scores()::indexOf)
                .toList();
        List<String> names = bestFirst.stream()
                .map(index -> evaluation.scores().get(index).model())
                .toList();
        boolean several = evaluation.horizons().size() > 1;
        return Stream.of(
                        evaluation.errorsByHorizon(),
                        evaluation.errorsByHour(),
                        evaluation.errorsByMonth(),
                        evaluation.errorsByPrice())
                .skip(several ? 0 : 1)
                .map(table -> Chart.overCategories(
                                "Mean absolute error by " + (several ? "days ahead, " : "")
                                        + "local hour, month and price",
                                table.column(0).asStringColumn().asList())
                        .bars(
                                names,
                                bestFirst.stream()
                                        .map(index ->
                                                table.doubleColumn(2 + index).asDoubleArray())
                                        .toList())
                        .axisLabel(Names.unit(evaluation.target())))
                .reduce(Chart::above)
                .orElseThrow()
                .labelled(evaluation.forecasts().labels());
    }

    public static Chart importance(Evaluation evaluation, String model) {
        Table table = evaluation.importance(model);
        String unit = Names.unit(evaluation.target());
        return Chart.ranking(
                        "What " + model + " leans on",
                        table.stringColumn("group").asList(),
                        "Rise in MAE when the group comes from other days" + (unit.isEmpty() ? "" : " (" + unit + ")"))
                .bars(List.of(""), List.of(table.doubleColumn("mae_increase").asDoubleArray()))
                .labelled(evaluation.forecasts().labels());
    }

    public static Chart calibration(Evaluation evaluation) {
        Chart chart = Chart.overNumbers("Calibration of the quantiles", "Level (%)")
                .axisLabel("Values at or below (%)")
                .labelled(evaluation.forecasts().labels());
        for (Evaluation one : someHorizons(evaluation)) {
            for (QuantileScore score : one.quantileScores()) {
                chart = chart.line(
                        score.model()
                                + (evaluation.horizons().size() == 1
                                        ? ""
                                        : ", day " + one.horizons().getFirst()),
                        score.levels().stream()
                                .mapToDouble(level -> 100 * level)
                                .toArray(),
                        score.levels().stream()
                                .mapToDouble(level -> 100 * score.shareBelow(level))
                                .toArray());
            }
        }
        return chart.reference("ideal", new double[] {0, 100}, new double[] {0, 100});
    }

    public static Chart losses(Map<String, List<Loss>> curves, List<String> labels) {
        Chart chart = Chart.overNumbers("Loss by epoch", "Epoch")
                .axisLabel("Mean absolute error, scaled")
                .labelled(labels);
        for (var curve : curves.entrySet()) {
            List<Loss> losses = curve.getValue();
            double[] epochs = losses.stream().mapToDouble(Loss::epoch).toArray();
            chart = chart.line(
                    curve.getKey() + ", training",
                    epochs,
                    losses.stream().mapToDouble(Loss::training).toArray());
            if (!Double.isNaN(losses.getFirst().validation())) {
                chart = chart.line(
                        curve.getKey() + ", held out",
                        epochs,
                        losses.stream().mapToDouble(Loss::validation).toArray());
            }
        }
        return chart;
    }
}
