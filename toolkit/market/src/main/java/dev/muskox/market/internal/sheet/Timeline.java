package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.internal.availability.Overlaps;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.read.Steps;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Puts the rows of one series in time order, and settles those that share a time or have none. */
final class Timeline {
    private static final int MANY_REPEATS = 12;

    private final Sheet sheet;
    private final int[] rows;
    private final int[] indices;
    private final long[] instants;
    private final long[] times;
    /** For each of the indices, its place in {@link #times}. */
    private final int[] places;

    private final boolean inOrder;
    private final DroppedRows dropped;

    /** {@code indices} point into {@code rows}, and there is an instant for each. */
    Timeline(Sheet sheet, int[] rows, int[] indices, long[] instants, DroppedRows dropped) {
        this.dropped = dropped;
        this.sheet = sheet;
        this.rows = rows;
        this.indices = indices;
        this.instants = instants;
        inOrder = rises(instants);
        times = inOrder ? instants : distinct(instants);
        places = new int[inOrder && indices.length == rows.length ? 0 : instants.length];
        Arrays.setAll(
                places, k -> k < times.length && times[k] == instants[k] ? k : Arrays.binarySearch(times, instants[k]));
    }

    private static boolean rises(long[] instants) {
        long last = ClockChanges.SKIPPED;
        for (long instant : instants) {
            if (instant <= last) {
                return false;
            }
            last = instant;
        }
        return true;
    }

    private static long[] distinct(long[] instants) {
        long[] sorted = instants.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (long instant : sorted) {
            if (instant != ClockChanges.SKIPPED && (count == 0 || instant != sorted[count - 1])) {
                sorted[count++] = instant;
            }
        }
        return Arrays.copyOf(sorted, count);
    }

    long[] times() {
        return times;
    }

    /** Portals leave rows for the hour that spring skips. They are dropped if they are empty, or copy the hour before. */
    void checkSkippedHour(WallTimes wall, Collection<double[]> values, ZoneId zone, boolean zoneIsDeclared) {
        for (int k = 0; k < indices.length; k++) {
            int i = indices[k];
            if (instants[k] != ClockChanges.SKIPPED || !wall.hasValue.get(i)) {
                continue;
            }
            boolean isCopy = zoneIsDeclared
                    && IntStream.range(Math.max(0, k - 60), k)
                            .map(before -> indices[before])
                            .anyMatch(j -> wall.local[j] == wall.local[i] - TimeText.HOUR
                                    && values.stream().allMatch(column -> Double.compare(column[i], column[j]) == 0));
            LocalDateTime time = LocalDateTime.ofEpochSecond(wall.local[i], 0, ZoneOffset.UTC);
            if (!isCopy) {
                throw new MuskoxException(
                        sheet.place(rows[i]) + ": " + time.toLocalTime() + " on " + time.toLocalDate()
                                + " does not exist in " + zone + ". "
                                + (zoneIsDeclared
                                        ? "The file names that zone, so remove the row."
                                        : "If these times are UTC, pass --tz UTC, and for another clock its name (in Java, marketReader().timeZone(\"UTC\"))."));
            }
            dropped.skipCopy(i);
        }
    }

    /**
     * A column that has a value for each row of the sheet's data, as a series.
     *
     * @param exactStep whether the heading's step is known to hold for every value
     * @param looksBack whether each value is for the period before its time
     */
    Series series(
            double[] column,
            Heading heading,
            @Nullable AvailabilityColumn available,
            boolean exactStep,
            ZoneId zone,
            boolean looksBack) {
        boolean stamped = available != null && available.rule == null;
        double[] arranged = arrange(column, heading.text(), stamped);
        long[] starts = looksBack && !stamped
                ? LongStream.of(times).map(time -> time - heading.step()).toArray()
                : times;
        Series plain = exactStep
                ? Series.of(
                        starts,
                        LongStream.of(starts)
                                .map(start -> start + heading.step())
                                .toArray(),
                        arranged)
                : Steps.series(starts, heading.step(), arranged, zone);
        if (available == null) {
            return plain;
        }
        return available.rule != null
                ? new Series(plain, available.rule)
                : versions(plain, column, available.times, heading.text());
    }

    /** One value for each time. Of several versions, any will do. */
    private double[] arrange(double[] column, String heading, boolean versions) {
        if (inOrder && indices.length == column.length) {
            return column;
        }
        double[] arranged = new double[times.length];
        Arrays.fill(arranged, Double.NaN);
        int[] holders = new int[times.length];
        for (int k = 0; k < indices.length; k++) {
            double value = column[indices[k]];
            int place = places[k];
            if (place < 0 || Double.isNaN(value)) {
                continue;
            }
            int earlier = holders[place];
            if (!Double.isNaN(arranged[place]) && !versions && !Overlaps.agree(arranged[place], value)) {
                if (dropped.conflicts == Conflicts.REFUSE) {
                    throw disagreement(
                            earlier,
                            k,
                            column,
                            heading,
                            "If they were issued at different times, give those in a column named available_at.");
                }
                dropped.overrule(indices[dropped.conflicts == Conflicts.KEEP_LAST ? earlier : k]);
            }
            if (Double.isNaN(arranged[place]) || dropped.conflicts == Conflicts.KEEP_LAST) {
                arranged[place] = value;
                holders[place] = k;
            }
        }
        return arranged;
    }

    /** Each time's values by when they were available. {@code periods} has the intervals of the times that have any. */
    private Series versions(Series periods, double[] column, long[] availableAt, String heading) {
        Conflicts conflicts = dropped.conflicts;
        int[] order = IntStream.range(0, indices.length)
                .filter(k -> instants[k] != ClockChanges.SKIPPED && !Double.isNaN(column[indices[k]]))
                .toArray();
        if (IntStream.of(order).allMatch(k -> availableAt[indices[k]] == AvailabilityColumn.NONE)) {
            double[] arranged = arrange(column, heading, false);
            return periods.mapIndexed(i -> arranged[Arrays.binarySearch(times, periods.start(i))]);
        }
        IntArrays.mergeSort(
                order,
                (one, other) -> instants[one] != instants[other]
                        ? Long.compare(instants[one], instants[other])
                        : Long.compare(availableAt[indices[one]], availableAt[indices[other]]));
        var built = new Vintages.Builder();
        for (int first = 0, end = 1; first < order.length; first = end++) {
            int k = order[first];
            if (availableAt[indices[k]] == AvailabilityColumn.NONE) {
                throw new MuskoxException(sheet.place(rows[indices[k]]) + " has a value of " + Text.quote(heading)
                        + " but no available_at, which other rows give. Fill it in, or remove the row.");
            }
            for (;
                    end < order.length
                            && instants[order[end]] == instants[k]
                            && availableAt[indices[order[end]]] == availableAt[indices[k]];
                    end++) {
                if (!Overlaps.agree(column[indices[k]], column[indices[order[end]]])) {
                    if (conflicts == Conflicts.REFUSE) {
                        throw disagreement(k, order[end], column, heading, "They have the same available_at.");
                    }
                    dropped.overrule(indices[order[conflicts == Conflicts.KEEP_LAST ? end - 1 : end]]);
                }
            }
            built.add(
                    instants[k],
                    periods.end(periods.countEndedBy(instants[k])),
                    availableAt[indices[k]],
                    column[indices[conflicts == Conflicts.KEEP_LAST ? order[end - 1] : k]]);
        }
        return built.build().toSeries();
    }

    private MuskoxException disagreement(int one, int other, double[] column, String heading, String hint) {
        return new MuskoxException(
                sheet.place(rows[indices[one]]).replaceFirst("(, line|, row)( \\d+)$", "$1s$2") + " and "
                        + sheet.line(rows[indices[other]]) + " disagree on " + Text.quote(heading) + " at "
                        + Instant.ofEpochSecond(instants[one]) + ": " + CsvText.number(column[indices[one]]) + " and "
                        + CsvText.number(column[indices[other]]) + ". " + hint + " " + advice(instants[one]));
    }

    /** Choosing a side is advised only where it would keep one true series. */
    private String advice(long instant) {
        long repeats = LongStream.of(instants)
                        .filter(each -> each != ClockChanges.SKIPPED)
                        .count()
                - times.length;
        if (repeats >= MANY_REPEATS && 4 * repeats >= indices.length) {
            return Text.format(
                            "%,d rows share %s, so the file seems to hold several series, or periods that were not recognised.",
                            indices.length, Text.count(times.length, "time"))
                    + " Name the columns with --time and --keys (in Java, marketReader().timeColumns(...) and keyColumns(...)).";
        }
        ZonedDateTime time =
                Instant.ofEpochSecond(instant).atZone(ZoneOffset.UTC).plusHours(3);
        if (time.getDayOfWeek() == DayOfWeek.SUNDAY
                && time.getHour() < 8
                && Set.of(4, 10, 11).contains(time.getMonthValue())) {
            return "On this Sunday, some clocks repeat an hour. Pass the file's own clock as --tz (in Java, marketReader().timeZone(...)), or else remove the wrong row.";
        }
        return ReadOptions.CONFLICT_REMEDY;
    }
}
