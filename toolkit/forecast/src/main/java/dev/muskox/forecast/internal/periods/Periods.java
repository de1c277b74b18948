package dev.muskox.forecast.internal.periods;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The delivery periods of a run of days, as seen from one horizon: a row of a design matrix each. Times are seconds since 1970. */
public final class Periods {
    public final MarketDays days;
    public final LocalDate firstDay;
    public final LocalDate lastDay;
    public final long step;

    /** The periods of an ordinary day. */
    public final int perDay;
    /** Which delivery day of its forecast each day is, from 1. */
    public final int horizon;

    private final LocalDate[] dayOfRow;
    private final int[] periodOfRow;
    private final long[] edges;
    /** The first row of each day, and last of all the number of periods. */
    private final int[] dayStarts;

    private final Map<Long, long[]> earlierStarts;
    private @Nullable Periods hourly;

    public Periods(MarketDays days, LocalDate firstDay, LocalDate lastDay, long step) {
        this.days = days;
        this.firstDay = firstDay;
        this.lastDay = lastDay;
        this.step = step;
        edges = days.edges(days.start(firstDay), days.end(lastDay), step);
        dayStarts = firstDay.datesUntil(lastDay.plusDays(2))
                .mapToInt(day -> Arrays.binarySearch(edges, days.start(day)))
                .toArray();
        horizon = 1;
        earlierStarts = new ConcurrentHashMap<>();
        perDay = (int) Math.ceilDiv(TimeText.DAY, step);
        dayOfRow = new LocalDate[size()];
        for (int day = 0; day + 1 < dayStarts.length; day++) {
            Arrays.fill(dayOfRow, dayStarts[day], dayStarts[day + 1], firstDay.plusDays(day));
        }
        periodOfRow = IntStream.range(0, size())
                .map(row -> (int) (days.local(edges[row]).toLocalTime().toSecondOfDay() / step))
                .toArray();
    }

    private Periods(Periods same, int horizon) {
        this.horizon = horizon;
        days = same.days;
        firstDay = same.firstDay;
        lastDay = same.lastDay;
        step = same.step;
        perDay = same.perDay;
        dayOfRow = same.dayOfRow;
        periodOfRow = same.periodOfRow;
        edges = same.edges;
        dayStarts = same.dayStarts;
        earlierStarts = same.earlierStarts;
    }

    public Periods at(int otherHorizon) {
        return new Periods(this, otherHorizon);
    }

    /** The same days by the hour. */
    public synchronized Periods hourly() {
        if (hourly == null) {
            hourly = new Periods(days, firstDay, lastDay, TimeText.HOUR);
        }
        return hourly;
    }

    public int size() {
        return edges.length - 1;
    }

    public long start(int row) {
        return edges[row];
    }

    public long end(int row) {
        return edges[row + 1];
    }

    public LocalDate day(int row) {
        return dayOfRow[row];
    }

    /** The row's place in an ordinary day. */
    public int period(int row) {
        return periodOfRow[row];
    }

    public int[] of(LocalDate day) {
        return rows(day, day);
    }

    /** Both days are included. */
    public int[] rows(LocalDate from, LocalDate to) {
        return IntStream.range(firstRow(from), firstRow(to.plusDays(1))).toArray();
    }

    /** Days outside the run give the nearer end. */
    public int firstRow(LocalDate day) {
        return dayStarts[Math.clamp(ChronoUnit.DAYS.between(firstDay, day), 0, dayStarts.length - 1)];
    }

    /** Each row's start, moved back on the wall clock. */
    public long[] startsEarlierBy(long seconds) {
        return earlierStarts.computeIfAbsent(
                seconds,
                _ -> IntStream.range(0, size())
                        .mapToLong(row -> days.earlier(edges[row], seconds))
                        .toArray());
    }

    /** Builds a column day by day: {@code ofDay} is asked once for each day, and its answer once for each row. */
    public double[] column(Function<LocalDate, IntToDoubleFunction> ofDay) {
        double[] column = new double[size()];
        for (int day = 0; day + 1 < dayStarts.length; day++) {
            IntToDoubleFunction ofRow = ofDay.apply(firstDay.plusDays(day));
            for (int row = dayStarts[day]; row < dayStarts[day + 1]; row++) {
                column[row] = ofRow.applyAsDouble(row);
            }
        }
        return column;
    }

    /** A column with one value for each row, as a series. */
    public Series series(double[] column) {
        return Series.of(Arrays.copyOf(edges, size()), Arrays.copyOfRange(edges, 1, edges.length), column);
    }

    /** A column with one value for each day. */
    public double[] daily(ToDoubleFunction<LocalDate> ofDay) {
        return column(day -> {
            double value = ofDay.applyAsDouble(day);
            return _ -> value;
        });
    }

    /** A column without values. */
    public double[] missing() {
        return daily(_ -> Double.NaN);
    }

    /** These periods of the columns, with a row for each even where all its values are missing. */
    public TimeTable table(int[] rows, Map<String, double[]> columns) {
        long[] starts = IntStream.of(rows).mapToLong(this::start).toArray();
        long[] ends = IntStream.of(rows).mapToLong(this::end).toArray();
        TimeTable table = TimeTable.empty()
                .timeZone(days.zone())
                .with("rows", Series.of(starts, ends, new double[rows.length]))
                .drop("rows");
        for (var column : columns.entrySet()) {
            table = table.with(column.getKey(), Series.of(starts, ends, ArrayMath.take(column.getValue(), rows)));
        }
        return table;
    }
}
