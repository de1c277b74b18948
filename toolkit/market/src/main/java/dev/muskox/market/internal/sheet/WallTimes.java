package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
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
    /** Where periods are numbered, {@link #local} holds their day's midnight. */
    final @Nullable PeriodNumbers numbered;

    /** The rows that have a value. Publishers pad days with empty rows for periods that do not exist. */
    final BitSet hasValue = new BitSet();

    /** Whether the times are the ends of their periods. */
    boolean areEnds;

    /** Whether some time is 24:00, and none 00:00. */
    boolean endsDaysAt24;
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
    private final boolean inAnotherLanguage;

    /** The starts of the rows' periods. */
    static WallTimes ofPeriods(Sheet sheet, TimeColumns columns, int[] rows, @Nullable Boolean dayFirst) {
        var wall = new WallTimes(sheet, columns, rows, dayFirst);
        wall.mendStrayOffsets();
        return wall;
    }

    /** Any other column of times, which need not run on steadily. */
    static WallTimes ofColumn(Sheet sheet, int column, int[] rows, @Nullable Boolean dayFirst) {
        return new WallTimes(sheet, new TimeColumns(sheet, column, rows), rows, dayFirst);
    }

    private WallTimes(Sheet sheet, TimeColumns columns, int[] rows, @Nullable Boolean givenOrder) {
        this.sheet = sheet;
        this.rows = rows;
        dateColumn = columns.date;
        inAnotherLanguage = columns.inAnotherLanguage;
        local = new long[rows.length];
        offsets = new int[rows.length];
        dates = new int[rows.length];
        var stamp = new Stamp();
        for (int i = 0; i < rows.length; i++) {
            if (!columns.read(stamp, rows[i], columns.date)) {
                throw notATime(rows[i], columns.date);
            }
            if (columns.clock != TimeColumns.NONE && !stamp.readTime(sheet, rows[i], columns.clock)) {
                throw notATime(rows[i], columns.clock);
            }
            if (columns.zone != TimeColumns.NONE) {
                stamp.abbreviation = Text.lower(sheet.cell(rows[i], columns.zone));
            }
            keep(i, stamp);
            if (columns.marksSecondPass()) {
                (columns.isSecondPass(rows[i]) ? winter : summer).set(i);
            }
        }
        hasValue.set(0, rows.length);
        areEnds = !columns.endsBy.isEmpty();
        endsDaysAt24 = LongStream.of(local).noneMatch(second -> second == 0)
                && LongStream.of(local).anyMatch(second -> second == TimeText.DAY);
        if (zone == null && stamp.read(sheet, rows[0], columns.date)) {
            String cell = sheet.cell(rows[0], columns.date);
            zone = cell.endsWith(")")
                    ? FileZones.in(cell.substring(cell.lastIndexOf('(') + 1)).orElse(null)
                    : null;
        }
        numbered = columns.period == TimeColumns.NONE ? null : new PeriodNumbers(sheet, columns, rows);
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
        if (stamp.abbreviation.isEmpty() || stamp.offset != Stamp.NO_OFFSET) {
            return;
        }
        ZoneId named = FileZones.ofAbbreviation(stamp.abbreviation);
        if (named == null) {
            Integer hours = FileZones.hoursOf(stamp.abbreviation);
            offsets[i] = hours == null ? Stamp.NO_OFFSET : hours * 3600;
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

    /** Tells the rows' times apart, but for the hour that autumn repeats. */
    long moment(int index) {
        return local[index]
                - (offsets[index] == Stamp.NO_OFFSET ? 0 : offsets[index])
                + (numbered == null ? 0 : numbered.code(index));
    }

    boolean hasOffsets() {
        for (int offset : offsets) {
            if (offset == Stamp.NO_OFFSET) {
                return false;
            }
        }
        return true;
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
        boolean withinDays = LongStream.of(local).anyMatch(second -> second != local[0]) || numbered != null;
        if (withinDays && nextDays(false) != nextDays(true)) {
            return nextDays(false) > nextDays(true);
        }
        if (inAnotherLanguage) {
            Warnings.warn(sheet.place(rows[0]) + ": " + Text.quote(sheet.cell(rows[0], dateColumn))
                    + " is read with the day first, going by the titles' language.");
            return true;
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
