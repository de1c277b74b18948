package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.Warnings;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Each data row's time as the wall clock showed it, with its offset where the file gives one. */
final class WallTimes {
    /** Seconds since 1970 on the wall clock. */
    final long[] local;
    /** Seconds ahead of UTC, or {@link Stamp#NO_OFFSET}. */
    final int[] offsets;
    /** Rows whose abbreviation says summer time, and rows whose abbreviation says winter time. */
    final BitSet summer = new BitSet();

    final BitSet winter = new BitSet();
    /** Where hours are numbered: the seconds that have passed since the row's midnight. */
    final int[] elapsed;
    /** The zone that the cells name. */
    @Nullable
    ZoneId zone;

    /** Whether dates in doubt have the day first; null if there were none. */
    @Nullable
    Boolean dayFirst;

    boolean hasTimeOfDay;

    private final Sheet sheet;
    private final int[] rows;
    private final int dateColumn;
    /** Year * 10,000 + month * 100 + day, reading the day first where the order is in doubt. */
    private final int[] dates;

    private final BitSet inDoubt = new BitSet();
    private boolean dotted;

    /** The starts of the rows' periods. */
    static WallTimes ofPeriods(Sheet sheet, TimeColumns columns, int[] rows, @Nullable Boolean dayFirst) {
        var wall = new WallTimes(sheet, columns, rows, dayFirst);
        wall.mendStrayOffsets();
        return wall;
    }

    /** Any other column of times, which need not run on steadily. */
    static WallTimes ofColumn(Sheet sheet, int column, int[] rows, @Nullable Boolean dayFirst) {
        return new WallTimes(
                sheet, new TimeColumns(column, NumericTimes.fits(sheet.cell(rows[0], column))), rows, dayFirst);
    }

    private WallTimes(Sheet sheet, TimeColumns columns, int[] rows, @Nullable Boolean givenOrder) {
        this.sheet = sheet;
        this.rows = rows;
        dateColumn = columns.date;
        local = new long[rows.length];
        offsets = new int[rows.length];
        dates = new int[rows.length];
        var stamp = new Stamp();
        for (int i = 0; i < rows.length; i++) {
            if (!columns.read(stamp, sheet, rows[i])) {
                throw notATime(rows[i], columns.date);
            }
            if (columns.clock != TimeColumns.NONE && !stamp.readTime(sheet, rows[i], columns.clock)) {
                throw notATime(rows[i], columns.clock);
            }
            keep(i, stamp);
        }
        if (zone == null && stamp.read(sheet, rows[0], columns.date)) {
            String cell = sheet.cell(rows[0], columns.date);
            zone = cell.endsWith(")")
                    ? FileZones.in(cell.substring(cell.lastIndexOf('(') + 1)).orElse(null)
                    : null;
        }
        elapsed = columns.hour == TimeColumns.NONE ? new int[0] : numberedHours(columns.hour);
        dayFirst = inDoubt.isEmpty() ? givenOrder : Boolean.valueOf(isDayFirst(givenOrder));
        boolean swap = Boolean.FALSE.equals(dayFirst);
        for (int i = 0, lastDate = -1, day = 0; i < rows.length; i++) {
            if (dates[i] != lastDate || !inDoubt.isEmpty()) {
                int index = i;
                day = epochDay(i, swap).orElseThrow(() -> notATime(rows[index], dateColumn));
                lastDate = dates[i];
            }
            local[i] += day * TimeText.DAY;
        }
    }

    /** Energy-Charts has given an hour or two a wrong offset while the wall clock ran on steadily, which no real change does. */
    private void mendStrayOffsets() {
        int mended = 0;
        for (int first = 1, end = 1; first < offsets.length; first = Math.max(end, first + 1)) {
            if (offsets[first] == offsets[first - 1]) {
                continue;
            }
            long step = local[first] - local[first - 1];
            for (end = first + 1;
                    end < offsets.length && offsets[end] == offsets[first] && local[end] - local[end - 1] == step; ) {
                end++;
            }
            boolean stray = end < offsets.length
                    && offsets[end] == offsets[first - 1]
                    && local[end] - local[end - 1] == step
                    && step != 0
                    && Math.abs(local[end] - local[first - 1]) < TimeText.DAY;
            if (stray && offsets[first] != Stamp.NO_OFFSET && offsets[end] != Stamp.NO_OFFSET) {
                Arrays.fill(offsets, first, end, offsets[end]);
                if (mended++ == 0) {
                    Warnings.warn(
                            sheet.place(rows[first])
                                    + ": the UTC offset jumps and comes back while the clock runs on. Such rows get the offset of their neighbours.");
                }
            }
        }
    }

    private void keep(int i, Stamp stamp) {
        dates[i] = stamp.year * 10_000 + stamp.month * 100 + stamp.day;
        local[i] = stamp.secondOfDay;
        offsets[i] = stamp.offset;
        inDoubt.set(i, stamp.orderInDoubt);
        dotted |= stamp.dotted;
        hasTimeOfDay |= stamp.hasTime;
        ZoneId named = stamp.abbreviation.isEmpty() ? null : FileZones.ofAbbreviation(stamp.abbreviation);
        if (named == null || stamp.offset != Stamp.NO_OFFSET) {
            return;
        }
        if (named.getId().equals("UTC")) {
            offsets[i] = 0;
        } else {
            zone = named;
            summer.set(i, FileZones.isSummer(stamp.abbreviation));
            winter.set(i, !summer.get(i) && !stamp.abbreviation.contains("/"));
        }
    }

    /** Hours from 0 are on the wall clock. Hours from 1 count the day's hours, up to 23, 24 or 25. */
    private int[] numberedHours(int column) {
        int[] hours = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            String cell = sheet.cell(rows[i], column);
            if (!cell.matches("([01]?\\d|2[0-5])(\\.0)?")) {
                throw notATime(rows[i], column);
            }
            hours[i] = (int) Double.parseDouble(cell);
        }
        if (IntStream.of(hours).noneMatch(hour -> hour == 0)) {
            return IntStream.of(hours).map(hour -> (hour - 1) * 3600).toArray();
        }
        Arrays.setAll(local, i -> hours[i] * TimeText.HOUR);
        return new int[0];
    }

    private boolean isDayFirst(@Nullable Boolean given) {
        boolean dayFirstFits = inDoubt.stream().allMatch(i -> dates[i] / 100 % 100 <= 12);
        boolean monthFirstFits = inDoubt.stream().allMatch(i -> dates[i] % 100 <= 12);
        if (dayFirstFits != monthFirstFits) {
            return dayFirstFits;
        }
        if (!dayFirstFits) {
            int first = inDoubt.stream()
                    .filter(i -> dates[i] % 100 > 12)
                    .findFirst()
                    .orElseThrow();
            int second = inDoubt.stream()
                    .filter(i -> dates[i] / 100 % 100 > 12)
                    .findFirst()
                    .orElseThrow();
            throw new MuskoxException(sheet.source() + " mixes date orders: "
                    + Text.quote(sheet.cell(rows[first], dateColumn)) + " on line " + sheet.line(rows[first]) + ", "
                    + Text.quote(sheet.cell(rows[second], dateColumn)) + " on line " + sheet.line(rows[second])
                    + ". Download it again.");
        }
        if (given != null) {
            return given;
        }
        if (dotted || inDoubt.stream().allMatch(i -> dates[i] % 100 == dates[i] / 100 % 100)) {
            return true;
        }
        // Hours that run on past midnight under only one reading settle it; daily and monthly rows look alike.
        boolean withinDays = LongStream.of(local).anyMatch(second -> second != local[0]) || elapsed.length > 0;
        if (withinDays && nextDays(false) != nextDays(true)) {
            return nextDays(false) > nextDays(true);
        }
        int example = inDoubt.stream()
                .filter(i -> dates[i] % 100 != dates[i] / 100 % 100)
                .findFirst()
                .orElseThrow();
        throw new MuskoxException(
                sheet.place(rows[example]) + ": nothing shows whether "
                        + Text.quote(sheet.cell(rows[example], dateColumn))
                        + " has the day or the month first. Pass --date-order day-first or month-first (in Java, marketReader().dayFirst(...)).");
    }

    private long nextDays(boolean swap) {
        return IntStream.range(1, rows.length)
                .filter(i -> dates[i] != dates[i - 1]
                        && Math.abs(epochDay(i, swap).orElse(0)
                                        - epochDay(i - 1, swap).orElse(0))
                                == 1)
                .count();
    }

    private OptionalInt epochDay(int i, boolean swap) {
        boolean swapped = swap && inDoubt.get(i);
        int year = dates[i] / 10_000;
        int month = swapped ? dates[i] % 100 : dates[i] / 100 % 100;
        int day = swapped ? dates[i] / 100 % 100 : dates[i] % 100;
        boolean exists = year >= 1900
                && year <= 2200
                && month >= 1
                && month <= 12
                && YearMonth.of(year, month).isValidDay(day);
        return exists ? OptionalInt.of((int) LocalDate.of(year, month, day).toEpochDay()) : OptionalInt.empty();
    }

    private MuskoxException notATime(int row, int column) {
        return new MuskoxException(sheet.place(row) + ": " + Text.quote(sheet.cell(row, column))
                + " is not a date or time that Muskox can read. Write it like 2024-01-31 13:00, or remove the row.");
    }
}
