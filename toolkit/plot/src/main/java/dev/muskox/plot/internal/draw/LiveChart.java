package dev.muskox.plot.internal.draw;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.layout.Area;
import dev.muskox.plot.internal.layout.Scale;
import dev.muskox.plot.internal.layout.Thinning;
import dev.muskox.plot.internal.marks.Axis;
import dev.muskox.plot.internal.marks.Mark;
import dev.muskox.plot.internal.page.Html;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A chart as HTML: an image that needs no script, and a script that brings it to life where scripts may run. */
public final class LiveChart {
    /** What a zoom can reveal of a line, and what a hover can tell of a grid. */
    private static final int BUCKETS = 10_000;

    private static final int MOST_COLUMNS = 400;
    private static final int MOST_ROWS = 200;
    private static final String SCRIPT =
            Html.resource(LiveChart.class, "chart.js").replaceAll("(?m)^\\s*(//.*\\n)?", "");

    private LiveChart() {}

    public static String html(String description, String svg, List<Area> areas) {
        String panels = list(areas.stream().map(LiveChart::panel));
        String name = "muskox-" + CacheFolder.key(svg, panels);
        return "<div class=\"" + name + "\"><img style=\"max-width:100%\" alt=\"" + Html.escape(description)
                + "\" src=\"data:image/svg+xml;base64,"
                + Base64.getEncoder().encodeToString(svg.getBytes(UTF_8))
                + "\"></div><script>document.querySelectorAll(\"." + name
                + ":has(img)\").forEach((holder) => (" + SCRIPT + ")(holder, " + panels + "));</script>";
    }

    private static String panel(Area area) {
        return "{width:" + area.width() + ",height:" + area.height() + ",x:" + axis(area.across()) + ",y:"
                + axis(area.up()) + ",marks:"
                + list(area.panel().layers().stream()
                        .map(layer -> "{name:" + quote(layer.name()) + "," + mark(area, layer.mark()) + "}"))
                + "}";
    }

    private static String axis(Scale scale) {
        Axis axis = scale.axis();
        return "{range:[" + scale.start() + "," + scale.end() + "],"
                + switch (axis.kind()) {
                    case TIME ->
                        "zone:" + quote(axis.zone().normalized().getId().replaceFirst("^Z$", "UTC"));
                    case CATEGORY ->
                        "categories:" + list(axis.categories().stream().map(LiveChart::quote));
                    case LONGITUDE -> "label:" + quote("°E");
                    case LATITUDE -> "label:" + quote("°N");
                    case NUMBER -> "label:" + quote(axis.label());
                }
                + "}";
    }

    private static String mark(Area area, Mark mark) {
        return switch (mark) {
            case Mark.Curve all -> {
                Mark.Curve curve = Thinning.curve(all, area.across(), BUCKETS);
                double[] tops = curve.tops();
                // Steps between times are much shorter to write than the times.
                double[] steps = IntStream.range(0, curve.x().length)
                        .mapToDouble(i -> curve.x()[i] - (i == 0 ? 0 : curve.x()[i - 1]))
                        .toArray();
                double[] values = IntStream.range(0, steps.length)
                        .mapToDouble(i -> curve.y()[i] + (tops == null ? 0 : 0 * tops[i]))
                        .toArray();
                yield "steps:" + numbers(steps, 12) + ",y:" + numbers(values, 6)
                        + (tops == null ? "" : ",top:" + numbers(tops, 6) + ",stacked:" + curve.stacked());
            }
            case Mark.Points all -> {
                Mark.Points points = SvgMarks.shown(area, all);
                yield "x:" + numbers(points.x(), 6) + ",y:" + numbers(points.y(), 6);
            }
            case Mark.Tags _ -> "boxes:[]";
            case Mark.Boxes boxes ->
                "boxes:"
                        + list(boxes.boxes().stream()
                                .map(box -> "[" + box.left() + "," + box.right() + "," + box.bottom() + "," + box.top()
                                        + "," + quote(box.text()) + "]"));
            case Mark.Cells all -> {
                Mark.Cells cells = all.values().length * all.x().length <= MOST_COLUMNS * MOST_ROWS
                        ? all
                        : Thinning.cells(all, MOST_COLUMNS, MOST_ROWS);
                yield "x:" + numbers(cells.x(), 12) + ",y:" + numbers(cells.y(), 12) + ",cells:"
                        + list(Stream.of(cells.values()).map(row -> numbers(row, 5)));
            }
        };
    }

    private static String numbers(double[] values, int digits) {
        var rounding = new MathContext(digits);
        return list(DoubleStream.of(values)
                .mapToObj(value -> !Double.isFinite(value)
                        ? "null"
                        : value == (double) (long) value
                                ? Long.toString((long) value)
                                : BigDecimal.valueOf(value)
                                        .round(rounding)
                                        .stripTrailingZeros()
                                        .toString()));
    }

    private static String list(Stream<String> items) {
        return items.collect(Collectors.joining(",", "[", "]"));
    }

    /** Nothing is left that could end the string or the script. */
    private static String quote(String text) {
        return text.chars()
                .mapToObj(
                        letter -> letter == ' ' || letter == '_' || (letter < 128 && Character.isLetterOrDigit(letter))
                                ? Character.toString(letter)
                                : Text.format("\\u%04x", letter))
                .collect(Collectors.joining("", "\"", "\""));
    }
}
