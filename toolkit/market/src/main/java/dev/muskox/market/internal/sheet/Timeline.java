package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.Warnings;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Overlaps;
import dev.muskox.market.Series;
import dev.muskox.market.internal.CsvText;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.read.ReadOptions;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts the rows of one series in time order, and settles those that share a time or have none. */
final class Timeline {
    private final Sheet sheet;
    private final int[] rows;
    private final int[] indices;
    private final long[] instants;
    private final long[] times;
    /** For each of the indices, its place in {@link #times}. */
    private final int[] places;

    private final boolean inOrder;

    /** {@code indices} point into {@code rows}, and there is an instant for each. */
    Timeline(Sheet sheet, int[] rows, int[] indices, long[] instants) {
        this.sheet = sheet;
        this.rows = rows;
        this.indices = indices;
        this.instants = instants;
        long[] sorted = instants.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (long instant : sorted) {
            if (instant != ClockChanges.SKIPPED && (count == 0 || instant != sorted[count - 1])) {
                sorted[count++] = instant;
            }
        }
        times = Arrays.copyOf(sorted, count);
        inOrder = Arrays.equals(times, instants);
        places = new int[inOrder && indices.length == rows.length ? 0 : instants.length];
        Arrays.setAll(
                places, k -> k < times.length && times[k] == instants[k] ? k : Arrays.binarySearch(times, instants[k]));
    }

    long[] times() {
        return times;
    }

    /** Portals leave rows for the hour that spring skips. They are dropped if they are empty, or copy the hour before. */
    void checkSkippedHour(WallTimes wall, double[][] values, ZoneId zone, boolean zoneIsDeclared) {
        int copies = 0;
        for (int k = 0; k < indices.length; k++) {
            int i = indices[k];
            if (instants[k] != ClockChanges.SKIPPED || Stream.of(values).allMatch(column -> Double.isNaN(column[i]))) {
                continue;
            }
            boolean isCopy = zoneIsDeclared
                    && IntStream.range(Math.max(0, k - 60), k)
                            .map(before -> indices[before])
                            .anyMatch(j -> wall.local[j] == wall.local[i] - TimeText.HOUR
                                    && Stream.of(values).allMatch(column -> Double.compare(column[i], column[j]) == 0));
            LocalDateTime time = LocalDateTime.ofEpochSecond(wall.local[i], 0, ZoneOffset.UTC);
            if (!isCopy) {
                throw new MuskoxException(
                        sheet.place(rows[i]) + ": " + time.toLocalTime() + " on " + time.toLocalDate()
                                + " does not exist in " + zone + ". "
                                + (zoneIsDeclared
                                        ? "The file names that zone, so remove the row."
                                        : "If these times are UTC, pass --tz UTC (in Java, marketReader().timeZone(\"UTC\"))."));
            }
            if (copies++ == 0) {
                Warnings.warn(sheet.place(rows[i]) + ": the hour that the clocks skip on " + time.toLocalDate()
                        + " is filled with a copy of the hour before. Such rows are dropped.");
            }
        }
    }

    /** One value for each time, from a column with one for each row of the sheet's data. */
    double[] arrange(double[] column, String heading, Conflicts conflicts) {
        if (inOrder && indices.length == column.length) {
            return column;
        }
        double[] arranged = new double[times.length];
        Arrays.fill(arranged, Double.NaN);
        for (int k = 0; k < indices.length; k++) {
            double value = column[indices[k]];
            int place = places[k];
            if (place < 0 || Double.isNaN(value)) {
                continue;
            }
            if (Double.isNaN(arranged[place]) || conflicts == Conflicts.KEEP_LAST) {
                arranged[place] = value;
            } else if (conflicts == Conflicts.REFUSE && !Overlaps.agree(arranged[place], value)) {
                int earlier = IntStream.range(0, k)
                        .filter(other -> places[other] == place && !Double.isNaN(column[indices[other]]))
                        .findFirst()
                        .orElseThrow();
                throw disagreement(
                        earlier,
                        k,
                        column,
                        heading,
                        "If they were issued at different times, give those in a column named available_at.");
            }
        }
        return arranged;
    }

    /** Each time's values by when they were available. {@code periods} has the intervals of the times that have any. */
    Series versions(Series periods, double[] column, long[] availableAt, String heading, Conflicts conflicts) {
        int[] order = IntStream.range(0, indices.length)
                .filter(k -> instants[k] != ClockChanges.SKIPPED && !Double.isNaN(column[indices[k]]))
                .toArray();
        if (IntStream.of(order).allMatch(k -> availableAt[indices[k]] == AvailabilityColumn.NONE)) {
            double[] arranged = arrange(column, heading, conflicts);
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
                if (conflicts == Conflicts.REFUSE && !Overlaps.agree(column[indices[k]], column[indices[order[end]]])) {
                    throw disagreement(k, order[end], column, heading, "They have the same available_at.");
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
        return new MuskoxException(sheet.source() + ", lines " + sheet.line(rows[indices[one]]) + " and "
                + sheet.line(rows[indices[other]]) + " disagree on " + Text.quote(heading) + " at "
                + Instant.ofEpochSecond(instants[one]) + ": " + CsvText.number(column[indices[one]]) + " and "
                + CsvText.number(column[indices[other]]) + ". " + hint + " If the time zone is wrong, pass --tz. "
                + ReadOptions.CONFLICT_REMEDY);
    }
}
