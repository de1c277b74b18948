package dev.muskox.internal.display;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Features;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.table.Prominence;
import dev.muskox.market.internal.table.TableText;
import dev.muskox.plot.internal.page.Html;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Compact HTML for tables and other values. */
public final class Views {
    private static final int MOST_LISTED = 1000;

    private Views() {}

    /** In local time, with the price first. A wide table scrolls sideways, and unfolds a list of its columns. */
    public static String of(TimeTable table) {
        if (table.size() == 0) {
            return ofText(table);
        }
        List<String> all = Prominence.columns(table);
        List<String> names = all.stream().limit(Grids.MOST_COLUMNS).toList();
        return Html.labels(table.labels())
                + Grids.of(
                        Stream.concat(Stream.of("time"), names.stream()).toList(),
                        table.size(),
                        TableText.cells(table, names))
                + Html.element(
                        "p",
                        size(table.size(), all.size()) + ". "
                                + table.biddingZone().map(zone -> zone + ", ").orElse("") + TableText.span(table) + ".")
                + (all.size() > Prominence.FEW ? columnList(table, all) : "");
    }

    public static String of(Series series) {
        return of(series.toTimeTable());
    }

    private static String columnList(TimeTable table, List<String> names) {
        Timings timings = Timings.of(table);
        List<List<String>> rows = new ArrayList<>(List.of(List.of("column", "step", "values", "available")));
        for (String name : names.stream().limit(MOST_LISTED).toList()) {
            Series series = table.series(name);
            rows.add(List.of(
                    name,
                    TableText.step(series),
                    Text.format("%,d", series.size()),
                    timings.of(name, series).describe(timings.market())));
        }
        return "<details>"
                + Html.element(
                        "summary",
                        (names.size() > MOST_LISTED
                                        ? "The first " + Text.format("%,d", MOST_LISTED)
                                        : "All " + names.size())
                                + " columns. Scroll sideways for their values, or pick some with select(...).")
                + Grids.of(rows) + "</details>";
    }

    public static String of(Table table) {
        List<String> names =
                table.columnNames().stream().limit(Grids.MOST_COLUMNS).toList();
        String name = Objects.requireNonNullElse(table.name(), "");
        return (name.isEmpty() ? "" : Html.element("p", name))
                + Grids.of(
                        names,
                        table.rowCount(),
                        row -> cells(table, row).limit(Grids.MOST_COLUMNS).toList())
                + Html.element("p", size(table.rowCount(), table.columnCount()));
    }

    private static String size(int rows, int columns) {
        return Text.count(rows, "row") + ", " + Text.count(columns, "column")
                + (columns > Grids.MOST_COLUMNS ? " (the first " + Grids.MOST_COLUMNS + " are shown)" : "");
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
                        ? TableText.number(numbers.getDouble(row))
                        : column.getString(row));
    }

    /** The features by what they are made from. */
    public static String of(Features features) {
        if (features.targets().size() > 1) {
            return features.targets().stream()
                    .map(target -> of(features.forTarget(target)))
                    .collect(Collectors.joining());
        }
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
}
