package dev.muskox.weather.internal.extract;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.names.Names;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Features' means by period and time of issue, on their way into a table. */
public final class Means {
    /** A table of forecasts holds a value for six hours at most. */
    public static final long LONGEST_ROW = 6 * TimeText.HOUR;

    /** NaN is no value. */
    @SuppressWarnings("ArrayRecordComponent")
    record Row(long start, long end, long issuedAt, float[] values) {}

    private Means() {}

    /**
     * Versions share their periods, so a run's later, longer steps are cut to the shortest.
     *
     * @param longest what days and months are cut to as well
     */
    static Map<String, Vintages> columns(List<String> names, Collection<Row> rows, boolean runs, long longest) {
        long shortest =
                rows.stream().mapToLong(row -> row.end() - row.start()).min().orElseThrow();
        long step = runs ? Math.min(shortest, LONGEST_ROW) : longest;
        List<Row> pieces = rows.stream()
                .flatMap(row -> LongStream.iterate(
                                row.start(),
                                start -> start < row.end(),
                                start -> start + Math.min(step, row.end() - start))
                        .mapToObj(start -> new Row(
                                start, start + Math.min(step, row.end() - start), row.issuedAt(), row.values())))
                .sorted(Comparator.comparingLong(Row::start).thenComparingLong(Row::issuedAt))
                .toList();
        long[] starts = pieces.stream().mapToLong(Row::start).distinct().toArray();
        var times = new Vintages.Builder();
        for (Row piece : pieces) {
            int next = Arrays.binarySearch(starts, piece.start()) + 1;
            times.add(
                    piece.start(),
                    next < starts.length ? Math.min(piece.end(), starts[next]) : piece.end(),
                    piece.issuedAt(),
                    0);
        }
        Vintages shared = times.build();
        Map<String, Vintages> columns = new LinkedHashMap<>();
        for (String name : names) {
            int index = columns.size();
            Vintages own = shared.map((_, version) -> pieces.get(version).values()[index]);
            columns.put(Names.ofColumn(name), runs ? own.withLongStepsFilled(LONGEST_ROW) : own);
        }
        return columns;
    }
}
