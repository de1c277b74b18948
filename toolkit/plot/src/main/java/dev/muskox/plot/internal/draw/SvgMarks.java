package dev.muskox.plot.internal.draw;

import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.layout.Area;
import dev.muskox.plot.internal.layout.Thinning;
import dev.muskox.plot.internal.marks.Axis;
import dev.muskox.plot.internal.marks.Mark;
import dev.muskox.plot.internal.marks.Palette;
import dev.muskox.plot.internal.marks.Panel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws what is inside a panel. */
final class SvgMarks {
    /** Zooming stretches the panel, and must not stretch its lines. */
    static final String STROKE =
            " fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" vector-effect=\"non-scaling-stroke\"";

    private static final int MOST_LABELLED_CELLS = 400;

    private SvgMarks() {}

    /** Areas come first. Among the lines the first matters most, so it is drawn last, on top. */
    static String draw(Area area) {
        List<Panel.Layer> layers = area.panel().layers();
        IntPredicate isLine = i -> layers.get(i).mark() instanceof Mark.Tags
                || (layers.get(i).mark() instanceof Mark.Curve curve && curve.tops() == null);
        Function<IntStream, String> drawn =
                indices -> indices.mapToObj(index -> layer(area, index)).collect(Collectors.joining());
        return drawn.apply(IntStream.range(0, layers.size()).filter(isLine.negate()))
                + (area.panel().y().kind() == Axis.Kind.LATITUDE ? Outlines.draw(area) : "")
                + drawn.apply(IntStream.range(0, layers.size())
                        .map(i -> layers.size() - 1 - i)
                        .filter(isLine));
    }

    private static String layer(Area area, int index) {
        Panel.Layer layer = area.panel().layers().get(index);
        String start = "<path data-mark=\"" + index + "\" d=\"";
        return switch (layer.mark()) {
            case Mark.Curve curve ->
                start + path(area, Thinning.curve(curve, area.across(), area.width())) + "\""
                        + (curve.tops() == null
                                ? STROKE + stroke(layer, index) + " stroke-opacity=\"0.9\" stroke-width=\""
                                        + (curve.x().length > area.width() ? 1 : 1.6)
                                : " fill=\"" + layer.colour() + "\" fill-opacity=\"" + opacity(curve))
                        + "\"/>";
            case Mark.Points all -> {
                Mark.Points points = shown(area, all);
                boolean many = points.x().length > 500;
                yield start
                        + IntStream.range(0, points.x().length)
                                .mapToObj(i -> "M" + area.point(points.x()[i], points.y()[i]) + "h0")
                                .collect(Collectors.joining())
                        + "\"" + STROKE + stroke(layer, 0) + " stroke-opacity=\"0.7\" stroke-width=\""
                        + (many ? 2.5 : 6) + "\"/>";
            }
            case Mark.Tags tags -> "<g data-mark=\"" + index + "\">" + tags(area, tags) + "</g>";
            case Mark.Boxes boxes ->
                start
                        + boxes.boxes().stream()
                                .map(box -> "M" + area.point(box.left(), box.bottom()) + "L"
                                        + area.point(box.left(), box.top()) + "L" + area.point(box.right(), box.top())
                                        + "L" + area.point(box.right(), box.bottom()) + "Z")
                                .collect(Collectors.joining())
                        + "\" fill=\"" + layer.colour() + "\" fill-opacity=\"0.85\"/>";
            case Mark.Cells cells ->
                "<g data-mark=\"" + index + "\">"
                        + Rasters.element(0, area.width(), area.height(), pixels(area, cells), cells.ramp())
                        + cellLabels(area, cells) + "</g>";
        };
    }

    /** Dark text on a light copy of itself shows on every colour. */
    private static String tags(Area area, Mark.Tags tags) {
        return Stream.of(
                        "stroke=\"#ffffff\" stroke-width=\"2.5\" stroke-linejoin=\"round\" fill=\"#ffffff\"",
                        "fill=\"#111111\"")
                .flatMap(look -> IntStream.range(0, tags.texts().size())
                        .mapToObj(i -> SvgChart.text(
                                area.x(tags.places().x()[i]),
                                area.y(tags.places().y()[i]) + 3,
                                "text-anchor=\"middle\" font-size=\"9\" " + look,
                                tags.texts().get(i))))
                .collect(Collectors.joining());
    }

    static Mark.Points shown(Area area, Mark.Points points) {
        return Thinning.points(points, area.across(), area.up(), area.width() / 2, area.height() / 2);
    }

    static String stroke(Panel.Layer layer, int index) {
        return " stroke=\"" + layer.colour() + "\""
                + (Palette.repeats(index) && layer.mark() instanceof Mark.Curve curve && curve.tops() == null
                        ? " stroke-dasharray=\"5 4\""
                        : "");
    }

    static double opacity(Mark.Curve band) {
        return band.stacked() ? 0.9 : 0.22;
    }

    private static String path(Area area, Mark.Curve curve) {
        double[] x = curve.x();
        double[] tops = curve.tops();
        var path = new StringBuilder();
        for (int start = 0, end = 0; start < x.length; start = ++end) {
            for (; end < x.length && Double.isFinite(curve.y()[end] + (tops == null ? 0 : tops[end])); end++) {
                // "h0" makes a lone point show as a dot.
                path.append(end == start ? "M" : "L")
                        .append(area.point(x[end], curve.y()[end]))
                        .append(end == start ? "h0" : "");
            }
            for (int back = end - 1; tops != null && back >= start; back--) {
                path.append('L').append(area.point(x[back], tops[back])).append(back == start ? "Z" : "");
            }
        }
        return path.toString();
    }

    private static double[][] pixels(Area area, Mark.Cells all) {
        Mark.Cells cells = Thinning.cells(all, area.width(), area.height());
        int[] columns = IntStream.range(0, area.width())
                .map(x -> cellAt(cells.x(), area.across().valueAt((x + 0.5) / area.width())))
                .toArray();
        return IntStream.range(0, area.height())
                .map(y -> cellAt(cells.y(), area.up().valueAt(1 - (y + 0.5) / area.height())))
                .mapToObj(row -> IntStream.of(columns)
                        .mapToDouble(column -> row < 0 || column < 0 ? Double.NaN : cells.values()[row][column])
                        .toArray())
                .toArray(double[][]::new);
    }

    private static int cellAt(double[] edges, double value) {
        int found = Arrays.binarySearch(edges, value);
        int cell = found >= 0 ? found : -found - 2;
        return cell < edges.length - 1 ? cell : -1;
    }

    /** A small table of categories has room for its numbers. */
    private static String cellLabels(Area area, Mark.Cells cells) {
        var labels = new StringBuilder();
        if (area.panel().y().kind() == Axis.Kind.CATEGORY
                && cells.x().length <= 17
                && area.width() >= 30 * (cells.x().length - 1)
                && cells.x().length * cells.y().length <= MOST_LABELLED_CELLS) {
            for (int row = 0; row < cells.values().length; row++) {
                for (int column = 0; column < cells.values()[row].length; column++) {
                    double value = cells.values()[row][column];
                    if (Double.isFinite(value)) {
                        boolean dark = ((cells.ramp().rgb(cells.ramp().share(value)) >> 8) & 0xff) < 130;
                        labels.append(SvgChart.text(
                                area.x(column),
                                area.y(row) + 4,
                                "text-anchor=\"middle\" fill=\"" + (dark ? "#ffffff" : "#111111") + "\"",
                                Text.format(Math.abs(value) < 10 ? "%.2f" : "%,.0f", value)
                                        .replace("-0.00", "0.00")));
                    }
                }
            }
        }
        return labels.toString();
    }
}
