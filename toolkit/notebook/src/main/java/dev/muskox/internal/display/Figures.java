package dev.muskox.internal.display;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.plot.Chart;
import java.lang.reflect.Field;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.traces.Trace;

/** Draws Tablesaw's jsplot figures as our charts, since their own pages load Plotly from a CDN. */
public final class Figures {
    /** A figure's categories, in the order in which they first appear. */
    private final List<String> categories = new ArrayList<>();

    private final List<Trace> traces;
    private final String title;
    private final String across;
    private final String up;

    private Figures(Figure figure) {
        traces = List.of(figure.getTraces());
        title = text(field(figure.getLayout(), "title"));
        across = text(field(field(figure.getLayout(), "xAxis"), "title"));
        up = text(field(field(figure.getLayout(), "yAxis"), "title"));
    }

    public static Chart chart(Figure figure) {
        return new Figures(figure).draw();
    }

    private Chart draw() {
        Set<String> kinds = traces.stream().map(Figures::kind).collect(Collectors.toCollection(TreeSet::new));
        if (kinds.isEmpty()) {
            return Chart.overNumbers(title, across);
        }
        if (kinds.size() > 1) {
            return kinds.stream()
                    .map(kind -> new Figure(
                            Layout.builder(title, across, up).build(),
                            traces.stream()
                                    .filter(trace -> kind(trace).equals(kind))
                                    .toArray(Trace[]::new)))
                    .map(Figures::chart)
                    .reduce(Chart::above)
                    .orElseThrow();
        }
        return switch (kinds.iterator().next()) {
            case "Scatter" -> scatter();
            case "Scatter3D" -> scatter().labelled(List.of("Seen from above: the third axis is not shown"));
            case "Bar" -> bars("x", "y");
            case "Pie" -> bars("labels", "values");
            case "Histogram" -> histograms();
            case "Histogram2D" -> density(traces.getFirst());
            case "Heatmap", "Contour" -> grid(traces.getFirst());
            case "Box", "Violin" -> quartiles();
            default ->
                throw new MuskoxException(
                        "Cannot draw a figure of " + kinds + " traces. Tablesaw's Plot.show can, with a network.");
        };
    }

    private Chart scatter() {
        List<double[]> positions =
                traces.stream().map(trace -> numbers(values(trace, "x"))).toList();
        boolean times =
                traces.stream().flatMap(trace -> values(trace, "x").stream()).anyMatch(Temporal.class::isInstance);
        Chart chart = times
                ? Chart.overTime(title, ZoneId.of("UTC"))
                : categories.isEmpty() ? Chart.overNumbers(title, across) : Chart.overCategories(title, categories);
        for (int t = 0; t < traces.size(); t++) {
            Trace trace = traces.get(t);
            double[] x = positions.get(t);
            double[] y = numbers(values(trace, values(trace, "y").isEmpty() ? "close" : "y"));
            int[] order = IntStream.range(0, x.length)
                    .filter(i -> Double.isFinite(x[i]))
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> x[i]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            double[] rising =
                    IntStream.of(order).mapToDouble(i -> x[i]).distinct().toArray();
            boolean line = Text.lower(text(field(trace, "mode"))).contains("line")
                    || values(trace, "y").isEmpty();
            chart = line && rising.length == order.length
                    ? chart.line(
                            name(trace),
                            rising,
                            IntStream.of(order).mapToDouble(i -> y[i]).toArray())
                    : chart.points(name(trace), x, y);
        }
        return chart.axisLabel(up);
    }

    private Chart bars(String labelField, String valueField) {
        traces.forEach(trace -> values(trace, labelField).forEach(this::category));
        List<double[]> series = new ArrayList<>();
        for (Trace trace : traces) {
            double[] sums = new double[categories.size()];
            double[] heights = numbers(values(trace, valueField));
            List<Object> labels = values(trace, labelField);
            IntStream.range(0, heights.length)
                    .filter(i -> Double.isFinite(heights[i]))
                    .forEach(i -> sums[category(labels.get(i))] += heights[i]);
            series.add(sums);
        }
        boolean lying = !text(field(traces.getFirst(), "orientation")).matches("(?i)v.*");
        return (lying
                        ? Chart.ranking(title, categories, across)
                        : Chart.overCategories(title, categories).axisLabel(up))
                .bars(traces.stream().map(Figures::name).toList(), series);
    }

    private Chart histograms() {
        Chart chart = Chart.overNumbers(title, across);
        for (Trace trace : traces) {
            double[] samples = numbers(values(trace, values(trace, "x").isEmpty() ? "y" : "x"));
            if (!categories.isEmpty()) {
                double[] counts = new double[categories.size()];
                DoubleStream.of(samples).filter(Double::isFinite).forEach(index -> counts[(int) index]++);
                return Chart.overCategories(title, categories)
                        .bars(List.of(name(trace)), List.of(counts))
                        .axisLabel("Count");
            }
            chart = StatisticCharts.withHistogram(
                    chart, name(trace), samples, field(trace, "nBinsX") instanceof Integer bins ? bins : 0);
        }
        return chart.axisLabel("Count");
    }

    private Chart density(Trace trace) {
        double[] x = numbers(values(trace, "x"));
        double[] y = numbers(values(trace, "y"));
        double[] columns = StatisticCharts.edges(x, 30);
        double[] rows = StatisticCharts.edges(y, 20);
        double[][] counts = new double[rows.length - 1][columns.length - 1];
        IntStream.range(0, x.length)
                .filter(i -> Double.isFinite(x[i] + y[i]))
                .forEach(i -> counts[StatisticCharts.bin(rows, y[i])][StatisticCharts.bin(columns, x[i])]++);
        return Chart.overNumbers(title, across)
                .cells("Count", columns, rows, counts)
                .axisLabel(up);
    }

    private Chart grid(Trace trace) {
        double[][] z = (double[][]) Objects.requireNonNull(field(trace, "z"));
        BiFunction<List<Object>, Integer, List<String>> names = (labels, count) -> IntStream.range(0, count)
                .mapToObj(i -> i < labels.size() ? text(labels.get(i)) : Integer.toString(i))
                .toList();
        return Chart.matrix(
                title,
                names.apply(values(trace, "y"), z.length),
                names.apply(values(trace, "x"), z.length == 0 ? 0 : z[0].length),
                z,
                "");
    }

    private Chart quartiles() {
        Map<String, DoubleStream.Builder> groups = new LinkedHashMap<>();
        for (Trace trace : traces) {
            List<Object> labels = values(trace, "x");
            double[] y = numbers(values(trace, "y"));
            IntStream.range(0, y.length)
                    .filter(i -> Double.isFinite(y[i]))
                    .forEach(i -> groups.computeIfAbsent(
                                    (name(trace) + " " + text(labels.get(i))).strip(), _ -> DoubleStream.builder())
                            .add(y[i]));
        }
        List<double[]> sorted = groups.values().stream()
                .map(group -> group.build().sorted().toArray())
                .toList();
        Chart chart = Chart.overCategories(title, List.copyOf(groups.keySet()));
        List<String> names = List.of("least", "lower quartile", "median", "upper quartile", "most");
        for (int quarter = 0; quarter < names.size(); quarter++) {
            double share = quarter / 4.0;
            chart = chart.points(
                    names.get(quarter),
                    IntStream.range(0, sorted.size()).asDoubleStream().toArray(),
                    sorted.stream()
                            .mapToDouble(group -> group[(int) Math.round(share * (group.length - 1))])
                            .toArray());
        }
        return chart.axisLabel(up);
    }

    private double[] numbers(List<Object> values) {
        return values.stream()
                .mapToDouble(value -> switch (value) {
                    case Number number -> number.doubleValue();
                    case Instant instant -> (double) instant.toEpochMilli() / 1000;
                    case LocalDateTime time ->
                        (double) time.toInstant(ZoneOffset.UTC).toEpochMilli() / 1000;
                    case LocalDate day -> (double) (day.toEpochDay() * TimeText.DAY);
                    default -> category(value);
                })
                .toArray();
    }

    private int category(Object value) {
        if (!categories.contains(text(value))) {
            categories.add(text(value));
        }
        return categories.indexOf(text(value));
    }

    private static String kind(Trace trace) {
        return trace.getClass().getSimpleName().replace("Trace", "");
    }

    private static String name(Trace trace) {
        return text(trace.name());
    }

    private static String text(@Nullable Object value) {
        return value == null ? "" : value.toString();
    }

    private static List<Object> values(Trace trace, String name) {
        return switch (field(trace, name)) {
            case double[] numbers ->
                DoubleStream.of(numbers).<Object>mapToObj(Double::valueOf).toList();
            case Object[] objects ->
                Stream.of(objects)
                        .map(value -> Objects.<Object>requireNonNullElse(value, Double.NaN))
                        .toList();
            case null, default -> List.of();
        };
    }

    /** jsplot gives its data out only as JavaScript. */
    private static @Nullable Object field(@Nullable Object owner, String name) {
        try {
            if (owner == null) {
                return null;
            }
            Field field = owner.getClass().getDeclaredField(name);
            field.setAccessible(true);
            return field.get(owner);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }
}
