package dev.muskox.market.internal.table;

import dev.muskox.core.internal.text.Text;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.time.TableData;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A time table in words, in local time: its rows if they are few, and else its columns. */
public final class TableText {
    private static final int MOST_ROWS = 25;
    private static final int MOST_COLUMNS = 100;
    private static final int LINE_WIDTH = 120;

    /** The offset tells autumn's repeated hour apart. */
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mmxxx", Locale.ROOT);

    private TableText() {}

    public static String of(TimeTable table) {
        var text = new StringJoiner("\n");
        table.labels().forEach(text::add);
        text.add("Time table: " + extent(table));
        List<String> names = Prominence.columns(table);
        if (table.size() == 0) {
            TableData.of(table).whyEmpty().ifPresent(text::add);
            return names.isEmpty() ? text.toString() : text + "\nColumns: " + Text.list(names, Prominence.FEW);
        }
        List<String> shown =
                table.size() > MOST_ROWS ? names.stream().limit(MOST_COLUMNS).toList() : fitting(names);
        List<List<String>> rows = new ArrayList<>();
        if (table.size() > MOST_ROWS) {
            rows.add(List.of("column", "step", "values", "min", "mean", "max"));
            shown.forEach(name -> rows.add(summary(name, table.series(name))));
        } else {
            rows.add(Stream.concat(Stream.of("time"), shown.stream()).toList());
            IntFunction<List<String>> cells = cells(table, shown);
            for (int row = 0; row < table.size(); row++) {
                rows.add(cells.apply(row));
            }
        }
        text.add(Text.table(rows));
        shown.forEach(name -> SeriesData.of(table.series(name))
                .timing()
                .ifPresent(timing -> text.add(name + " is available " + timing.describe(MarketRules.of(table)) + ".")));
        return shown.size() == names.size()
                ? text.toString()
                : text + "\nand " + Text.count((long) names.size() - shown.size(), "more column")
                        + ": columns() lists all, and select(...) shows some";
    }

    private static List<String> fitting(List<String> names) {
        int count = 0;
        int width = 22;
        for (; count < names.size(); count++) {
            width += 2 + Math.max(9, names.get(count).length());
            if (width > LINE_WIDTH && count > 0) {
                break;
            }
        }
        return names.subList(0, count);
    }

    /** For example "24 rows, 2024-01-01 00:00+01:00 to 2024-01-01 23:00+01:00, Europe/Berlin time". */
    public static String extent(TimeTable table) {
        return Text.count(table.size(), "row") + (table.size() == 0 ? "" : ", " + span(table));
    }

    public static String span(TimeTable table) {
        long[] times = TableData.of(table).rows();
        return time(table, times[0]) + " to " + time(table, times[times.length - 1]) + ", " + table.timeZone()
                + " time";
    }

    /** A row's time and its values in these columns. */
    public static IntFunction<List<String>> cells(TimeTable table, List<String> names) {
        return row -> {
            long time = TableData.of(table).rows()[row];
            return Stream.concat(
                            Stream.of(time(table, time)),
                            names.stream().map(table::series).map(series -> {
                                int index = Arrays.binarySearch(
                                        SeriesData.of(series).intervals().starts(), time);
                                return index < 0 ? "" : number(series.value(index));
                            }))
                    .toList();
        };
    }

    private static String time(TimeTable table, long time) {
        return TIME.format(Instant.ofEpochSecond(time).atZone(table.timeZone()));
    }

    public static String number(double value) {
        return Double.isNaN(value)
                ? ""
                : Text.format(value == 0 || Math.abs(value) >= 1 ? "%,.2f" : "%.3g", value + 0.0);
    }

    /** Empty for a series without values. */
    public static String step(Series series) {
        return series.isEmpty() ? "" : Resolution.spell(series.step());
    }

    private static List<String> summary(String name, Series series) {
        if (series.isEmpty()) {
            return List.of(name, "", "0", "", "", "");
        }
        DoubleSummaryStatistics all =
                Arrays.stream(SeriesData.of(series).intervals().values()).summaryStatistics();
        return List.of(
                name,
                step(series),
                Text.format("%,d", series.size()),
                Text.format("%,.2f", all.getMin()),
                Text.format("%,.2f", all.getAverage()),
                Text.format("%,.2f", all.getMax()));
    }
}
