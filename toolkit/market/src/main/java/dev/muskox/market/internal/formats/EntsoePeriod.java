package dev.muskox.market.internal.formats;

import dev.muskox.core.internal.text.Text;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The points of one ENTSO-E period. Faults are {@link IllegalArgumentException}s, to which the reader adds the line. */
final class EntsoePeriod {
    private static final int MOST_POINTS = 2_000_000;
    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+(\\.\\d*)?([eE][+-]?\\d{1,2})?");

    private final TreeMap<Integer, Double> points = new TreeMap<>();

    void add(String position, String value) {
        if (!position.matches("0*[1-9]\\d{0,8}(\\.0+)?")
                || !NUMBER.matcher(value).matches()) {
            throw new IllegalArgumentException("a point needs a position and a number, but has " + Text.quote(position)
                    + " and " + Text.quote(value));
        }
        Double earlier = points.put((int) Double.parseDouble(position), Double.parseDouble(value));
        if (earlier != null && earlier != Double.parseDouble(value)) {
            throw new IllegalArgumentException("position " + position + " has two values");
        }
    }

    /** Where the curve is {@code compressed}, a position that is left out repeats the one before, to the period's end. */
    Series series(String start, String end, String resolution, boolean compressed) {
        ZonedDateTime first = time(start);
        long last = time(end).toEpochSecond();
        IntFunction<Long> edge;
        if (resolution.matches("PT[1-9]\\d{0,3}[MH]")) {
            long step = Duration.parse(resolution).toSeconds();
            edge = index -> first.toEpochSecond() + index * step;
        } else if (resolution.matches("P[1-9][DMY]")) {
            java.time.Period step = java.time.Period.parse(resolution);
            edge = index -> first.plus(step.multipliedBy(index)).toEpochSecond();
        } else {
            throw new IllegalArgumentException(Text.quote(resolution) + " is not a resolution such as PT15M");
        }
        if (edge.apply(MOST_POINTS) < last) {
            throw new IllegalArgumentException("a period is past the limit of 2 million points");
        }
        long[] starts = IntStream.range(0, MOST_POINTS)
                .mapToLong(edge::apply)
                .takeWhile(time -> time < last)
                .toArray();
        if (!points.isEmpty() && points.lastKey() > starts.length) {
            throw new IllegalArgumentException("position " + points.lastKey() + " lies past the end of its period");
        }
        double[] values = new double[starts.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = points.getOrDefault(i + 1, compressed && i > 0 ? values[i - 1] : Double.NaN);
        }
        return Series.of(
                starts,
                IntStream.rangeClosed(1, starts.length)
                        .mapToLong(index -> Math.min(last, edge.apply(index)))
                        .toArray(),
                values);
    }

    /** Days and months are counted in Central European time. */
    private static ZonedDateTime time(String text) {
        OffsetDateTime time =
                OffsetDateTime.parse(text.replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"));
        if (time.getYear() < 1900 || time.getYear() > 2200) {
            throw new IllegalArgumentException(Text.quote(text) + " is out of range");
        }
        return time.atZoneSameInstant(TimeTable.DEFAULT_TIME_ZONE);
    }
}
