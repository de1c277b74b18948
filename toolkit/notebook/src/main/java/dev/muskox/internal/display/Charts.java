package dev.muskox.internal.display;

import dev.muskox.core.internal.Text;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Names;
import dev.muskox.plot.Chart;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The chart for each kind of value. */
public final class Charts {
    private static final List<String> USUAL_BANDS = List.of("q2_5", "q10", "q90", "q97_5");

    private Charts() {}

    public static Chart columns(TimeTable table, List<String> wanted) {
        List<String> names = wanted.isEmpty()
                ? table.columns().stream().limit(1).toList()
                : wanted.stream().map(table::columnName).toList();
        String units = names.stream()
                .map(Names::unit)
                .filter(unit -> !unit.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
        return lines(table, names, Text.list(names, 2)).axisLabel(units);
    }

    /** A table of forecasts for the target, perhaps with what happened. */
    public static Chart forecasts(TimeTable table, String target) {
        return lines(table, table.columns(), "Forecasts of " + target).axisLabel(Names.unit(target));
    }

    /** Lines, and behind the last of them the two outer bands of a table of quantiles. */
    public static Chart withBands(TimeTable lines, TimeTable quantiles, String target) {
        Chart chart = forecasts(lines, target);
        List<String> all = quantiles.columns();
        List<String> names = all.containsAll(USUAL_BANDS) ? USUAL_BANDS : all;
        for (int band = Math.min(2, names.size() / 2) - 1; band >= 0; band--) {
            String lower = names.get(band);
            String upper = names.get(names.size() - 1 - band);
            chart = chart.band(
                    percent(lower) + " to " + percent(upper),
                    quantiles.timestamps(),
                    quantiles.values(lower),
                    quantiles.values(upper));
        }
        return chart;
    }

    private static String percent(String column) {
        return column.substring(1).replace('_', '.') + "%";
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

    private static Chart lines(TimeTable table, List<String> names, String title) {
        Chart chart = Chart.overTime(title, table.timeZone()).labelled(table.labels());
        for (String name : names) {
            // Each column is drawn at its own resolution, with a break only where it has a gap.
            Series series = table.series(name);
            List<Instant> times = new ArrayList<>();
            DoubleStream.Builder values = DoubleStream.builder();
            for (int i = 0; i < series.size(); i++) {
                if (i > 0 && series.start(i) > series.end(i - 1)) {
                    times.add(Instant.ofEpochSecond(series.end(i - 1)));
                    values.add(Double.NaN);
                }
                times.add(Instant.ofEpochSecond(series.start(i)));
                values.add(series.value(i));
            }
            chart = name.equals("actual")
                    ? chart.reference(name, times, values.build().toArray())
                    : chart.line(name, times, values.build().toArray());
        }
        return chart;
    }
}
