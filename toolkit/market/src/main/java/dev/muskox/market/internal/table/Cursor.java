package dev.muskox.market.internal.table;

import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.TimeRow;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.time.Intervals;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The row that a user's lambda sees. It moves down the table, and notes which columns are read in any row. */
final class Cursor implements TimeRow {
    private static final int ROWS_BETWEEN_CHECKS = 1024;
    private static final double[] NONE = {};

    private final TimeTable table;
    private final long[] times;
    private final Map<String, double[]> byName = new LinkedHashMap<>();
    private final Map<String, double[]> bySpelling = new HashMap<>();

    // A lambda passes the same literal in every row, and comparing pointers is several times faster than a map.
    private @Nullable String firstName;
    private @Nullable String secondName;
    private @Nullable String thirdName;
    private double[] first = NONE;
    private double[] second = NONE;
    private double[] third = NONE;

    private int row;
    private boolean timeWasRead;

    Cursor(TimeTable table, long[] times) {
        this.table = table;
        this.times = times;
    }

    Cursor at(int index) {
        if (index % ROWS_BETWEEN_CHECKS == 0) {
            Cancellation.check();
        }
        row = index;
        return this;
    }

    @Override
    @SuppressWarnings({"ReferenceEquality", "StringEquality"})
    public double get(String column) {
        return (column == firstName
                        ? first
                        : column == secondName ? second : column == thirdName ? third : find(column))
                [row];
    }

    private double[] find(String spelling) {
        double[] values = bySpelling.get(spelling);
        if (values == null) {
            values = byName.computeIfAbsent(table.columnName(spelling), this::inEachRow);
            bySpelling.put(spelling, values);
            if (firstName == null) {
                firstName = spelling;
                first = values;
            } else if (secondName == null) {
                secondName = spelling;
                second = values;
            } else if (thirdName == null) {
                thirdName = spelling;
                third = values;
            }
        }
        return values;
    }

    /** An hourly price holds in all four of its quarter-hours. */
    private double[] inEachRow(String name) {
        Intervals column = SeriesData.of(table.series(name)).intervals();
        if (Arrays.equals(column.starts(), times)) {
            return column.values();
        }
        int[] holding = column.holdingAt(times);
        double[] values = new double[times.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = holding[i] < 0 ? Double.NaN : column.values()[holding[i]];
        }
        return values;
    }

    @Override
    public ZonedDateTime time() {
        timeWasRead = true;
        return Instant.ofEpochSecond(times[row]).atZone(table.timeZone());
    }

    List<String> columnsRead() {
        return List.copyOf(byName.keySet());
    }

    boolean timeWasRead() {
        return timeWasRead;
    }

    @Override
    public String toString() {
        return "The row at " + Instant.ofEpochSecond(times[row]).atZone(table.timeZone());
    }
}
