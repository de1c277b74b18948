package dev.muskox.plot.internal.draw;

import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.layout.Area;
import dev.muskox.plot.internal.page.Html;
import java.util.List;
import java.util.stream.Stream;

/** Coasts and borders from Natural Earth, drawn over a map. They are read on first use. */
final class Outlines {
    private static final double STEPS_IN_A_DEGREE = 20;
    private static final double SHORTEST_PIXELS = 2;

    /** Longitude and latitude in turn. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Line(boolean coast, double[] degrees) {}

    private static final List<Line> LINES = Html.resource(Outlines.class, "outlines.txt")
            .lines()
            .filter(line -> !line.startsWith("#"))
            .map(Outlines::parse)
            .toList();

    private Outlines() {}

    private static Line parse(String text) {
        double[] degrees = Stream.of(text.split(" ", -1))
                .skip(1)
                .mapToDouble(word -> Integer.parseInt(word) / STEPS_IN_A_DEGREE)
                .toArray();
        for (int i = 2; i < degrees.length; i++) {
            degrees[i] += degrees[i - 2];
        }
        return new Line(text.startsWith("c"), degrees);
    }

    /** A dark line on a light one shows on every colour. Borders would crowd a map of the world. */
    static String draw(Area area) {
        String coasts = path(area, true);
        String borders = area.across().end() - area.across().start() <= 120 ? path(area, false) : "";
        String stroke =
                "<path d=\"%s\"" + SvgMarks.STROKE + " stroke=\"%s\" stroke-width=\"%s\" stroke-opacity=\"%s\"/>";
        return Text.format(stroke, coasts + borders, "#ffffff", 2.6, 0.7)
                + Text.format(stroke, borders, "#111111", 0.5, 0.7)
                + Text.format(stroke, coasts, "#111111", 0.8, 1);
    }

    private static String path(Area area, boolean coast) {
        var path = new StringBuilder();
        for (double turn = 360 * Math.floor((area.across().start() + 180) / 360);
                turn - 180 < area.across().end();
                turn += 360) {
            for (Line line : LINES) {
                if (line.coast() == coast) {
                    append(path, area, line.degrees(), turn);
                }
            }
        }
        return path.toString();
    }

    private static void append(StringBuilder path, Area area, double[] degrees, double turn) {
        int last = 0;
        boolean penDown = false;
        for (int i = 2; i < degrees.length; i += 2) {
            double fromX = area.x(degrees[last] + turn);
            double fromY = area.y(degrees[last + 1]);
            double x = area.x(degrees[i] + turn);
            double y = area.y(degrees[i + 1]);
            if (Math.abs(x - fromX) + Math.abs(y - fromY) < SHORTEST_PIXELS && (i + 2 < degrees.length || !penDown)) {
                continue;
            }
            boolean seen = Math.max(x, fromX) >= 0
                    && Math.min(x, fromX) <= area.width()
                    && Math.max(y, fromY) >= 0
                    && Math.min(y, fromY) <= area.height();
            if (seen) {
                path.append(penDown ? "" : "M" + area.point(degrees[last] + turn, degrees[last + 1]))
                        .append('L')
                        .append(area.point(degrees[i] + turn, degrees[i + 1]));
            }
            penDown = seen;
            last = i;
        }
    }
}
