package dev.muskox.internal.display;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.table.Prominence;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.market.internal.time.TableData;
import dev.muskox.plot.Chart;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Charts of columns over time. */
public final class SeriesCharts {
    private static final List<String> USUAL_BANDS = List.of("q2_5", "q10", "q90", "q97_5");

    private static final int FEWEST_GAPS = 4;

    /** A column at its own resolution, with a NaN wherever it has a gap. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Points(double[] times, double[] values) {
        static Points of(Series series) {
            // Samples that are further apart than they last, such as hourly ones of quarter-hours, still make a line.
            long[] gaps = IntStream.range(1, series.size())
                    .mapToLong(i -> series.start(i) - series.end(i - 1))
                    .sorted()
                    .toArray();
            long usualGap = gaps.length < FEWEST_GAPS ? 0 : gaps[gaps.length / 2];
            DoubleStream.Builder times = DoubleStream.builder();
            DoubleStream.Builder values = DoubleStream.builder();
            for (int i = 0; i < series.size(); i++) {
                if (i > 0 && series.start(i) > series.end(i - 1) + usualGap) {
                    times.add((double) series.end(i - 1));
                    values.add(Double.NaN);
                }
                times.add((double) series.start(i));
                values.add(series.value(i));
            }
            return new Points(times.build().toArray(), values.build().toArray());
        }
    }

    private SeriesCharts() {}

    /** The named columns, or else the first that the table shows. */
    static List<String> chosen(TimeTable table, List<String> wanted) {
        if (table.columns().isEmpty()) {
            throw new MuskoxException("The table has no columns to plot.");
        }
        return wanted.isEmpty()
                ? List.of(Prominence.columns(table).getFirst())
                : wanted.stream().map(table::columnName).distinct().toList();
    }

    /** A panel for each unit, since prices would lie flat beside megawatts. */
    public static Chart columns(TimeTable table, List<String> wanted) {
        List<String> names = chosen(table, wanted);
        return names.stream()
                .collect(Collectors.groupingBy(Names::unit, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(group ->
                        lines(table, group.getValue(), Text.list(names, 2)).axisLabel(group.getKey()))
                .reduce(Chart::above)
                .orElseThrow();
    }

    public static Chart band(TimeTable table, String line, String lower, String upper) {
        TimeTable edges = table.select(lower, upper);
        return columns(table, List.of(line))
                .band(
                        table.columnName(lower) + " to " + table.columnName(upper),
                        edges.timestamps(),
                        edges.values(lower),
                        edges.values(upper));
    }

    /** A table of forecasts for the target, perhaps with what happened. */
    public static Chart forecasts(TimeTable table, String target) {
        return lines(table, table.columns(), "Forecasts of " + target).axisLabel(Names.unit(target));
    }

    /** Lines, and behind the last of them the two outer bands of a table of quantiles. */
    public static Chart withBands(TimeTable lines, TimeTable quantiles, String target) {
        Chart chart = forecasts(lines, target);
        List<String> names = quantiles.columns().containsAll(USUAL_BANDS) ? USUAL_BANDS : quantiles.columns();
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

    /** A forecast with its bands, and in another colour the values that are marked as published. */
    public static Chart forecastAfterPublished(TimeTable table, String target) {
        boolean isMarked = table.has(DayForecast.PUBLISHED);
        TimeTable bands = isMarked ? table.drop("forecast", DayForecast.PUBLISHED) : table.drop("forecast");
        TimeTable lines = table.select("forecast");
        if (isMarked) {
            Series values = table.series("forecast");
            Series marks = table.series(DayForecast.PUBLISHED);
            IntPredicate isOut = i -> marks.mean(values.start(i), values.end(i)) == 1;
            lines = lines.drop("forecast")
                    .with(DayForecast.PUBLISHED, values.mapIndexed(i -> isOut.test(i) ? values.value(i) : Double.NaN))
                    .with("forecast", values.mapIndexed(i -> isOut.test(i) ? Double.NaN : values.value(i)));
        }
        return withBands(lines, bands, target);
    }

    private static String percent(String column) {
        return column.substring(1).replace('_', '.') + "%";
    }

    static Chart lines(TimeTable table, List<String> names, String title) {
        Chart chart = Chart.overTime(title, table.timeZone())
                .labelled(table.labels())
                .labelled(TableData.of(table).whyEmpty().stream().toList());
        for (String name : names) {
            Points points = Points.of(table.series(name));
            chart = name.equals("actual")
                    ? chart.reference(name, points.times(), points.values())
                    : chart.line(name, points.times(), points.values());
        }
        return chart;
    }

    /** Days from left to right, and the local time of day upwards. The hour that comes twice is averaged. */
    public static Chart heatMap(TimeTable table, String column) {
        String name = table.columnName(column);
        Series series = table.series(name);
        if (series.isEmpty()) {
            throw new MuskoxException(name + " has no values to plot."
                    + TableData.of(table).whyEmpty().map(why -> " " + why).orElse(""));
        }
        var days = new MarketDays(table.timeZone());
        LocalDate first = days.dayOf(series.start(0));
        double[] dayEdges = first.datesUntil(
                        days.dayOf(series.end(series.size() - 1) - 1).plusDays(2))
                .mapToDouble(day -> (double) days.start(day))
                .toArray();
        long step = Math.clamp(series.step(), TimeText.HOUR / 4, TimeText.HOUR);
        int periods = (int) Math.ceilDiv(TimeText.DAY, step);
        double[][] values = new double[periods][dayEdges.length - 1];
        Stream.of(values).forEach(row -> Arrays.fill(row, Double.NaN));
        for (int day = 0; day + 1 < dayEdges.length; day++) {
            for (long time = (long) dayEdges[day]; time < (long) dayEdges[day + 1]; time += step) {
                double[] row = values[(int) (days.local(time).toLocalTime().toSecondOfDay() / step)];
                double value = series.mean(time, time + step);
                row[day] = Double.isNaN(row[day]) ? value : Double.isNaN(value) ? row[day] : (row[day] + value) / 2;
            }
        }
        return Chart.overTime(name + " by day and hour", table.timeZone())
                .cells(
                        Names.unit(name),
                        dayEdges,
                        IntStream.rangeClosed(0, periods)
                                .mapToDouble(period -> 24.0 * period / periods)
                                .toArray(),
                        values)
                .axisLabel("Local hour")
                .labelled(table.labels());
    }
}
