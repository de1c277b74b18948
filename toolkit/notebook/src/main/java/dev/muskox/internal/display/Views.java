package dev.muskox.internal.display;

import dev.muskox.core.internal.Text;
import dev.muskox.forecast.Features;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.internal.Html;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Compact HTML for tables and other values. */
public final class Views {
    private static final int ROWS_AT_EACH_END = 5;
    private static final int MOST_COLUMNS = 30;

    private Views() {}

    public static String of(TimeTable table) {
        List<String> names = table.columns().stream().limit(MOST_COLUMNS).toList();
        List<double[]> columns = names.stream().map(table::values).toList();
        List<Instant> times = table.timestamps();
        IntFunction<Stream<String>> row = index -> Stream.concat(
                Stream.of(times.get(index).toString()), columns.stream().map(column -> number(column[index])));
        return Html.labels(table.labels())
                + ends(
                        Stream.concat(Stream.of("timestamp"), names.stream()).toList(),
                        table.size(),
                        table.columns().size(),
                        row);
    }

    public static String of(Table table) {
        List<String> names = table.columnNames().stream().limit(MOST_COLUMNS).toList();
        IntFunction<Stream<String>> row = index -> cells(table, index).limit(MOST_COLUMNS);
        String name = Objects.requireNonNullElse(table.name(), "");
        return (name.isEmpty() ? "" : Html.element("p", name))
                + ends(names, table.rowCount(), table.columnCount(), row);
    }

    /** The whole table as text, with its header. */
    public static List<List<String>> cells(Table table) {
        return Stream.concat(
                        Stream.of(table.columnNames()),
                        IntStream.range(0, table.rowCount())
                                .mapToObj(row -> cells(table, row).toList()))
                .toList();
    }

    private static Stream<String> cells(Table table, int row) {
        return table.columns().stream()
                .map(column -> column instanceof DoubleColumn numbers
                        ? number(numbers.getDouble(row))
                        : column.getString(row));
    }

    /** The features by what they are made from. */
    public static String of(Features features) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("made from", "count", "features")));
        features.groups()
                .forEach((group, names) -> rows.add(List.of(
                        group,
                        Integer.toString(names.size()),
                        Text.list(
                                names.stream()
                                        .map(name -> name.startsWith(group + "_")
                                                ? name.substring(group.length() + 1)
                                                : name)
                                        .toList(),
                                8))));
        String summary = features.toString()
                .lines()
                .map(line -> line.replaceFirst("^([\\d,]+ features? for \\w+): .*", "$1"))
                .collect(Collectors.joining("\n"));
        return ofText(summary) + Html.table(rows);
    }

    /** Any value whose text is a few lines of prose. */
    public static String ofText(Object value) {
        return value.toString().lines().map(line -> Html.element("div", line)).collect(Collectors.joining());
    }

    private static String ends(List<String> header, int rows, int columns, IntFunction<Stream<String>> row) {
        List<List<String>> shown = new ArrayList<>(List.of(header));
        for (int index = 0; index < rows; index++) {
            if (rows > 5 * ROWS_AT_EACH_END && index == ROWS_AT_EACH_END) {
                shown.add(Collections.nCopies(header.size(), "…"));
                index = rows - ROWS_AT_EACH_END;
            }
            shown.add(row.apply(index).toList());
        }
        return Html.table(shown)
                + Html.element(
                        "p",
                        Text.count(rows, "row") + ", " + Text.count(columns, "column")
                                + (columns > MOST_COLUMNS ? " (the first " + MOST_COLUMNS + " are shown)" : ""));
    }

    private static String number(double value) {
        return Double.isNaN(value) ? "" : Text.format(value == 0 || Math.abs(value) >= 1 ? "%,.2f" : "%.3g", value);
    }
}
