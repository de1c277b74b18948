package dev.muskox.internal.display;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.plotly.Plotly;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.plotly.components.Figure;

/** Tablesaw's jsplot figures. Plotly draws them, but only in a browser, so their static image is one of our charts. */
public final class Figures {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E-?\\d+)?");
    private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d(T\\d\\d:\\d\\d(:[\\d.]+)?Z?)?");

    /** A kernel has one notebook, and is a new process after a restart. */
    private static final class Notebook {
        static final Plotly PAGE = new Plotly();
    }

    /** The position of each category, in the order in which they first appear. */
    private final Map<String, Integer> categories = new LinkedHashMap<>();

    private final List<JsonNode> traces;
    private final String title;
    private final String across;
    private final String up;

    /** The traces are of one type, and share a vertical axis. */
    private Figures(JsonNode layout, List<JsonNode> traces) {
        this.traces = traces;
        title = layout.path("title").asText();
        JsonNode axes = layout.has("scene") ? layout.get("scene") : layout;
        across = axes.path("xaxis").path("title").asText();
        up = axes.path("yaxis" + axis(traces.getFirst())).path("title").asText();
    }

    /** For a notebook's cell. The first that is asked for also carries Plotly, so ask only for what is shown. */
    public static String html(Figure figure, Chart image) {
        return Notebook.PAGE.html(new FigureData(figure).toJson(), image);
    }

    /** A panel for each type of trace and vertical axis. */
    public static Chart chart(Figure figure) {
        var data = new FigureData(figure);
        List<JsonNode> shown =
                data.traces.valueStream().filter(trace -> !trace.has("visible")).toList();
        return shown.stream()
                .collect(Collectors.groupingBy(trace -> axis(trace) + type(trace), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(traces -> new Figures(data.layout, traces).draw())
                .reduce(Chart::above)
                .orElseGet(() -> Chart.overNumbers(data.layout.path("title").asText(), ""));
    }

    private Chart draw() {
        JsonNode first = traces.getFirst();
        return switch (type(first)) {
            case "scatter3d" -> scatter().labelled(List.of("Seen from above: the third axis is not shown"));
            case "candlestick", "ohlc" -> scatter().labelled(List.of("Closing values only"));
            case "bar" -> first.path("orientation").asText().equals("h") ? bars("y", "x", true) : bars("x", "y", false);
            case "pie" -> bars("labels", "values", true);
            case "histogram" -> histograms();
            case "histogram2d" -> density(first);
            case "heatmap", "contour" -> grid(first);
            case "box", "violin" -> quartiles();
            default -> scatter();
        };
    }

    private Chart scatter() {
        boolean times = traces.stream()
                .flatMap(trace -> trace.path("x").valueStream())
                .anyMatch(value -> TIME.matcher(value.asText()).matches());
        List<double[]> positions =
                traces.stream().map(trace -> numbers(trace.path("x"))).toList();
        Chart chart = times
                ? Chart.overTime(title, ZoneId.of("UTC"))
                : categories.isEmpty() ? Chart.overNumbers(title, across) : Chart.overCategories(title, categories());
        for (int t = 0; t < traces.size(); t++) {
            JsonNode trace = traces.get(t);
            double[] x = positions.get(t);
            double[] y = numbers(trace.path(trace.has("y") ? "y" : "close"));
            if (x.length != y.length) {
                throw new MuskoxException("Trace " + (t + 1) + " of the figure has " + x.length + " values of x, but "
                        + y.length + " of y. Give it as many of each.");
            }
            int[] order = IntStream.range(0, x.length)
                    .filter(i -> Double.isFinite(x[i]))
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> x[i]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            double[] rising =
                    IntStream.of(order).mapToDouble(i -> x[i]).distinct().toArray();
            boolean line = trace.path("mode").asText().contains("line") || !trace.has("y");
            chart = line && rising.length == order.length
                    ? chart.line(
                            name(trace),
                            rising,
                            IntStream.of(order).mapToDouble(i -> y[i]).toArray())
                    : chart.points(name(trace), x, y);
            chart = coloured(chart, trace);
        }
        return chart.axisLabel(up);
    }

    private Chart bars(String labelField, String valueField, boolean lying) {
        traces.forEach(trace -> trace.path(labelField).forEach(this::category));
        List<double[]> series = new ArrayList<>();
        for (JsonNode trace : traces) {
            double[] sums = new double[categories.size()];
            double[] heights = numbers(trace.path(valueField));
            JsonNode labels = trace.path(labelField);
            IntStream.range(0, Math.min(heights.length, labels.size()))
                    .filter(i -> Double.isFinite(heights[i]))
                    .forEach(i -> sums[category(labels.get(i))] += heights[i]);
            series.add(sums);
        }
        Chart chart = (lying
                        ? Chart.ranking(title, categories(), across)
                        : Chart.overCategories(title, categories()).axisLabel(up))
                .bars(traces.stream().map(Figures::name).toList(), series);
        return traces.size() == 1 ? coloured(chart, traces.getFirst()) : chart;
    }

    /** Counts, whatever a trace's function and norm, as the axis says. */
    private Chart histograms() {
        Chart chart = Chart.overNumbers(title, across);
        for (JsonNode trace : traces) {
            double[] samples = numbers(trace.path(trace.has("x") ? "x" : "y"));
            if (!categories.isEmpty()) {
                double[] counts = new double[categories.size()];
                trace.path(trace.has("x") ? "x" : "y")
                        .valueStream()
                        .filter(value -> categories.containsKey(value.asText()))
                        .forEach(value -> counts[category(value)]++);
                return Chart.overCategories(title, categories())
                        .bars(List.of(name(trace)), List.of(counts))
                        .axisLabel("Count");
            }
            chart = coloured(
                    StatisticCharts.withHistogram(
                            chart, name(trace), samples, trace.path("nbinsx").asInt()),
                    trace);
        }
        return chart.axisLabel("Count");
    }

    private Chart density(JsonNode trace) {
        double[] x = numbers(trace.path("x"));
        double[] y = numbers(trace.path("y"));
        double[] columns = StatisticCharts.edges(x, 30);
        double[] rows = StatisticCharts.edges(y, 20);
        double[][] counts = new double[rows.length - 1][columns.length - 1];
        IntStream.range(0, Math.min(x.length, y.length))
                .filter(i -> Double.isFinite(x[i] + y[i]))
                .forEach(i -> counts[StatisticCharts.bin(rows, y[i])][StatisticCharts.bin(columns, x[i])]++);
        return Chart.overNumbers(title, across)
                .cells("Count", columns, rows, counts)
                .axisLabel(up);
    }

    private Chart grid(JsonNode trace) {
        double[][] z = trace.path("z").valueStream().map(this::numbers).toArray(double[][]::new);
        BiFunction<String, Integer, List<String>> names = (axis, count) -> IntStream.range(0, count)
                .mapToObj(i -> trace.path(axis).path(i).asText(Integer.toString(i)))
                .toList();
        return Chart.matrix(
                title, names.apply("y", z.length), names.apply("x", z.length == 0 ? 0 : z[0].length), z, "");
    }

    private Chart quartiles() {
        Map<String, DoubleStream.Builder> groups = new LinkedHashMap<>();
        for (JsonNode trace : traces) {
            double[] y = numbers(trace.path("y"));
            IntStream.range(0, y.length)
                    .filter(i -> Double.isFinite(y[i]))
                    .forEach(i -> groups.computeIfAbsent(
                                    (name(trace) + " " + trace.path("x").path(i).asText("")).strip(),
                                    _ -> DoubleStream.builder())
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

    /** jsplot writes most numbers and all times as text. Where any value is neither, all are categories. */
    private double[] numbers(JsonNode values) {
        boolean measured = values.valueStream()
                .allMatch(value -> !value.isTextual()
                        || NUMBER.matcher(value.asText()).matches()
                        || TIME.matcher(value.asText()).matches());
        return values.valueStream()
                .mapToDouble(value -> value.isNull() ? Double.NaN : measured ? number(value) : category(value))
                .toArray();
    }

    private static double number(JsonNode value) {
        if (!value.isTextual() || NUMBER.matcher(value.asText()).matches()) {
            return value.asDouble();
        }
        String text = value.asText().replace("Z", "");
        try {
            LocalDateTime time = text.contains("T")
                    ? LocalDateTime.parse(text)
                    : LocalDate.parse(text).atStartOfDay();
            return (double) time.toInstant(ZoneOffset.UTC).toEpochMilli() / 1000;
        } catch (DateTimeParseException noSuchDay) {
            return Double.NaN;
        }
    }

    private int category(JsonNode value) {
        return categories.computeIfAbsent(value.asText(""), _ -> categories.size());
    }

    private List<String> categories() {
        return List.copyOf(categories.keySet());
    }

    /** Gives what was added last the trace's colour, if that is one like #0072b2. */
    private static Chart coloured(Chart chart, JsonNode trace) {
        String colour = trace.at("/line/color").asText(trace.at("/marker/color").asText());
        return colour.matches("#\\p{XDigit}{6}") ? chart.colour(colour) : chart;
    }

    private static String type(JsonNode trace) {
        return trace.path("type").asText();
    }

    /** "" for the first vertical axis, "2" for the second, and so on. */
    private static String axis(JsonNode trace) {
        return trace.path("yaxis").asText().replaceFirst("^y1?", "");
    }

    private static String name(JsonNode trace) {
        return trace.path("name").asText();
    }
}
