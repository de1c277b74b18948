package dev.muskox.internal.display;

import dev.muskox.core.MuskoxException;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.table.Correlations;
import dev.muskox.market.internal.table.Prominence;
import dev.muskox.market.internal.time.Intervals;
import dev.muskox.plot.Chart;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Charts of how values are spread, and how they go together. */
public final class StatisticCharts {
    private static final int MOST_BINS = 80;
    private static final int MOST_CORRELATED = 100;

    private StatisticCharts() {}

    public static Chart histogram(Columns column) {
        Chart chart = Chart.overNumbers("Distribution of " + column.names().getFirst(), column.caption(0));
        return withHistogram(chart, "", column.values().getFirst(), 0)
                .axisLabel("Count")
                .labelled(column.labels());
    }

    /** {@code bins} is 0 for about the root of the count. */
    static Chart withHistogram(Chart chart, String name, double[] values, int bins) {
        double[] edges = edges(values, bins);
        double[] counts = new double[edges.length - 1];
        DoubleStream.of(values).filter(Double::isFinite).forEach(value -> counts[bin(edges, value)]++);
        return chart.bars(name, edges, counts);
    }

    /** Round edges that enclose the values. */
    static double[] edges(double[] values, int bins) {
        DoubleSummaryStatistics range =
                DoubleStream.of(values).filter(Double::isFinite).summaryStatistics();
        if (range.getCount() == 0) {
            return new double[] {0, 1};
        }
        double span = range.getMax() - range.getMin();
        double rough = span > 1e-9 * Math.abs(range.getMax())
                ? span / Math.min(MOST_BINS, bins > 0 ? bins : 2 * Math.sqrt((double) range.getCount()))
                : Math.max(1, Math.abs(range.getMax()) / 100);
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double width = power
                * DoubleStream.of(1, 2, 5)
                        .filter(factor -> factor * power >= rough)
                        .findFirst()
                        .orElse(10);
        return LongStream.rangeClosed(
                        (long) Math.floor(range.getMin() / width), (long) Math.floor(range.getMax() / width) + 1)
                .mapToDouble(multiple -> (double) multiple * width)
                .toArray();
    }

    static int bin(double[] edges, double value) {
        int found = Arrays.binarySearch(edges, value + 0.0);
        return Math.clamp(found >= 0 ? found : -found - 2, 0, edges.length - 2);
    }

    /** The second column against the first. */
    public static Chart scatter(Columns pair) {
        return Chart.overNumbers(
                        pair.names().getLast() + " against " + pair.names().getFirst(), pair.caption(0))
                .points("", pair.values().getFirst(), pair.values().getLast())
                .axisLabel(pair.caption(1))
                .labelled(pair.labels());
    }

    /** Empty columns are left out, unless they are named. */
    public static Chart correlation(TimeTable table, String... wanted) {
        List<String> names = Prominence.chosen(table, wanted).stream()
                .filter(name -> wanted.length > 0 || !table.series(name).isEmpty())
                .toList();
        if (table.size() == 0) {
            throw Columns.nothingIn(table);
        }
        return correlation(
                        names,
                        names.stream()
                                .map(name -> SeriesData.of(table.series(name)).intervals())
                                .toList())
                .labelled(table.labels());
    }

    public static Chart correlation(Columns columns) {
        long rows = columns.values().stream()
                .findFirst()
                .map(values -> values.length)
                .orElse(0);
        long[] starts = LongStream.range(0, rows).toArray();
        long[] ends = LongStream.rangeClosed(1, rows).toArray();
        return correlation(
                        columns.names(),
                        columns.values().stream()
                                .map(values -> new Intervals(starts, ends, values))
                                .toList())
                .labelled(columns.labels());
    }

    private static Chart correlation(List<String> names, List<Intervals> columns) {
        requireCount(names.size(), 2);
        return correlation(names, names, Correlations.matrix(columns));
    }

    static Chart correlation(List<String> rows, List<String> columns, double[][] values) {
        requireCount(Math.max(rows.size(), columns.size()), 1);
        return Chart.matrix("Correlations", rows, columns, values, "Pearson's r")
                .diverging(1);
    }

    private static void requireCount(int count, int fewest) {
        if (count < fewest || count > MOST_CORRELATED) {
            throw new MuskoxException("A table of correlations takes 2 to " + MOST_CORRELATED + " columns, not " + count
                    + ". Name the ones to show.");
        }
    }

    /** Values from the highest down, each for as long as it lasted. */
    public static Chart duration(TimeTable table, List<String> wanted) {
        List<String> names = SeriesCharts.chosen(table, wanted);
        Map<String, Chart> byUnit = new LinkedHashMap<>();
        for (String name : names) {
            Series series = table.series(name);
            int[] order = IntStream.range(0, series.size())
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -series.value(i)))
                    .mapToInt(Integer::intValue)
                    .toArray();
            double[] lasted = IntStream.of(order)
                    .mapToDouble(i -> (double) (series.end(i) - series.start(i)))
                    .toArray();
            Arrays.parallelPrefix(lasted, Double::sum);
            Chart empty = Chart.overNumbers("Duration curve", "Share of the time at or above (%)")
                    .axisLabel(Names.unit(name));
            byUnit.put(
                    Names.unit(name),
                    byUnit.getOrDefault(Names.unit(name), empty)
                            .line(
                                    name,
                                    DoubleStream.of(lasted)
                                            .map(seconds -> 100 * seconds / lasted[lasted.length - 1])
                                            .toArray(),
                                    IntStream.of(order)
                                            .mapToDouble(series::value)
                                            .toArray()));
        }
        return byUnit.values().stream().reduce(Chart::above).orElseThrow().labelled(table.labels());
    }
}
