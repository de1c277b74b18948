package dev.muskox.market.internal.table;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.time.Intervals;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/**
 * What rows are grouped by: a field of the local calendar, or a column.
 *
 * @param codes for each row, its group's number in natural order, or -1 for none
 * @param count more than the highest code
 * @param column the groups with these codes, as a column
 * @param heading a group's name over a pivot's column
 */
@SuppressWarnings("ArrayRecordComponent")
public record GroupKey(
        String name, int[] codes, int count, Function<int[], Column<?>> column, IntFunction<String> heading) {
    public static final List<String> MONTHS =
            List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");

    public static final List<String> WEEKDAYS = List.of("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun");

    private static final List<String> CALENDAR = List.of("hour", "weekday", "date", "month", "quarter", "year");
    private static final int MOST_VALUES = 1000;

    /** The key's own spelling. A column wins over the calendar's field of the same name. */
    public static String find(TimeTable table, String text) {
        String word = Text.lower(text.strip()).replaceFirst("^day_?of_?week$", "weekday");
        if (!table.has(text) && CALENDAR.contains(word)) {
            return word;
        }
        if (!table.has(text) && !word.equals("price")) {
            throw Suggestions.unknown(
                    "key to group by named",
                    text,
                    Stream.concat(CALENDAR.stream(), Prominence.columns(table).stream())
                            .toList());
        }
        return table.columnName(text);
    }

    static GroupKey of(TimeTable table, long[] times, String name) {
        if (table.has(name)) {
            return ofColumn(name, SeriesData.of(table.series(name)).intervals(), times);
        }
        ZoneId zone = table.timeZone();
        LocalDate first = LocalDate.ofInstant(Instant.ofEpochSecond(times.length == 0 ? 0 : times[0]), zone);
        return switch (name) {
            case "hour" -> numbered(name, codes(times, zone, true, _ -> 0), 0, Integer::toString);
            case "weekday" ->
                key(
                        name,
                        codes(times, zone, false, day -> day.getDayOfWeek().getValue() - 1),
                        codes -> StringColumn.create(name, IntStream.of(codes).mapToObj(WEEKDAYS::get)),
                        WEEKDAYS::get);
            case "date" ->
                key(
                        name,
                        codes(times, zone, false, day -> (int) (day.toEpochDay() - first.toEpochDay())),
                        codes -> DateColumn.create(name, IntStream.of(codes).mapToObj(first::plusDays)),
                        code -> first.plusDays(code).toString());
            case "month" -> numbered(name, codes(times, zone, false, day -> day.getMonthValue() - 1), 1, MONTHS::get);
            case "quarter" ->
                numbered(name, codes(times, zone, false, day -> (day.getMonthValue() - 1) / 3), 1, q -> "Q" + (q + 1));
            default ->
                numbered(
                        name,
                        codes(times, zone, false, day -> day.getYear() - first.getYear()),
                        first.getYear(),
                        code -> Integer.toString(first.getYear() + code));
        };
    }

    private static GroupKey numbered(String name, int[] codes, int first, IntFunction<String> heading) {
        return key(
                name, codes, some -> IntColumn.create(name, IntStream.of(some).map(code -> first + code)), heading);
    }

    private static GroupKey key(
            String name, int[] codes, Function<int[], Column<?>> column, IntFunction<String> heading) {
        int highest = -1;
        for (int code : codes) {
            highest = Math.max(highest, code);
        }
        return new GroupKey(name, codes, highest + 1, column, heading);
    }

    /** The zone's rules are asked once for each clock change, and the calendar once a day. */
    private static int[] codes(long[] times, ZoneId zone, boolean byHour, ToIntFunction<LocalDate> ofDay) {
        int[] codes = new int[times.length];
        long offset = 0;
        long offsetEnd = Long.MIN_VALUE;
        long groupEnd = Long.MIN_VALUE;
        int code = 0;
        for (int row = 0; row < times.length; row++) {
            if (times[row] >= groupEnd) {
                if (times[row] >= offsetEnd) {
                    Instant now = Instant.ofEpochSecond(times[row]);
                    offset = zone.getRules().getOffset(now).getTotalSeconds();
                    ZoneOffsetTransition next = zone.getRules().nextTransition(now);
                    offsetEnd = next == null ? Long.MAX_VALUE : next.toEpochSecond();
                }
                long local = times[row] + offset;
                code = byHour
                        ? (int) (Math.floorMod(local, TimeText.DAY) / TimeText.HOUR)
                        : ofDay.applyAsInt(LocalDate.ofEpochDay(Math.floorDiv(local, TimeText.DAY)));
                long left = byHour
                        ? TimeText.HOUR - Math.floorMod(local, TimeText.HOUR)
                        : TimeText.DAY - Math.floorMod(local, TimeText.DAY);
                groupEnd = Math.min(offsetEnd, times[row] + left);
            }
            codes[row] = code;
        }
        return codes;
    }

    private static GroupKey ofColumn(String name, Intervals column, long[] times) {
        // Adding zero makes one group of 0.0 and -0.0.
        double[] values = Arrays.stream(column.values())
                .map(value -> value + 0.0)
                .distinct()
                .limit(MOST_VALUES + 1)
                .sorted()
                .toArray();
        if (values.length > MOST_VALUES) {
            throw new MuskoxException(Text.format(
                    "%s has over %,d different values, too many to group by. Make bands first: derive(\"band\", r -> 10 * Math.floor(r.get(\"%1$s\") / 10)).",
                    name, MOST_VALUES));
        }
        int[] codes = IntStream.of(column.holdingAt(times))
                .map(i -> i < 0 ? -1 : Arrays.binarySearch(values, column.values()[i] + 0.0))
                .toArray();
        return key(
                name,
                codes,
                some -> DoubleColumn.create(name, IntStream.of(some).mapToDouble(code -> values[code])),
                code -> CsvText.number(values[code]));
    }
}
