package dev.muskox.market.internal.table;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.Series;
import dev.muskox.market.TimeRow;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.Inputs;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.time.Intervals;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * A column that a user's lambda makes. Every column that the lambda reads in any row is an input of all rows: whether it
 * looks may itself depend on what it must not know.
 */
public final class Derivation {
    private final TimeTable table;
    private final long[] times;
    private final String name;
    private final ToDoubleFunction<TimeRow> formula;
    private final Cursor cursor;

    public Derivation(TimeTable table, long[] times, String name, ToDoubleFunction<TimeRow> formula) {
        this.table = table;
        this.times = times;
        this.name = name;
        this.formula = formula;
        cursor = new Cursor(table, times);
    }

    public Series series() {
        double[] values = new double[times.length];
        boolean allFinite = true;
        for (int row = 0; row < values.length; row++) {
            values[row] = formula.applyAsDouble(cursor.at(row));
            allFinite &= Double.isFinite(values[row]);
        }
        if (!allFinite) {
            dropInfinite(name, times, values);
        }
        if (cursor.columnsRead().isEmpty()) {
            Series plain = Series.of(times, RowPeriods.ends(table, times), values);
            return new Series(plain, withoutInputs(plain));
        }
        while (true) {
            List<String> read = cursor.columnsRead();
            Series plain = atTheInputsResolution(read, values, allFinite);
            var inputs = new Inputs(Timings.of(table), read.stream().map(each -> Map.entry(each, table.series(each))));
            Series timed = inputs.haveVersions() ? withVersions(plain, inputs) : inputs.timed(plain);
            // An older version may lead the lambda to a column that the newest did not.
            if (cursor.columnsRead().size() == read.size()) {
                return timed;
            }
        }
    }

    /** A division by zero, as by the night's solar power, leaves a gap and a warning. */
    private static void dropInfinite(String name, long[] times, double[] values) {
        int count = 0;
        long first = 0;
        for (int row = 0; row < values.length; row++) {
            if (Double.isInfinite(values[row])) {
                first = count++ == 0 ? times[row] : first;
                values[row] = Double.NaN;
            }
        }
        if (count > 0) {
            Warnings.warn(name + " is infinite in " + Text.count(count, "row") + ", first at "
                    + Instant.ofEpochSecond(first) + ", as after a division by zero. It is missing there.");
        }
    }

    /** What is made from hourly columns alone stays hourly among quarter-hours, unless it changes within the hour. */
    private Series atTheInputsResolution(List<String> read, double[] values, boolean allFinite) {
        List<Intervals> inputs = read.stream()
                .map(each -> SeriesData.of(table.series(each)).intervals())
                .toList();
        Intervals first = inputs.getFirst();
        if (Arrays.equals(first.starts(), times) && inputs.stream().allMatch(first::hasPeriodsOf)) {
            return allFinite
                    ? new Series(new Intervals(times, first.ends(), values))
                    : Series.of(times, first.ends(), values);
        }
        long[] ends = RowPeriods.untilAChange(inputs, times);
        double[] once = values.clone();
        boolean repeats = true;
        boolean lacksAnEnd = false;
        for (int row = 0; row < times.length; row++) {
            lacksAnEnd |= ends[row] == RowPeriods.UNKNOWN && !Double.isNaN(values[row]);
            if (row > 0 && ends[row - 1] != RowPeriods.UNKNOWN && times[row] < ends[row - 1]) {
                repeats &= Double.compare(values[row], values[row - 1]) == 0;
                once[row] = Double.NaN;
            }
        }
        if (!repeats || lacksAnEnd) {
            long[] rowEnds = RowPeriods.ends(table, times);
            for (int row = 0; row < times.length; row++) {
                ends[row] = repeats && ends[row] != RowPeriods.UNKNOWN ? ends[row] : rowEnds[row];
            }
        }
        return Series.of(times, ends, repeats ? once : values);
    }

    /**
     * A pattern of the clock, weekday and month is always known. Anything else may have been looked up outside the row, such
     * as in another table's prices.
     */
    private Rule withoutInputs(Series series) {
        Map<Integer, Double> pattern = new HashMap<>();
        boolean fits = cursor.timeWasRead();
        for (int i = 0; fits && i < series.size(); i++) {
            var local = LocalDateTime.ofInstant(Instant.ofEpochSecond(series.start(i)), table.timeZone());
            int place = (local.toLocalTime().toSecondOfDay() * 7
                                    + local.getDayOfWeek().getValue())
                            * 12
                    + local.getMonthValue();
            Double earlier = pattern.putIfAbsent(place, series.value(i));
            fits = earlier == null || earlier == series.value(i);
        }
        if (fits && 2 * pattern.size() <= series.size()) {
            return Rule.ALWAYS;
        }
        if (!series.isEmpty()) {
            Warnings.warn(name + " reads no column, and is not seen to repeat each week, so a forecast treats it as an "
                    + "actual. If it is made from the calendar alone, add .available(\"" + name + "\", \"always\").");
        }
        return Rule.ACTUAL;
    }

    /** The lambda runs again for each moment at which an input changed, such as each weather run. */
    private Series withVersions(Series plain, Inputs inputs) {
        var built = new Vintages.Builder();
        long[] complete = inputs.firstComplete(plain);
        for (int i = 0; i < plain.size(); i++) {
            Cancellation.check();
            long start = plain.start(i);
            cursor.at(Arrays.binarySearch(times, start));
            long[] moments = inputs.changes(start, complete[i]);
            for (int k = 0; k < moments.length; k++) {
                double value = k + 1 == moments.length
                        ? plain.value(i)
                        : formula.applyAsDouble(new AsOf(inputs, start, moments[k]));
                if (Double.isFinite(value)) {
                    built.add(start, plain.end(i), moments[k], value);
                }
            }
        }
        return inputs.guarded(built.build());
    }

    /** The cursor's row as it stood at a moment. */
    private final class AsOf implements TimeRow {
        private final Inputs inputs;
        private final long start;
        private final long moment;

        AsOf(Inputs inputs, long start, long moment) {
            this.inputs = inputs;
            this.start = start;
            this.moment = moment;
        }

        @Override
        public double get(String column) {
            double newest = cursor.get(column);
            return inputs.valueAsOf(table.columnName(column), start, moment, newest);
        }

        @Override
        public ZonedDateTime time() {
            return cursor.time();
        }
    }
}
