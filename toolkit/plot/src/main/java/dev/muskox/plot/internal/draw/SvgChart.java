package dev.muskox.plot.internal.draw;

import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.layout.Area;
import dev.muskox.plot.internal.layout.Scale;
import dev.muskox.plot.internal.layout.Ticks;
import dev.muskox.plot.internal.marks.Axis;
import dev.muskox.plot.internal.marks.Mark;
import dev.muskox.plot.internal.marks.Palette;
import dev.muskox.plot.internal.marks.Panel;
import dev.muskox.plot.internal.page.Html;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lays out a chart. It has its own white ground, which the live version drops to follow the page's theme. */
public final class SvgChart {
    private static final int TEXT_LINE = 18;
    private static final String MIDDLE = "text-anchor=\"middle\"";

    private final StringBuilder body = new StringBuilder();
    private int top = 26;

    private SvgChart() {}

    public static String draw(String title, List<String> labels, List<Area> areas) {
        var chart = new SvgChart();
        chart.body.append(text(20, chart.top, "font-size=\"16\" font-weight=\"bold\"", Text.shorten(title, 100)));
        for (String label : labels) {
            chart.top += TEXT_LINE;
            chart.body.append(text(20, chart.top, "fill=\"#c65d00\"", label));
        }
        for (int i = 0; i < areas.size(); i++) {
            Area area = areas.get(i);
            boolean sharesTime = i + 1 < areas.size()
                    && area.panel().x().kind() == Axis.Kind.TIME
                    && areas.get(i + 1).panel().x().kind() == Axis.Kind.TIME;
            chart.drawPanel(area, sharesTime ? "" : area.across().caption());
        }
        return Text.format(
                        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\" role=\"img\" font-family=\"sans-serif\" font-size=\"12\" color=\"#222222\" fill=\"currentColor\">",
                        areas.stream().mapToInt(Area::outerWidth).max().orElse(Area.CHART_WIDTH), chart.top + 12)
                + Html.element("title", title)
                + "<rect class=\"ground\" width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>" + chart.body + "</svg>";
    }

    private void drawPanel(Area area, String caption) {
        List<String> legend = legend(area);
        top += TEXT_LINE * (legend.size() + 1);
        body.append(Text.format("<g class=\"panel\" transform=\"translate(%d %d)\">", area.left(), top));
        for (int row = 0; row < legend.size(); row++) {
            body.append(Text.format(
                    "<g transform=\"translate(0 %d)\">%s</g>", TEXT_LINE * (row - legend.size()) + 6, legend.get(row)));
        }
        int below = drawTicks(area);
        body.append(Text.format(
                        "<svg class=\"area\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\" preserveAspectRatio=\"none\">",
                        area.width(), area.height()))
                .append(SvgMarks.draw(area))
                .append("</svg>");
        if (area.panel().extent(Mark::ys).getCount() == 0) {
            body.append(text(area.width() / 2.0, area.height() / 2.0, MIDDLE, "No values"));
        }
        body.append(text(
                -area.height() / 2.0,
                20 - area.left(),
                MIDDLE + " transform=\"rotate(-90)\"",
                Text.shorten(area.up().caption(), area.height() / 6)));
        below += caption.isEmpty() ? 0 : 20;
        body.append(text(area.width() / 2.0, area.height() + below, MIDDLE, caption));
        for (Panel.Layer layer : area.panel().layers()) {
            if (layer.mark() instanceof Mark.Cells cells) {
                drawColourBar(area, layer.name(), cells.ramp());
            }
        }
        body.append("</g>");
        top += area.height() + below;
    }

    private static List<String> legend(Area area) {
        List<String> rows = new ArrayList<>();
        double x = Double.POSITIVE_INFINITY;
        for (int i = 0; i < area.panel().layers().size(); i++) {
            Panel.Layer layer = area.panel().layers().get(i);
            if (layer.name().isEmpty() || layer.mark() instanceof Mark.Cells) {
                continue;
            }
            String name = Text.shorten(layer.name(), 80);
            double width = 42 + Area.LETTER_WIDTH * name.length();
            if (x + width > area.width()) {
                rows.add("");
                x = 0;
            }
            String look = switch (layer.mark()) {
                case Mark.Curve curve ->
                    curve.tops() == null
                            ? "stroke-width=\"3\""
                            : "stroke-width=\"10\" stroke-opacity=\""
                                    + (curve.stacked()
                                            ? SvgMarks.opacity(curve)
                                            : Math.min(1, SvgMarks.opacity(curve) * bandsFrom(area, i)))
                                    + "\"";
                default -> "stroke-width=\"10\"";
            };
            rows.add(rows.removeLast()
                    + Text.format(
                            "<g data-key=\"%d\"><path d=\"M%.1f -4h20\"%s %s/>%s</g>",
                            i, x, SvgMarks.stroke(layer, i), look, text(x + 26, 0, "", name)));
            x += width;
        }
        return rows;
    }

    /** Bands come from the inside out, so each is seen through those that follow it. */
    private static int bandsFrom(Area area, int layer) {
        return (int) area.panel().layers().stream()
                .skip(layer)
                .takeWhile(each -> each.mark() instanceof Mark.Curve curve && curve.tops() != null)
                .count();
    }

    /** Returns the room that the labels take below the panel. */
    private int drawTicks(Area area) {
        body.append("<g class=\"ticks\">");
        for (Ticks.Tick tick : area.up().ticks()) {
            double y = area.y(tick.position());
            grid(area.up(), Text.format("M0 %.1fh%d", y, area.width()), tick);
            body.append(text(-8, y + 4, "text-anchor=\"end\"", tick.label()));
        }
        double longest = Area.LETTER_WIDTH * area.across().longestLabel();
        boolean slanted = (longest + 4) * area.across().ticks().size() > area.width();
        // Slanted lines of text lie closer together than their ends, by the sine of the slant.
        boolean upright = slanted
                && 0.57 * area.width() < Area.NAME_PITCH * area.across().ticks().size();
        for (Ticks.Tick tick : area.across().ticks()) {
            double x = area.x(tick.position());
            grid(area.across(), Text.format("M%.1f 0v%d", x, area.height() + 4), tick);
            String turn = upright
                    ? Text.format("-90 %.1f %d", x - 2, area.height() + 12)
                    : Text.format("-35 %.1f %d", x, area.height() + 14);
            body.append(text(
                    x,
                    area.height() + 18,
                    slanted ? "text-anchor=\"end\" transform=\"rotate(" + turn + ")\"" : MIDDLE,
                    tick.label()));
        }
        body.append("</g>");
        return 18 + (slanted ? (int) ((upright ? 1 : 0.6) * longest) : 0);
    }

    private void grid(Scale scale, String path, Ticks.Tick tick) {
        if (scale.axis().kind() != Axis.Kind.CATEGORY) {
            body.append("<path d=\"" + path + "\" stroke=\"currentColor\" stroke-opacity=\""
                    + (tick.position() == 0 ? 0.45 : 0.12) + "\"/>");
        }
    }

    private void drawColourBar(Area area, String label, Palette.Ramp ramp) {
        int left = area.width() + 14;
        double[][] shades = IntStream.range(0, area.height())
                .mapToObj(y -> new double[] {ramp.high() - (ramp.high() - ramp.low()) * y / (area.height() - 1)})
                .toArray(double[][]::new);
        body.append(Rasters.element(left, 14, area.height(), shades, ramp));
        Ticks.values(ramp.low(), ramp.high()).stream()
                .filter(tick -> tick.position() >= ramp.low() && tick.position() <= ramp.high())
                .forEach(tick -> body.append(
                        text(left + 19, area.height() * (1 - ramp.share(tick.position())) + 4, "", tick.label())));
        body.append(text(
                -area.height() / 2.0,
                left + 84,
                MIDDLE + " transform=\"rotate(-90)\"",
                label + (ramp.clipped() ? " (outer 1% clipped)" : "")));
    }

    static String text(double x, double y, String attributes, String content) {
        return content.isEmpty()
                ? ""
                : Text.format("<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>", x, y, attributes, Html.escape(content));
    }
}
