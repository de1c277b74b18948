package dev.muskox.internal.display;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Parallel;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Names;
import dev.muskox.market.internal.Scaler;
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
import java.util.stream.Stream;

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

    public static Chart correlation(Columns columns) {
        int count = columns.names().size();
        if (count < 2 || count > MOST_CORRELATED) {
            throw new MuskoxException("A table of correlations takes 2 to " + MOST_CORRELATED + " columns, not " + count
                    + ". Name the ones to show.");
        }
        double[][] table = Parallel.map(
                        count,
                        row -> columns.values().stream()
                                .mapToDouble(other -> pearson(columns.values().get(row), other))
                                .toArray())
                .toArray(double[][]::new);
        return Chart.matrix("Correlations", columns.names(), columns.names(), table, "Pearson's r")
                .diverging(1)
                .labelled(columns.labels());
    }

    /** Over the rows that have both. */
    static double pearson(double[] one, double[] other) {
        int[] rows = IntStream.range(0, one.length)
                .filter(row -> Double.isFinite(one[row] + other[row]))
                .toArray();
        double[][] pair = Stream.of(one, other)
                .map(column ->
                        IntStream.of(rows).mapToDouble(row -> column[row]).toArray())
                .toArray(double[][]::new);
        Scaler scaler = Scaler.fit(pair);
        double[][] scores = scaler.standardise(pair);
        return scaler.deviation(0) * scaler.deviation(1) == 0
                ? Double.NaN
                : IntStream.range(0, rows.length)
                                .mapToDouble(row -> scores[0][row] * scores[1][row])
                                .sum()
                        / (rows.length - 1);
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
