package dev.muskox.market.internal.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.market.internal.layout.Heading;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which columns say when a row starts: a date, and perhaps a time of day or the number of an hour beside it. */
final class TimeColumns {
    static final int NONE = -1;

    private static final Pattern END =
            Pattern.compile("(.*_)?(end|ende|bis|to|until|updated?|created|issued?)(_.*|time|date)?");
    private static final Pattern HOUR = Pattern.compile("hour|hours|stunde|hour_ending|he|hora");
    private static final int PROBE_ROWS = 50;

    final int date;
    final int clock;
    final int hour;
    /** The column that says when a row ends. */
    final int end;
    /** Every column that holds dates or times, and so no values. */
    final Set<Integer> all = new HashSet<>();

    private final boolean numeric;

    /** Just this column, whatever the others hold. */
    TimeColumns(int column, boolean numeric) {
        this.numeric = numeric;
        date = column;
        clock = NONE;
        hour = NONE;
        end = NONE;
    }

    TimeColumns(Sheet sheet, Outline outline, int[] rows) {
        numeric = outline.datesAreNumbers();
        var stamp = new Stamp();
        int[] probe = IntStream.range(0, Math.min(PROBE_ROWS, rows.length))
                .map(i -> rows[(int) ((long) i * rows.length / Math.min(PROBE_ROWS, rows.length))])
                .toArray();
        Predicate<IntPredicate> mostly =
                test -> 2 * IntStream.of(probe).filter(test).count() > probe.length;
        List<Heading> headings = outline.headings();
        IntPredicate isEnd = column -> END.matcher(headings.get(column).slug()).matches();
        int[] dates = IntStream.range(0, headings.size())
                .filter(column -> !AvailabilityColumn.isNamed(headings.get(column)))
                .filter(column -> column == outline.dateColumn() || mostly.test(row -> stamp.read(sheet, row, column)))
                .toArray();
        if (dates.length == 0) {
            throw new MuskoxException(
                    sheet.source()
                            + " says when its values were available, but not which times they are for. Add a timestamp column, written like 2024-01-31 13:00.");
        }
        int[] clocks = IntStream.range(0, headings.size())
                .filter(column -> !AvailabilityColumn.isNamed(headings.get(column)))
                .filter(column -> mostly.test(row -> stamp.readTime(sheet, row, column)))
                .toArray();
        IntStream.concat(IntStream.of(dates), IntStream.of(clocks)).forEach(all::add);

        // Of several, take a start that has a time of day, and best of all one that says its zone.
        Comparator<Integer> clearest = Comparator.<Integer, Boolean>comparing(column -> !isEnd.test(column))
                .thenComparing(column -> mostly.test(row -> stamp.read(sheet, row, column) && stamp.secondOfDay > 0))
                .thenComparing(
                        column -> mostly.test(row -> stamp.read(sheet, row, column) && stamp.offset != Stamp.NO_OFFSET)
                                || FileZones.in(headings.get(column).text()).equals(Optional.of(ZoneId.of("UTC"))));
        date = outline.datesAreNumbers()
                ? outline.dateColumn()
                : IntStream.of(dates).boxed().max(clearest).orElseThrow();
        if (isEnd.test(date) && headings.get(date).slug().matches(".*(end|bis).*")) {
            throw new MuskoxException(sheet.source() + ": the only column of dates, "
                    + Text.quote(headings.get(date).text())
                    + ", holds the end of each interval. Muskox needs the start.");
        }
        end = IntStream.of(dates)
                .filter(column -> column != date && headings.get(column).slug().matches("(.*_)?(end|bis|to)(_.*)?"))
                .findFirst()
                .orElse(NONE);
        boolean timeless = IntStream.of(probe).allMatch(row -> !read(stamp, sheet, row) || stamp.secondOfDay == 0);
        clock = timeless
                ? IntStream.of(clocks).filter(isEnd.negate()).findFirst().orElse(NONE)
                : NONE;
        boolean datesRepeat = IntStream.range(1, Math.min(3, rows.length))
                .anyMatch(i -> sheet.cell(rows[i - 1], date).equals(sheet.cell(rows[i], date)));
        hour = timeless && datesRepeat && clock == NONE
                ? IntStream.range(0, headings.size())
                        .filter(column ->
                                HOUR.matcher(headings.get(column).slug()).matches())
                        .findFirst()
                        .orElse(NONE)
                : NONE;
        all.add(hour);
    }

    /** Reads the row's date column into the stamp. */
    boolean read(Stamp stamp, Sheet sheet, int row) {
        if (!numeric) {
            return stamp.read(sheet, row, date);
        }
        byte[] spelt = NumericTimes.spelt(sheet.cell(row, date)).getBytes(UTF_8);
        return stamp.read(spelt, 0, spelt.length);
    }
}
