package dev.muskox.plot.internal.layout;

import dev.muskox.plot.internal.marks.Axis;
import dev.muskox.plot.internal.marks.Mark;
import dev.muskox.plot.internal.marks.Panel;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** A panel with its scales, and its place in pixels. Within it, pixels count from its top left corner. */
public record Area(Panel panel, Scale across, Scale up, int left, int width, int height) {
    public static final int CHART_WIDTH = 960;
    public static final double LETTER_WIDTH = 6.8;

    /** The least room that a name needs beside the next. */
    public static final int NAME_PITCH = 13;

    private static final int TALLEST = 520;

    /** Panels share their left edge, and those over time share their range. */
    public static List<Area> of(List<Panel> panels) {
        var times = new DoubleSummaryStatistics();
        panels.stream()
                .filter(panel -> panel.x().kind() == Axis.Kind.TIME)
                .forEach(panel -> times.combine(panel.extent(Mark::xs)));
        List<Scale> ups = panels.stream()
                .map(panel -> Scale.of(
                        panel.y(), panel.extent(Mark::ys), true, panel.cells().isPresent()))
                .toList();
        int left = Math.max(76, (int) (36
                + LETTER_WIDTH
                        * ups.stream().mapToInt(Scale::longestLabel).max().orElse(0)));
        int width = CHART_WIDTH
                - left
                - (panels.stream().anyMatch(panel -> panel.cells().isPresent()) ? 110 : 32);
        return IntStream.range(0, panels.size())
                .mapToObj(i -> {
                    Panel panel = panels.get(i);
                    boolean tight = panel.layers().stream()
                            .allMatch(layer -> layer.mark() instanceof Mark.Cells
                                    || (layer.mark() instanceof Mark.Curve
                                            && panel.x().kind() != Axis.Kind.CATEGORY));
                    Scale across = Scale.of(
                            panel.x(),
                            panel.x().kind() == Axis.Kind.TIME ? times : panel.extent(Mark::xs),
                            false,
                            tight);
                    return sized(panel, across, ups.get(i), left, width, panels.size() == 1 ? 300 : 160);
                })
                .toList();
    }

    private static Area sized(Panel panel, Scale across, Scale up, int left, int width, int usualHeight) {
        if (panel.y().kind() == Axis.Kind.LATITUDE) {
            // Shapes are true at the middle latitude.
            double aspect = (across.end() - across.start())
                    * Math.cos(Math.toRadians(up.valueAt(0.5)))
                    / (up.end() - up.start());
            int height = (int) Math.clamp(width / aspect, 60, TALLEST);
            return new Area(panel, across, up, left, (int) Math.clamp(height * aspect, 60, width), height);
        }
        int height = panel.y().kind() == Axis.Kind.CATEGORY
                ? Math.max(
                        Math.clamp(26L * panel.y().categories().size(), 80, TALLEST),
                        NAME_PITCH * up.ticks().size())
                : usualHeight;
        int needed = panel.x().kind() == Axis.Kind.CATEGORY
                ? NAME_PITCH * across.ticks().size()
                : 0;
        return new Area(panel, across, up, left, Math.max(width, needed), height);
    }

    /** With the labels on the left and the colour bar on the right. */
    public int outerWidth() {
        return Math.max(CHART_WIDTH, left + width + (panel.cells().isPresent() ? 110 : 32));
    }

    public double x(double value) {
        return width * across.share(value);
    }

    public double y(double value) {
        return height * (1 - up.share(value));
    }

    /** The place as "x y", to a tenth of a pixel. It is called too often for a formatter. */
    public String point(double xValue, double yValue) {
        return tenths(x(xValue)) + " " + tenths(y(yValue));
    }

    private static String tenths(double value) {
        long tenths = Math.round(value * 10);
        return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString((double) tenths / 10);
    }
}
