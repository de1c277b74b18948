package dev.muskox.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.draw.LiveChart;
import dev.muskox.plot.internal.draw.Rasters;
import dev.muskox.plot.internal.draw.SvgChart;
import dev.muskox.plot.internal.layout.Area;
import dev.muskox.plot.internal.marks.Axis;
import dev.muskox.plot.internal.marks.Mark;
import dev.muskox.plot.internal.marks.Palette;
import dev.muskox.plot.internal.marks.Panel;
import dev.muskox.plot.internal.page.Html;
import dev.muskox.plot.internal.page.Screen;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A picture that needs no network. In a notebook, hover for values, drag to zoom, double-click to reset, and click the
 * legend to hide a series. Methods that add something add it to the last panel. NaN leaves a gap.
 *
 * {@snippet :
 * Chart.overNumbers("Squares", "x").line("y", new double[] {1, 2, 3}, new double[] {1, 4, 9}).save("squares.png");
 * }
 */
public final class Chart {
    private final String title;
    private final List<String> labels;
    private final List<Panel> panels;

    private Chart(String title, List<String> labels, List<Panel> panels) {
        this.title = title;
        this.labels = labels;
        this.panels = panels;
    }

    private static Chart of(String title, Axis x, Axis y) {
        return new Chart(title, List.of(), List.of(new Panel(x, y, List.of())));
    }

    /** An empty chart whose horizontal axis shows the zone's local time. */
    public static Chart overTime(String title, ZoneId zone) {
        return of(title, new Axis(Axis.Kind.TIME, "", zone, List.of()), Axis.of(Axis.Kind.NUMBER, ""));
    }

    /** For dates, given as their midnights in UTC, which belong to no clock. */
    public static Chart overDates(String title) {
        return of(title, new Axis(Axis.Kind.TIME, "date", ZoneOffset.UTC, List.of()), Axis.of(Axis.Kind.NUMBER, ""));
    }

    /** An empty chart whose horizontal axis has numbers, with this text under it. */
    public static Chart overNumbers(String title, String label) {
        return of(title, Axis.of(Axis.Kind.NUMBER, label), Axis.of(Axis.Kind.NUMBER, ""));
    }

    /** An empty chart with categories from left to right. As numbers they are 0, 1 and so on. */
    public static Chart overCategories(String title, List<String> categories) {
        return of(title, Axis.of(categories), Axis.of(Axis.Kind.NUMBER, ""));
    }

    /** An empty chart with categories from top to bottom, for horizontal bars whose axis has this label. */
    public static Chart ranking(String title, List<String> categories, String label) {
        return of(title, Axis.of(Axis.Kind.NUMBER, label), Axis.of(categories));
    }

    /** A table of colours, with one array of values for each row. */
    public static Chart matrix(String title, List<String> rows, List<String> columns, double[][] values, String label) {
        Function<List<String>, double[]> edges = names ->
                IntStream.rangeClosed(0, names.size()).mapToDouble(i -> i - 0.5).toArray();
        return of(title, Axis.of(columns), Axis.of(rows)).cells(label, edges.apply(columns), edges.apply(rows), values);
    }

    /** A field with coasts and borders. The edges of its cells rise, in degrees, and it has one array for each row from the south. */
    public static Chart map(String title, double[] longitudes, double[] latitudes, double[][] values, String label) {
        if (DoubleStream.of(latitudes).anyMatch(edge -> Math.abs(edge) > 90)
                || DoubleStream.of(longitudes).anyMatch(edge -> Math.abs(edge) > 720)) {
            throw new MuskoxException("A map needs latitudes and longitudes in degrees.");
        }
        return of(title, Axis.of(Axis.Kind.LONGITUDE, ""), Axis.of(Axis.Kind.LATITUDE, ""))
                .cells(label, longitudes, latitudes, values);
    }

    /** Adds a line through values at rising times. */
    public Chart line(String name, List<Instant> times, double[] values) {
        return line(name, seconds(times), values);
    }

    /** The same, at rising numbers. Times are seconds since 1970. */
    public Chart line(String name, double[] positions, double[] values) {
        return adding(name, nextColour(), new Mark.Curve(rising(name, positions, values), values.clone(), null, false));
    }

    /** Adds a line in the colour of the text, for the others to be compared with, such as what really happened. */
    public Chart reference(String name, List<Instant> times, double[] values) {
        return reference(name, seconds(times), values);
    }

    public Chart reference(String name, double[] positions, double[] values) {
        return adding(name, Palette.INK, new Mark.Curve(rising(name, positions, values), values.clone(), null, false));
    }

    /** Shades the range between two lines, in the colour of what was added last. */
    public Chart band(String name, List<Instant> times, double[] lower, double[] upper) {
        List<Panel.Layer> layers = panels.getLast().layers();
        return adding(
                name,
                layers.isEmpty() ? nextColour() : layers.getLast().colour(),
                new Mark.Curve(rising(name, seconds(times), lower, upper), lower.clone(), upper.clone(), false));
    }

    /** Piles a layer on the earlier ones, which must have the same times. A missing value adds nothing. */
    public Chart stack(String name, List<Instant> times, double[] values) {
        double[] at = rising(name, seconds(times), values);
        double[] floor = new double[at.length];
        for (Panel.Layer layer : panels.getLast().layers()) {
            if (layer.mark() instanceof Mark.Curve curve && curve.stacked() && curve.tops() != null) {
                if (!Arrays.equals(curve.x(), at)) {
                    throw new MuskoxException(
                            "The layer " + Text.quote(name) + " needs the same times as the layers under it.");
                }
                double[] tops = curve.tops();
                Arrays.setAll(floor, i -> Double.isFinite(tops[i]) ? tops[i] : floor[i]);
            }
        }
        return adding(
                name,
                nextColour(),
                new Mark.Curve(
                        at,
                        floor,
                        IntStream.range(0, at.length)
                                .mapToDouble(i -> floor[i] + values[i])
                                .toArray(),
                        true));
    }

    /** Adds dots, in any order. Those that would hide each other are drawn once. */
    public Chart points(String name, double[] positions, double[] values) {
        requireLength(name, positions.length, values);
        return adding(name, nextColour(), new Mark.Points(positions.clone(), values.clone()));
    }

    /** A short text at each place. */
    public Chart tags(List<String> texts, double[] across, double[] up) {
        requireLength("tags", texts.size(), across, up);
        return adding("", "", new Mark.Tags(new Mark.Points(across.clone(), up.clone()), List.copyOf(texts)));
    }

    /** Adds a bar between each two rising edges, as in a histogram. */
    public Chart bars(String name, double[] edges, double[] values) {
        requireLength(name, rising(name, edges).length - 1, values);
        return adding(
                name,
                nextColour(),
                new Mark.Boxes(IntStream.range(0, values.length)
                        .filter(i -> Double.isFinite(values[i]))
                        .mapToObj(i -> new Mark.Box(
                                edges[i],
                                edges[i + 1],
                                0,
                                values[i],
                                number(edges[i]) + " to " + number(edges[i + 1]) + ": " + number(values[i]) + " "
                                        + name))
                        .toList()));
    }

    /** Adds a bar for each category, for each of the named series. They stand side by side. */
    public Chart bars(List<String> names, List<double[]> series) {
        Panel panel = panels.getLast();
        boolean lying = panel.y().kind() == Axis.Kind.CATEGORY;
        List<String> categories = (lying ? panel.y() : panel.x()).categories();
        if (names.size() != series.size()) {
            throw new MuskoxException("Give one name for each series of bars.");
        }
        Chart chart = this;
        for (int s = 0; s < names.size(); s++) {
            String name = names.get(s);
            double[] values = series.get(s);
            requireLength(name, categories.size(), values);
            double width = 0.8 / names.size();
            double offset = s * width - 0.4;
            chart = chart.adding(
                    name,
                    chart.nextColour(),
                    new Mark.Boxes(IntStream.range(0, values.length)
                            .filter(i -> Double.isFinite(values[i]))
                            .mapToObj(i -> {
                                String text = (categories.get(i) + " " + name).strip() + ": " + number(values[i]);
                                return lying
                                        ? new Mark.Box(0, values[i], i + offset, i + offset + width, text)
                                        : new Mark.Box(i + offset, i + offset + width, 0, values[i], text);
                            })
                            .toList()));
        }
        return chart;
    }

    /** Adds to a ranking a bar from each low to each high, as in a box plot. A thickness of 1 fills the row. */
    public Chart spans(String name, double[] lows, double[] highs, double thickness) {
        List<String> categories = panels.getLast().y().categories();
        requireLength(name, categories.size(), lows, highs);
        return adding(
                name,
                nextColour(),
                new Mark.Boxes(IntStream.range(0, lows.length)
                        .filter(i -> Double.isFinite(lows[i] + highs[i]))
                        .mapToObj(i -> new Mark.Box(
                                lows[i],
                                highs[i],
                                i - thickness / 2,
                                i + thickness / 2,
                                categories.get(i) + " " + name + ": " + number(lows[i]) + " to " + number(highs[i])))
                        .toList()));
    }

    /** Adds a grid of colours between rising edges, with one array for each row from the bottom. The label is the colours'. */
    public Chart cells(String label, double[] columnEdges, double[] rowEdges, double[][] values) {
        if (values.length == 0 || values.length != rowEdges.length - 1 || columnEdges.length < 2) {
            throw new MuskoxException(
                    "A grid needs at least one cell, and a row of values between each two row edges.");
        }
        requireLength(label, columnEdges.length - 1, values);
        double[][] copy = Stream.of(values).map(double[]::clone).toArray(double[][]::new);
        return adding(
                label,
                "",
                new Mark.Cells(rising(label, columnEdges), rising(label, rowEdges), copy, Palette.Ramp.of(copy)));
    }

    /** Colours the grid that was added last from blue at {@code -limit} through white to red at {@code limit}. */
    public Chart diverging(double limit) {
        return changingLast(layer -> {
            if (!(layer.mark() instanceof Mark.Cells cells) || !(limit > 0 && Double.isFinite(limit))) {
                throw new MuskoxException("Diverging colours need a grid of cells, and a limit above 0.");
            }
            return new Panel.Layer(
                    layer.name(),
                    "",
                    new Mark.Cells(cells.x(), cells.y(), cells.values(), new Palette.Ramp(-limit, limit, true, false)));
        });
    }

    /** Gives what was added last a colour such as "#0072b2". */
    public Chart colour(String hex) {
        if (!hex.matches("#\\p{XDigit}{6}")) {
            throw new MuskoxException(Text.quote(hex) + " is not a colour. Write it like #0072b2.");
        }
        return changingLast(layer -> new Panel.Layer(layer.name(), hex, layer.mark()));
    }

    /** Puts another chart's panels under these. Panels over time share their range, and zoom together. */
    public Chart above(Chart other) {
        return new Chart(
                        title,
                        labels,
                        Stream.concat(panels.stream(), other.panels.stream()).toList())
                .labelled(other.labels);
    }

    public String title() {
        return title;
    }

    public Chart title(String text) {
        return new Chart(text, labels, panels);
    }

    /** The text beside the vertical axis, such as a unit. */
    public Chart axisLabel(String text) {
        Panel panel = panels.getLast();
        return with(new Panel(panel.x(), panel.y().labelled(text), panel.layers()));
    }

    /** Adds statements to show under the title, such as that the data is generated. */
    public Chart labelled(List<String> more) {
        return new Chart(
                title, Stream.concat(labels.stream(), more.stream()).distinct().toList(), panels);
    }

    public String toSvg() {
        return SvgChart.draw(title, labels, Area.of(panels));
    }

    /** A piece of a page. It is interactive where scripts run, and an image elsewhere. */
    public String toHtml() {
        List<Area> areas = Area.of(panels);
        return LiveChart.html(toString(), SvgChart.draw(title, labels, areas), areas);
    }

    /** 960 pixels wide, or more for a large table of colours, times a scale from 1 to 8. */
    public byte[] toPng(int scale) {
        if (scale < 1 || scale > 8) {
            throw new MuskoxException("The scale of a PNG must be from 1 to 8, not " + scale + ".");
        }
        return Rasters.render(toSvg(), scale);
    }

    /** Writes an .html, .svg or .png file atomically, and returns its path. */
    public Path save(String file) {
        byte[] bytes = switch (Text.lower(file.substring(file.lastIndexOf('.') + 1))) {
            case "svg" -> toSvg().getBytes(UTF_8);
            case "html", "htm" -> Html.page(title, toHtml()).getBytes(UTF_8);
            case "png" -> toPng(2);
            default ->
                throw new MuskoxException(
                        "Cannot save a chart as " + Text.quote(file) + ". End the name with .png, .svg or .html.");
        };
        Path path = UserPaths.of(file);
        AtomicFiles.write(path, bytes);
        return path;
    }

    /** Shows it in the running cell. Outside a notebook, writes it to a new file in muskox-plots and prints the path. */
    public void show() {
        Screen.show(this, title(), this::save);
    }

    private String nextColour() {
        return Palette.series((int) panels.getLast().layers().stream()
                        .map(Panel.Layer::colour)
                        .filter(colour -> colour.startsWith("#"))
                        .distinct()
                        .count()
                + Math.max(0, panels.getLast().layers().size() - 8));
    }

    private Chart adding(String name, String colour, Mark mark) {
        return with(panels.getLast().adding(new Panel.Layer(name, colour, mark)));
    }

    private Chart changingLast(UnaryOperator<Panel.Layer> change) {
        Panel panel = panels.getLast();
        if (panel.layers().isEmpty()) {
            throw new MuskoxException("The chart has nothing to colour yet.");
        }
        return with(new Panel(
                        panel.x(),
                        panel.y(),
                        panel.layers().subList(0, panel.layers().size() - 1))
                .adding(change.apply(panel.layers().getLast())));
    }

    private Chart with(Panel last) {
        return new Chart(
                title,
                labels,
                Stream.concat(panels.stream().limit(panels.size() - 1L), Stream.of(last))
                        .toList());
    }

    private static double[] seconds(List<Instant> times) {
        return times.stream()
                .mapToDouble(time -> (double) time.getEpochSecond())
                .toArray();
    }

    private static double[] rising(String name, double[] positions, double[]... values) {
        requireLength(name, positions.length, values);
        for (int i = 0; i < positions.length; i++) {
            if (!Double.isFinite(positions[i]) || (i > 0 && positions[i] <= positions[i - 1])) {
                throw new MuskoxException(
                        Text.quote(name) + " needs times or positions that rise, but number " + (i + 1) + " does not.");
            }
        }
        return positions.clone();
    }

    private static void requireLength(String name, int length, double[]... values) {
        for (double[] each : values) {
            if (each.length != length) {
                throw new MuskoxException(
                        Text.quote(name) + " needs " + Text.count(length, "value") + ", but has " + each.length + ".");
            }
        }
    }

    private static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(5))
                .stripTrailingZeros()
                .toPlainString();
    }

    @Override
    public String toString() {
        List<String> names = panels.stream()
                .flatMap(panel -> panel.layers().stream())
                .map(Panel.Layer::name)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        return Stream.concat(
                        labels.stream(),
                        Stream.of("Chart: " + title + (names.isEmpty() ? "" : " (" + Text.list(names, 10) + ")")))
                .collect(Collectors.joining("\n"));
    }
}
