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
import org.jspecify.annotations.Nullable;

/**
 * Lines over time or over numbers, drawn as SVG that needs no script or network. A notebook shows a chart by itself.
 *
 * {@snippet :
 * result.plot().save("backtest.svg");
 * }
 */
public final class Chart {
    /** Times are seconds since 1970. A band has {@code tops}, and the values are its lower edge. */
    @SuppressWarnings("ArrayRecordComponent")
    record Line(String name, double[] positions, double[] values, double @Nullable [] tops, boolean reference) {}

    /** The horizontal axis: a zone's local time, or else numbers with a label. */
    record Axis(@Nullable ZoneId zone, String label) {}

    final String title;
    final String axisLabel;
    final Axis across;
    final List<String> labels;
    final List<Line> lines;

    private Chart(String title, String axisLabel, Axis across, List<String> labels, List<Line> lines) {
        this.title = title;
        this.axisLabel = axisLabel;
        this.across = across;
        this.labels = labels;
        this.lines = lines;
    }

    /** An empty chart whose time axis shows the zone's local time. */
    public static Chart overTime(String title, ZoneId zone) {
        return new Chart(title, "", new Axis(zone, ""), List.of(), List.of());
    }

    /** An empty chart whose horizontal axis has numbers, with this text under it. */
    public static Chart overNumbers(String title, String label) {
        return new Chart(title, "", new Axis(null, label), List.of(), List.of());
    }

    /** Adds a line through values at rising times. NaN leaves a gap. */
    public Chart line(String name, List<Instant> times, double[] values) {
        return adding(new Line(name, seconds(times), values.clone(), null, false), true);
    }

    /** The same, at rising numbers. */
    public Chart line(String name, double[] numbers, double[] values) {
        return adding(new Line(name, numbers.clone(), values.clone(), null, false), false);
    }

    /** Adds a black line for the others to be compared with, such as what really happened. */
    public Chart reference(String name, List<Instant> times, double[] values) {
        return adding(new Line(name, seconds(times), values.clone(), null, true), true);
    }

    public Chart reference(String name, double[] numbers, double[] values) {
        return adding(new Line(name, numbers.clone(), values.clone(), null, true), false);
    }

    /** Shades the range between two lines, in the colour of the line that was added last. */
    public Chart band(String name, List<Instant> times, double[] lower, double[] upper) {
        return adding(new Line(name, seconds(times), lower.clone(), upper.clone(), false), true);
    }

    private static double[] seconds(List<Instant> times) {
        return times.stream()
                .mapToDouble(time -> (double) time.getEpochSecond())
                .toArray();
    }

    private Chart adding(Line line, boolean overTime) {
        String position = across.zone() != null ? "time" : "number";
        double[] at = line.positions();
        if (overTime != (across.zone() != null)
                || at.length != line.values().length
                || (line.tops() != null && at.length != line.tops().length)
                || !IntStream.range(0, at.length)
                        .allMatch(i -> Double.isFinite(at[i]) && (i == 0 || at[i] > at[i - 1]))) {
            throw new MuskoxException("The line " + Text.quote(line.name()) + " needs one value for each " + position
                    + ", and " + position + "s that rise.");
        }
        return new Chart(
                title,
                axisLabel,
                across,
                labels,
                Stream.concat(lines.stream(), Stream.of(line)).toList());
    }

    public Chart title(String text) {
        return new Chart(text, axisLabel, across, labels, lines);
    }

    /** The text beside the vertical axis, such as a unit. */
    public Chart axisLabel(String text) {
        return new Chart(title, text, across, labels, lines);
    }

    /** Adds statements to show under the title, such as that the data is generated. */
    public Chart labelled(List<String> more) {
        return new Chart(
                title,
                axisLabel,
                across,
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
