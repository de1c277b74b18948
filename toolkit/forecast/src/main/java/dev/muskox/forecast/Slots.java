package dev.muskox.forecast;

import dev.muskox.core.internal.TimeText;
import dev.muskox.market.MarketDays;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The delivery periods of a run of days: one row of a design matrix each. Times are seconds since 1970. */
final class Slots {
    final MarketDays days;
    final LocalDate firstDay;
    final LocalDate lastDay;
    final long step;

    /** The periods of an ordinary day. */
    final int periods;

    private final LocalDate[] dayOfSlot;
    private final int[] periodOfSlot;
    private final long[] edges;
    /** The first slot of each day, and last of all the number of slots. */
    private final int[] dayStarts;

    private final Map<Long, long[]> earlierStarts = new ConcurrentHashMap<>();

    Slots(MarketDays days, LocalDate firstDay, LocalDate lastDay, long step) {
        this.days = days;
        this.firstDay = firstDay;
        this.lastDay = lastDay;
        this.step = step;
        edges = days.edges(days.start(firstDay), days.end(lastDay), step);
        dayStarts = firstDay.datesUntil(lastDay.plusDays(2))
                .mapToInt(day -> Arrays.binarySearch(edges, days.start(day)))
                .toArray();
        periods = (int) Math.ceilDiv(TimeText.DAY, step);
        dayOfSlot = new LocalDate[size()];
        for (int day = 0; day + 1 < dayStarts.length; day++) {
            Arrays.fill(dayOfSlot, dayStarts[day], dayStarts[day + 1], firstDay.plusDays(day));
        }
        periodOfSlot = IntStream.range(0, size())
                .map(slot -> (int) (days.local(edges[slot]).toLocalTime().toSecondOfDay() / step))
                .toArray();
    }

    int size() {
        return edges.length - 1;
    }

    long start(int slot) {
        return edges[slot];
    }

    long end(int slot) {
        return edges[slot + 1];
    }

    LocalDate day(int slot) {
        return dayOfSlot[slot];
    }

    /** The slot's place in an ordinary day. */
    int period(int slot) {
        return periodOfSlot[slot];
    }

    int[] of(LocalDate day) {
        return IntStream.range(firstSlot(day), firstSlot(day.plusDays(1))).toArray();
    }

    /** Days outside the run give the nearer end. */
    int firstSlot(LocalDate day) {
        return dayStarts[Math.clamp(ChronoUnit.DAYS.between(firstDay, day), 0, dayStarts.length - 1)];
    }

    /** Each slot's start, moved back on the wall clock. */
    long[] startsEarlierBy(long seconds) {
        return earlierStarts.computeIfAbsent(
                seconds,
                _ -> IntStream.range(0, size())
                        .mapToLong(slot -> days.earlier(edges[slot], seconds))
                        .toArray());
    }

    /** Builds a column day by day: {@code ofDay} is asked once for each day, and its answer once for each slot. */
    double[] column(Function<LocalDate, IntToDoubleFunction> ofDay) {
        double[] column = new double[size()];
        for (int day = 0; day + 1 < dayStarts.length; day++) {
            IntToDoubleFunction ofSlot = ofDay.apply(firstDay.plusDays(day));
            for (int slot = dayStarts[day]; slot < dayStarts[day + 1]; slot++) {
                column[slot] = ofSlot.applyAsDouble(slot);
            }
        }
        return column;
    }

    /** A column with one value for each slot, as a series. */
    Series series(double[] column) {
        return Series.of(Arrays.copyOf(edges, size()), Arrays.copyOfRange(edges, 1, edges.length), column);
    }

    /** A column with one value for each day. */
    double[] daily(ToDoubleFunction<LocalDate> ofDay) {
        return column(day -> {
            double value = ofDay.applyAsDouble(day);
            return _ -> value;
        });
    }

    /** A column without values. */
    double[] missing() {
        return daily(_ -> Double.NaN);
    }

    /** These slots of the columns, with a row for each even where all its values are missing. */
    TimeTable table(int[] rows, Map<String, double[]> columns) {
        long[] starts = IntStream.of(rows).mapToLong(this::start).toArray();
        long[] ends = IntStream.of(rows).mapToLong(this::end).toArray();
        TimeTable table = TimeTable.empty()
                .timeZone(days.zone())
                .with("rows", Series.of(starts, ends, new double[rows.length]))
                .drop("rows");
        for (var column : columns.entrySet()) {
            table = table.with(column.getKey(), Series.of(starts, ends, Frame.take(column.getValue(), rows)));
        }
        return table;
    }
}
