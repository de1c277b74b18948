package dev.muskox.internal.display;

import dev.muskox.core.internal.Text;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Names;
import dev.muskox.plot.Chart;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The chart for each kind of value. */
public final class Charts {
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
