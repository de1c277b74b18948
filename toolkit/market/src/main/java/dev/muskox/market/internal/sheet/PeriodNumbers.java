package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.names.Names;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Times that are a date and a period's number. A day's periods are counted from midnight, so there are 23 to 25 hours.
 * Some publishers keep to the clock instead, and leave a number out in spring or give one twice in autumn.
 */
final class PeriodNumbers {
    private static final int HOUR = 3600;

    private final Sheet sheet;
    private final int[] rows;
    private final int column;

    /** From 0. With parts of hours, it counts those. */
    private final int[] numbers;

    private final char[] passes;

    /** In seconds, or 0 if only the count of a day's periods tells. */
    private final int statedLength;

    private final int likelyLength;
    private final boolean fromZero;
    private @Nullable Map<Long, Integer> lengthsInFile;

    PeriodNumbers(Sheet sheet, TimeColumns columns, int[] rows) {
        this.sheet = sheet;
        this.rows = rows;
        column = columns.period;
        Map<String, PeriodLabel> known = new HashMap<>();
        PeriodLabel[] labels = IntStream.of(rows)
                .mapToObj(row -> known.computeIfAbsent(sheet.cell(row, column), cell -> label(row, column)))
                .toArray(PeriodLabel[]::new);
        fromZero = known.values().stream().anyMatch(label -> label.number() == 0);
        int[] parts = IntStream.range(0, rows.length)
                .map(i -> columns.part == TimeColumns.NONE
                        ? labels[i].quarter()
                        : label(rows[i], columns.part).number())
                .toArray();
        int[] distinct = columns.part == TimeColumns.NONE && IntStream.of(parts).anyMatch(part -> part > 0)
                ? new int[] {1, 2, 3, 4}
                : IntStream.of(parts).distinct().sorted().toArray();
        numbers = new int[rows.length];
        passes = new char[rows.length];
        for (int i = 0; i < rows.length; i++) {
            numbers[i] = (labels[i].number() - (fromZero ? 0 : 1)) * distinct.length
                    + Math.max(0, Arrays.binarySearch(distinct, parts[i]));
            passes[i] = columns.isSecondPass(rows[i]) ? 'b' : labels[i].pass();
        }
        statedLength = distinct.length > 1 ? HOUR / distinct.length : 0;
        likelyLength = PeriodLabel.headsHours(columns.periodHeading)
                ? HOUR
                : Names.slug(columns.periodHeading).matches("settlement_?period") ? HOUR / 2 : 0;
    }

    private PeriodLabel label(int row, int at) {
        return PeriodLabel.of(sheet.cell(row, at))
                .orElseThrow(
                        () -> new MuskoxException(
                                sheet.place(row) + ": " + Text.quote(sheet.cell(row, at))
                                        + " is not a date or time that Muskox can read. Number the periods from 1, or remove the row."));
    }

    /** Tells the periods of a day apart, in their order. */
    int code(int index) {
        return 3 * numbers[index] + (passes[index] == 0 ? 0 : passes[index] - 'a' + 1);
    }

    /** The starts of the rows of one series. {@code stated} is their length if the file gives it, and else 0. */
    long[] instants(int[] indices, WallTimes wall, ZoneId zone, long stated) {
        Map<Long, IntArrayList> days = new TreeMap<>();
        for (int k = 0; k < indices.length; k++) {
            days.computeIfAbsent(wall.local[indices[k]], _ -> new IntArrayList())
                    .add(k);
        }
        SortedMap<Long, Integer> counts = counts(indices, wall);
        boolean whole = counts.values().stream().allMatch(count -> PeriodLabel.lengthInWholeDay(count) > 0);
        int given = statedLength > 0 ? statedLength : stated <= HOUR ? (int) stated : 0;
        if (given == 0 && !whole && lengthsInFile == null) {
            lengthsInFile = lengths(counts(IntStream.range(0, rows.length).toArray(), wall));
        }
        Map<Long, Integer> lengths =
                given > 0 ? Map.of() : whole ? lengths(counts) : Objects.requireNonNull(lengthsInFile);
        long[] instants = new long[indices.length];
        boolean newestFirst = IntStream.range(1, indices.length)
                        .map(k -> Integer.signum(numbers[indices[k]] - numbers[indices[k - 1]]))
                        .sum()
                < 0;
        days.forEach((midnight, places) -> {
            int[] own = places.intStream().map(k -> indices[k]).toArray();
            int offset = wall.offsets[own[0]];
            var day = new Day(
                    LocalDate.ofEpochDay(midnight / TimeText.DAY),
                    offset == Stamp.NO_OFFSET ? zone : zoneWith(offset, midnight, zone),
                    given > 0 ? given : lengths.getOrDefault(midnight, HOUR));
            long[] starts = day.place(own, wall.hasValue, newestFirst);
            for (int j = 0; j < own.length; j++) {
                instants[places.getInt(j)] = starts[j];
            }
        });
        return instants;
    }

    /** A date with an offset keeps it, but takes its day's length from the zone if they agree. */
    private static ZoneId zoneWith(int offset, long midnight, ZoneId zone) {
        ZoneOffset own = ZoneOffset.ofTotalSeconds(offset);
        return zone.getRules()
                        .getOffset(Instant.ofEpochSecond(midnight - offset))
                        .equals(own)
                ? zone
                : own;
    }

    private SortedMap<Long, Integer> counts(int[] indices, WallTimes wall) {
        SortedMap<Long, Integer> counts = new TreeMap<>();
        IntStream.of(indices)
                .filter(wall.hasValue::get)
                .forEach(i -> counts.merge(wall.local[i], numbers[i] + 1, Math::max));
        return counts;
    }

    /** A day that is cut short has its neighbours' periods, although 24 half-hours look like a day of hours. */
    private Map<Long, Integer> lengths(SortedMap<Long, Integer> counts) {
        int[] count = counts.values().stream().mapToInt(Integer::intValue).toArray();
        int[] own = IntStream.of(count).map(PeriodLabel::lengthInWholeDay).toArray();
        int current = IntStream.of(own).filter(length -> length > 0).findFirst().orElse(likelyLength);
        if (current == 0 && count.length > 0) {
            throw new MuskoxException(
                    sheet.source() + " numbers its periods, but has no whole day to show how long they are."
                            + " Add a whole day, or a column named resolution that holds PT15M, PT30M or PT60M.");
        }
        current = likelyLength == HOUR / 2 ? Math.min(current, likelyLength) : current;
        Map<Long, Integer> lengths = new HashMap<>();
        int d = 0;
        for (long midnight : counts.keySet()) {
            boolean lasts = d + 1 < own.length && own[d + 1] == own[d];
            current = own[d] > 0 && lasts ? own[d] : Math.min(current, PeriodLabel.longestFor(count[d]));
            lengths.put(midnight, current);
            d++;
        }
        return lengths;
    }

    private final class Day {
        private final LocalDate date;
        private final ZoneId zone;
        private final int length;
        private final int perHour;
        private final long start;
        private final int periods;

        Day(LocalDate date, ZoneId zone, int length) {
            this.date = date;
            this.zone = zone;
            this.length = length;
            perHour = HOUR / length;
            start = date.atStartOfDay(zone).toEpochSecond();
            periods = (int) ((date.plusDays(1).atStartOfDay(zone).toEpochSecond() - start) / length);
        }

        long[] place(int[] indices, BitSet hasValue, boolean newestFirst) {
            int[] counted = IntStream.of(indices).map(i -> numbers[i]).toArray();
            int[] filled = IntStream.of(indices).filter(hasValue::get).toArray();
            boolean endsLikeTheClock =
                    IntStream.of(filled).map(i -> numbers[i]).max().orElse(0) / perHour == 23;
            if (periods < 24 * perHour && (endsLikeTheClock || (fromZero && isEmpty(filled, hourOfChange())))) {
                skipHour(counted, filled);
            } else if (periods > 24 * perHour) {
                repeatHour(indices, counted, endsLikeTheClock, newestFirst);
            }
            long[] starts = new long[indices.length];
            for (int j = 0; j < indices.length; j++) {
                boolean exists = counted[j] >= 0 && counted[j] < periods;
                if (!exists && hasValue.get(indices[j])) {
                    throw noSuchPeriod(indices[j]);
                }
                starts[j] = exists ? start + (long) counted[j] * length : ClockChanges.SKIPPED;
            }
            return starts;
        }

        /** The hour, from 0, that the clocks skip or repeat. */
        private int hourOfChange() {
            ZoneOffsetTransition change = zone.getRules().nextTransition(Instant.ofEpochSecond(start - 1));
            return (change.isGap() ? change.getDateTimeBefore() : change.getDateTimeAfter()).getHour();
        }

        private boolean isEmpty(int[] filled, int hour) {
            return IntStream.of(filled).noneMatch(i -> numbers[i] / perHour == hour);
        }

        /** An hour that is named by its end on the new clock leaves out the number before. */
        private void skipHour(int[] counted, int[] filled) {
            int skipped = isEmpty(filled, hourOfChange()) ? hourOfChange() : hourOfChange() - 1;
            if (isEmpty(filled, skipped)) {
                Arrays.setAll(
                        counted,
                        j -> counted[j] / perHour == skipped
                                ? -1
                                : counted[j] - (counted[j] / perHour > skipped ? perHour : 0));
            }
        }

        private void repeatHour(int[] indices, int[] counted, boolean endsLikeTheClock, boolean newestFirst) {
            Map<Integer, List<Integer>> twins = IntStream.range(0, indices.length)
                    .filter(j -> Math.abs(numbers[indices[j]] / perHour - hourOfChange()) <= 1)
                    .boxed()
                    .collect(Collectors.groupingBy(j -> numbers[indices[j]]));
            var second = new BitSet();
            // In a file that was pasted twice, every number has a twin.
            int copies = twins.values().stream().mapToInt(List::size).min().orElse(1);
            for (List<Integer> same : twins.values()) {
                char first = (char)
                        same.stream().mapToInt(j -> passes[indices[j]]).min().orElseThrow();
                boolean marked = same.stream().anyMatch(j -> passes[indices[j]] != 0);
                for (int n = 0; n < same.size(); n++) {
                    char pass = passes[indices[same.get(n)]];
                    second.set(
                            same.get(n),
                            marked ? pass > first || pass == 'b' : same.size() > copies && (n % 2 == 1) != newestFirst);
                }
            }
            if (second.isEmpty() && !endsLikeTheClock) {
                return;
            }
            if (second.isEmpty()) {
                Warnings.warn(sheet.source() + ": " + date + " has 25 hours in " + zone
                        + ", but the file has 24. They are read as hours on the clock, which leaves a gap."
                        + " If its clock has no summer time, pass that as --tz, such as UTC or +01:00.");
            }
            int repeated = second.isEmpty() ? hourOfChange() : counted[second.nextSetBit(0)] / perHour;
            Arrays.setAll(counted, j -> counted[j] + (second.get(j) || counted[j] / perHour > repeated ? perHour : 0));
        }

        private MuskoxException noSuchPeriod(int index) {
            return new MuskoxException(
                    sheet.place(rows[index]) + ": period " + Text.quote(sheet.cell(rows[index], column))
                            + " does not exist in " + zone + ", where " + date + " has " + periods + " periods of "
                            + TimeText.length(length)
                            + ". Pass the clock of the file's days as --tz (in Java, marketReader().timeZone(...)); one without summer time is like UTC or +01:00.");
        }
    }
}
