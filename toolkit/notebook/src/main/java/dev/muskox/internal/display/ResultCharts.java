package dev.muskox.internal.display;

import dev.muskox.forecast.Evaluation;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.market.internal.Names;
import dev.muskox.plot.Chart;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** Charts of how models did. */
public final class ResultCharts {
    private ResultCharts() {}

    /** Each model's MAE by local hour, by month and by price. */
    public static Chart errors(Evaluation evaluation) {
        List<Integer> bestFirst = Leaderboard.ranked(evaluation).stream()
                .map(evaluation.scores()::indexOf)
                .toList();
        List<String> names = bestFirst.stream()
                .map(index -> evaluation.scores().get(index).model())
                .toList();
        return Stream.of(evaluation.errorsByHour(), evaluation.errorsByMonth(), evaluation.errorsByPrice())
                .map(table -> Chart.overCategories(
                                "Mean absolute error by local hour, month and price",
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

    public static Chart calibration(List<QuantileScore> scores, List<String> labels) {
        Chart chart = Chart.overNumbers("Calibration of the quantiles", "Level (%)")
                .axisLabel("Values at or below (%)")
                .labelled(labels);
        for (QuantileScore score : scores) {
            chart = chart.line(
                    score.model(),
                    score.levels().stream().mapToDouble(level -> 100 * level).toArray(),
                    score.levels().stream()
                            .mapToDouble(level -> 100 * score.shareBelow(level))
                            .toArray());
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
