package dev.muskox.plot;

import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.plot.internal.Html;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws a chart. It has its own white ground, so it reads the same in light and dark themes. */
final class SvgChart {
    private static final int WIDTH = 960;
    private static final int LEFT = 76;
    private static final int RIGHT = WIDTH - 28;
    private static final int PLOT_HEIGHT = 290;
    private static final int TEXT_LINE = 18;
    private static final double LETTER_WIDTH = 7;
    /** Okabe and Ito's palette, which stays distinct under colour blindness. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

    private final Chart chart;
    private final StringBuilder body = new StringBuilder();
    private int top = 26;
    private double first;
    private double last;
    private double lowest;
    private double highest;

    SvgChart(Chart chart) {
        this.chart = chart;
    }

    String draw() {
        text(LEFT, top, "font-size=\"16\" font-weight=\"600\"", chart.title);
        for (String label : chart.labels) {
            top += TEXT_LINE;
            text(LEFT, top, "fill=\"#9a4a00\"", label);
        }
        drawLegend();
        DoubleSummaryStatistics values = chart.lines.stream()
                .flatMapToDouble(line -> DoubleStream.concat(
                        DoubleStream.of(line.values()),
                        line.tops() == null ? DoubleStream.empty() : DoubleStream.of(line.tops())))
                .filter(Double::isFinite)
                .summaryStatistics();
        if (values.getCount() == 0) {
            text(WIDTH / 2.0, top + PLOT_HEIGHT / 2.0, "text-anchor=\"middle\"", "No values");
        } else {
            drawValueAxis(Ticks.values(values.getMin(), values.getMax()));
            drawHorizontalAxis(); // The first line matters most, so it is drawn last, on top.
            for (int line = chart.lines.size() - 1; line >= 0; line--) {
                double[] tops = chart.lines.get(line).tops();
                if (tops == null) {
                    drawLine(line);
                } else {
                    drawBand(line, tops);
                }
            }
        }
        int height = top + PLOT_HEIGHT + 48;
        return Text.format(
                        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\" role=\"img\" font-family=\"system-ui, sans-serif\" font-size=\"12\" fill=\"#222222\">",
                        WIDTH, height)
                + "<title>" + Html.escape(chart.title)
                + "</title><rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>" + body + "</svg>";
    }

    private void drawLegend() {
        top += TEXT_LINE + 4;
        double x = LEFT;
        for (int i = 0; i < chart.lines.size(); i++) {
            String name = chart.lines.get(i).name();
            double width = 42 + LETTER_WIDTH * name.length();
            if (x > LEFT && x + width > RIGHT) {
                x = LEFT;
                top += TEXT_LINE;
            }
            body.append(Text.format(
                    "<path d=\"M%.1f %dh20\" %s %s/>",
                    x,
                    top - 4,
                    stroke(i),
                    chart.lines.get(i).tops() == null
                            ? "stroke-width=\"3\""
                            : "stroke-width=\"10\" stroke-opacity=\"0.25\""));
            text(x + 26, top, "", name);
            x += width;
        }
        top += TEXT_LINE;
    }

    private void drawValueAxis(List<Ticks.Tick> ticks) {
        lowest = ticks.getFirst().position();
        highest = ticks.getLast().position();
        for (Ticks.Tick tick : ticks) {
            body.append(Text.format(
                    "<path d=\"M%d %.1fH%d\" stroke=\"%s\"/>",
                    LEFT, y(tick.position()), RIGHT, tick.position() == 0 ? "#999999" : "#e6e6e6"));
            text(LEFT - 8, y(tick.position()) + 4, "text-anchor=\"end\"", tick.label());
        }
        text(-top - PLOT_HEIGHT / 2.0, 16, "text-anchor=\"middle\" transform=\"rotate(-90)\"", chart.axisLabel);
    }

    private void drawHorizontalAxis() {
        DoubleSummaryStatistics range = chart.lines.stream()
                .flatMapToDouble(line -> DoubleStream.of(line.positions()))
                .summaryStatistics();
        ZoneId zone = chart.across.zone();
        List<Ticks.Tick> ticks;
        String label;
        if (zone == null) {
            ticks = Ticks.values(range.getMin(), range.getMax());
            first = ticks.getFirst().position();
            last = ticks.getLast().position();
            label = chart.across.label();
        } else {
            double margin = range.getMin() == range.getMax() ? (double) TimeText.HOUR : 0;
            first = range.getMin() - margin;
            last = range.getMax() + margin;
            ticks = Ticks.times((long) first, (long) last, zone);
            label = LocalDate.ofInstant(Instant.ofEpochSecond((long) range.getMin()), zone) + " to "
                    + LocalDate.ofInstant(Instant.ofEpochSecond((long) range.getMax()), zone) + ", " + zone + " time";
        }
        for (Ticks.Tick tick : ticks) {
            body.append(Text.format(
                    "<path d=\"M%.1f %dv%d\" stroke=\"#e6e6e6\"/>", x(tick.position()), top, PLOT_HEIGHT + 4));
            text(x(tick.position()), top + PLOT_HEIGHT + 18, "text-anchor=\"middle\"", tick.label());
        }
        text((LEFT + RIGHT) / 2.0, top + PLOT_HEIGHT + 38, "text-anchor=\"middle\" fill=\"#666666\"", label);
    }

    /** Each pixel column keeps its widest range, and a gap closes the shape. */
    private void drawBand(int index, double[] tops) {
        double[] times = chart.lines.get(index).positions();
        double[] values = chart.lines.get(index).values();
        var path = new StringBuilder();
        Deque<String> outline = new ArrayDeque<>();
        for (int start = 0, end = 0; start < times.length; start = end) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (; end < times.length && (int) x(times[end]) == (int) x(times[start]); end++) {
                if (Double.isFinite(values[end] + tops[end])) {
                    low = Math.min(low, values[end]);
                    high = Math.max(high, tops[end]);
                }
            }
            if (Double.isFinite(low)) {
                outline.addFirst(Text.format("%.1f %.1f", x(times[start]), y(low)));
                outline.addLast(Text.format("%.1f %.1f", x(times[start]), y(high)));
            }
            if (!outline.isEmpty() && (!Double.isFinite(low) || end == times.length)) {
                path.append('M').append(String.join("L", outline)).append('Z');
                outline.clear();
            }
        }
        body.append("<path d=\"" + path + "\" fill=\"" + COLOURS.get(colour(index) % COLOURS.size())
                + "\" fill-opacity=\"0.18\"/>");
    }

    /** Each pixel column keeps only its lowest and highest point, so long lines stay small and keep their spikes. */
    private void drawLine(int index) {
        double[] times = chart.lines.get(index).positions();
        double[] values = chart.lines.get(index).values();
        var path = new StringBuilder();
        boolean penDown = false;
        for (int start = 0, end = 0; start < times.length; start = end) {
            int low = -1;
            int high = -1;
            for (; end < times.length && (int) x(times[end]) == (int) x(times[start]); end++) {
                if (Double.isFinite(values[end])) {
                    low = low < 0 || values[end] < values[low] ? end : low;
                    high = high < 0 || values[end] > values[high] ? end : high;
                }
            }
            for (int point : IntStream.of(low, high)
                    .filter(found -> found >= 0)
                    .sorted()
                    .distinct()
                    .toArray()) {
                // "h0" makes a lone point show as a dot.
                path.append(Text.format(penDown ? "L%.1f %.1f" : "M%.1f %.1fh0", x(times[point]), y(values[point])));
                penDown = true;
            }
            penDown &= low >= 0;
        }
        body.append("<path d=\"" + path + "\" fill=\"none\" " + stroke(index) + " stroke-width=\""
                + (times.length > WIDTH ? 1 : 1.6)
                + "\" stroke-opacity=\"0.85\" stroke-linecap=\"round\" stroke-linejoin=\"round\"/>");
    }

    private String stroke(int line) {
        if (chart.lines.get(line).reference()) {
            return "stroke=\"#222222\"";
        }
        int index = colour(line);
        return "stroke=\"" + COLOURS.get(index % COLOURS.size()) + "\""
                + (index < COLOURS.size() ? "" : " stroke-dasharray=\"5 4\"");
    }

    /** A band shares the colour of the line before it. */
    private int colour(int line) {
        return (int) Math.max(
                0,
                chart.lines.stream()
                                .limit(line + 1L)
                                .filter(each -> !each.reference() && each.tops() == null)
                                .count()
                        - 1);
    }

    private void text(double x, double y, String attributes, String content) {
        body.append(Text.format("<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>", x, y, attributes, Html.escape(content)));
    }

    private double x(double position) {
        return LEFT + (RIGHT - LEFT) * (position - first) / (last - first);
    }

    private double y(double value) {
        return top + PLOT_HEIGHT * (highest - value) / (highest - lowest);
    }
}
