package dev.muskox.plot.internal.layout;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.plot.internal.marks.Axis;
import java.time.Instant;
import java.time.LocalDate;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An axis with its range and ticks. {@code start} is at the left or at the bottom. */
public record Scale(Axis axis, double start, double end, List<Ticks.Tick> ticks) {
    private static final int MOST_CATEGORY_TICKS = 40;

    /** Each row, and each column of a grid, has its name up to this many. The chart grows to hold them. */
    private static final int MOST_NAMES = 100;

    private static final int LONGEST_NAME = 56;

    /** {@code tight} ends at the values, and not at round numbers around them. */
    static Scale of(Axis axis, DoubleSummaryStatistics extent, boolean vertical, boolean tight) {
        double min = extent.getCount() == 0 ? 0 : extent.getMin();
        double max = extent.getCount() == 0 ? 1 : extent.getMax();
        return switch (axis.kind()) {
            case CATEGORY -> {
                int count = Math.max(1, axis.categories().size());
                int stride = (vertical || tight) && count <= MOST_NAMES ? 1 : Math.ceilDiv(count, MOST_CATEGORY_TICKS);
                List<Ticks.Tick> ticks = IntStream.range(0, axis.categories().size())
                        .filter(i -> i % stride == 0)
                        .mapToObj(
                                i -> new Ticks.Tick(i, shorten(axis.categories().get(i))))
                        .toList();
                yield vertical ? new Scale(axis, count - 0.5, -0.5, ticks) : new Scale(axis, -0.5, count - 0.5, ticks);
            }
            case TIME -> {
                double margin = min == max ? (double) TimeText.HOUR : 0;
                yield new Scale(
                        axis,
                        min - margin,
                        max + margin,
                        extent.getCount() == 0
                                ? List.of()
                                : Ticks.times((long) (min - margin), (long) (max + margin), axis.zone()));
            }
            case LONGITUDE, LATITUDE ->
                new Scale(axis, min, max, Ticks.degrees(min, max, axis.kind() == Axis.Kind.LATITUDE));
            case NUMBER -> {
                List<Ticks.Tick> ticks = Ticks.values(min, max);
                double margin = tight ? 0 : (max - min) / 40;
                double first = ticks.getFirst().position();
                double last = ticks.getLast().position();
                // A round end that is most of a step away would only waste room.
                double slack = tight ? 0 : 0.6 * (last - first) / (ticks.size() - 1);
                double start = min < max && min - first > slack ? min - margin : first;
                double end = min < max && last - max > slack ? max + margin : last;
                yield new Scale(
                        axis,
                        start,
                        end,
                        ticks.stream()
                                .filter(tick -> tick.position() >= start && tick.position() <= end)
                                .toList());
            }
        };
    }

    /** In the middle, since long names mostly differ at their ends. */
    private static String shorten(String name) {
        return name.codePointCount(0, name.length()) <= LONGEST_NAME
                ? name
                : Text.shorten(name, LONGEST_NAME / 2)
                        + name.substring(name.offsetByCodePoints(name.length(), 3 - LONGEST_NAME / 2));
    }

    /** From 0 at the start to 1 at the end. */
    public double share(double value) {
        return (value - start) / (end - start);
    }

    public double valueAt(double share) {
        return start + share * (end - start);
    }

    public int longestLabel() {
        return ticks.stream().mapToInt(tick -> tick.label().length()).max().orElse(0);
    }

    public String caption() {
        if (axis.kind() != Axis.Kind.TIME || ticks.isEmpty() || !axis.label().isEmpty()) {
            return axis.label();
        }
        return DoubleStream.of(start, Math.max(start, end - 1))
                .mapToObj(time -> LocalDate.ofInstant(Instant.ofEpochSecond((long) time), axis.zone())
                        .toString())
                .distinct()
                .collect(Collectors.joining(" to ", "", ", " + axis.zone() + " time"));
    }
}
