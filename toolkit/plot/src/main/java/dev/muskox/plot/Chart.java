package dev.muskox.plot;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.plot.internal.Html;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lines over time, drawn as SVG that needs no script or network. A notebook shows a chart by itself.
 *
 * {@snippet :
 * result.plot().save("backtest.svg");
 * }
 */
public final class Chart {
    /** Times are seconds since 1970. */
    @SuppressWarnings("ArrayRecordComponent")
    record Line(String name, long[] times, double[] values, boolean reference) {}

    final String title;
    final String axisLabel;
    final ZoneId zone;
    final List<String> labels;
    final List<Line> lines;

    private Chart(String title, String axisLabel, ZoneId zone, List<String> labels, List<Line> lines) {
        this.title = title;
        this.axisLabel = axisLabel;
        this.zone = zone;
        this.labels = labels;
        this.lines = lines;
    }

    /** An empty chart whose time axis shows the zone's local time. */
    public static Chart overTime(String title, ZoneId zone) {
        return new Chart(title, "", zone, List.of(), List.of());
    }

    /** Adds a line through values at rising times. NaN leaves a gap. */
    public Chart line(String name, List<Instant> times, double[] values) {
        return adding(name, times, values, false);
    }

    /** Adds a black line for the others to be compared with, such as what really happened. */
    public Chart reference(String name, List<Instant> times, double[] values) {
        return adding(name, times, values, true);
    }

    private Chart adding(String name, List<Instant> times, double[] values, boolean reference) {
        long[] seconds = times.stream().mapToLong(Instant::getEpochSecond).toArray();
        if (seconds.length != values.length
                || IntStream.range(1, seconds.length).anyMatch(i -> seconds[i] <= seconds[i - 1])) {
            throw new MuskoxException(
                    "The line " + Text.quote(name) + " needs one value for each time, and times that rise.");
        }
        return new Chart(
                title,
                axisLabel,
                zone,
                labels,
                Stream.concat(lines.stream(), Stream.of(new Line(name, seconds, values.clone(), reference)))
                        .toList());
    }

    public Chart title(String text) {
        return new Chart(text, axisLabel, zone, labels, lines);
    }

    /** The text beside the vertical axis, such as a unit. */
    public Chart axisLabel(String text) {
        return new Chart(title, text, zone, labels, lines);
    }

    /** Adds statements to show under the title, such as that the data is generated. */
    public Chart labelled(List<String> more) {
        return new Chart(
                title,
                axisLabel,
                zone,
                Stream.concat(labels.stream(), more.stream()).distinct().toList(),
                lines);
    }

    public String toSvg() {
        return new SvgChart(this).draw();
    }

    /** Writes an .svg or .html file atomically, and returns its path. */
    public Path save(String file) {
        boolean svg = Text.lower(file).endsWith(".svg");
        if (!svg && !Text.lower(file).matches(".*\\.html?")) {
            throw new MuskoxException(
                    "Cannot save a chart as " + Text.quote(file) + ". End the name with .svg or .html.");
        }
        Path path = UserPaths.of(file);
        AtomicFiles.write(path, svg ? toSvg() : Html.page(title, toSvg()));
        return path;
    }

    @Override
    public String toString() {
        return String.join(
                "\n",
                Stream.concat(
                                labels.stream(),
                                Stream.of("Chart: " + title + " ("
                                        + Text.list(
                                                lines.stream().map(Line::name).toList(), 10) + ")"))
                        .toList());
    }
}
