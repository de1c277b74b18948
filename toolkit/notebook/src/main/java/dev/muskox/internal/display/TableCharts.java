package dev.muskox.internal.display;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.availability.TablePrice;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.table.GroupKey;
import dev.muskox.market.internal.table.Prominence;
import dev.muskox.market.internal.table.Statistics;
import dev.muskox.market.sources.MarketReader;
import dev.muskox.plot.Chart;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The chart that suits a Tablesaw table. What a table verb made is told by its shape and its name, which survive sorting and filtering. */
public final class TableCharts {
    private static final Pattern GROUPED = Pattern.compile(
            "(?<measure>Mean|Median|Sum|Min|Max|Count)(?: of (?<pivot>\\S+))? by (?<keys>[^ ,]+(?: and [^ ,]+)*)(?:, \\S+ time)?");
    private static final Pattern OURS =
            Pattern.compile("(Summary|Correlations|" + GROUPED.pattern() + ")(?:\\. (?<labels>.*))?");
    private static final int MOST_CATEGORIES = 100;

    private final Table table;
    private final List<String> wanted;
    private final String title;
    private final List<String> labels;

    private TableCharts(Table table, List<String> wanted) {
        this.table = table;
        this.wanted = wanted;
        String name = Objects.requireNonNullElse(table.name(), "");
        Matcher ours = OURS.matcher(name);
        title = ours.matches() ? ours.group(1) : "";
        labels = Stream.ofNullable(ours.matches() ? ours.group("labels") : name)
                .filter(label -> !label.isBlank())
                .toList();
    }

    public static Chart of(Table table, List<String> wanted) {
        if (table.isEmpty() || table.numericColumns().isEmpty()) {
            throw new MuskoxException(("The table has no " + (table.isEmpty() ? "rows" : "numbers") + " to plot. "
                            + Objects.requireNonNullElse(table.name(), ""))
                    .strip());
        }
        var charts = new TableCharts(table, wanted);
        return charts.chart().labelled(charts.labels);
    }

    /** Whether it holds correlations already, perhaps only some rows or columns of them. */
    public static boolean isCorrelations(Table table) {
        return new TableCharts(table, List.of()).title.equals("Correlations")
                && table.columnCount() > 1
                && !(table.column(0) instanceof NumericColumn);
    }

    private Chart chart() {
        Column<?> first = table.column(0);
        if (first instanceof InstantColumn || first instanceof DateTimeColumn) {
            return SeriesCharts.columns(MarketReader.defaults().read(table), wanted);
        }
        if (isCorrelations(table)) {
            return correlations();
        }
        if (!(first instanceof NumericColumn) && table.columnNames().containsAll(Statistics.MEASURES)) {
            return boxes();
        }
        Matcher grouped = GROUPED.matcher(title);
        if (!grouped.matches()) {
            return alongTheFirstColumn(Names::unit);
        }
        Function<String, String> unit = grouped.group("measure").equals("Count") ? _ -> "Count" : Names::unit;
        if (grouped.group("pivot") != null) {
            List<String> across = wanted.isEmpty() ? numbers(1) : chosen(numbers(1));
            return Chart.matrix(title, texts(first), across, cells(across), unit.apply(grouped.group("pivot")))
                    .axisLabel(first.name());
        }
        List<String> keys = Stream.of(grouped.group("keys").split(" and "))
                .filter(table.columnNames()::contains)
                .toList();
        if (keys.size() > 2) {
            throw new MuskoxException("A chart has room for two keys, not " + Text.list(keys, 5) + ". Group by fewer.");
        }
        return keys.size() == 2 ? byTwoKeys(keys, unit) : alongTheFirstColumn(unit);
    }

    private List<String> numbers(int skipped) {
        return table.columns().stream()
                .skip(skipped)
                .filter(NumericColumn.class::isInstance)
                .map(Column::name)
                .toList();
    }

    /** The named ones; else all if they are few, or the first. */
    private List<String> chosen(List<String> known) {
        if (known.isEmpty()) {
            throw new MuskoxException("plot needs a column to go along, and then columns of numbers, but the table has "
                    + Text.list(table.columnNames(), 8) + ". For one column use plotHistogram(table, column).");
        }
        return wanted.isEmpty()
                ? known.subList(0, known.size() > Prominence.FEW ? 1 : known.size())
                : wanted.stream()
                        .map(name -> known.contains(name) ? name : TablePrice.find(name, known, Optional.empty()))
                        .distinct()
                        .toList();
    }

    private double[] values(String name) {
        return table.numberColumn(name).asDoubleArray();
    }

    private double[][] cells(List<String> names) {
        List<double[]> columns = names.stream().map(this::values).toList();
        return IntStream.range(0, table.rowCount())
                .mapToObj(row ->
                        columns.stream().mapToDouble(column -> column[row]).toArray())
                .toArray(double[][]::new);
    }

    private static List<String> texts(Column<?> column) {
        return IntStream.range(0, column.size())
                .mapToObj(row -> {
                    if (!(column instanceof NumericColumn<?> numbers) || column.isMissing(row)) {
                        return column.getString(row);
                    }
                    double value = numbers.getDouble(row);
                    return column.name().equals("month") && value >= 1 && value <= 12 && value % 1 == 0
                            ? GroupKey.MONTHS.get((int) value - 1)
                            : CsvText.number(value);
                })
                .toList();
    }

    private Chart correlations() {
        List<String> across = wanted.isEmpty() ? numbers(1) : chosen(numbers(1));
        return StatisticCharts.correlation(texts(table.column(0)), across, cells(across));
    }

    /** Each row's range, quartiles and median. The first rows stand for a wide table. */
    private Chart boxes() {
        List<String> all = texts(table.column(0));
        return panels(
                        wanted.isEmpty() ? all.stream().limit(Prominence.FEW).toList() : chosen(all),
                        Names::unit,
                        names -> {
                            Function<String, double[]> measure = heading -> names.stream()
                                    .mapToDouble(name -> values(heading)[all.indexOf(name)])
                                    .toArray();
                            return Chart.ranking("", names, Names.unit(names.getFirst()))
                                    .spans("min to max", measure.apply("min"), measure.apply("max"), 0.08)
                                    .colour("#999999")
                                    .spans("25% to 75%", measure.apply("25%"), measure.apply("75%"), 0.6)
                                    .colour("#56b4e9")
                                    .points(
                                            "median",
                                            measure.apply("50%"),
                                            IntStream.range(0, names.size())
                                                    .asDoubleStream()
                                                    .toArray())
                                    .colour("#d55e00");
                        })
                .title(
                        wanted.isEmpty() && all.size() > Prominence.FEW
                                ? "Summary of the first " + Prominence.FEW + " of " + all.size() + " columns"
                                : "Summary");
    }

    private static Chart panels(
            List<String> names, Function<String, String> unit, Function<List<String>, Chart> panel) {
        return names.stream()
                .collect(Collectors.groupingBy(unit, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(panel)
                .reduce(Chart::above)
                .orElseThrow();
    }

    /** Lines along rising numbers or dates, dots along other numbers, and bars for categories. */
    private Chart alongTheFirstColumn(Function<String, String> unit) {
        Column<?> key = table.column(0);
        List<String> names = chosen(numbers(1));
        String heading = title.isEmpty() ? Text.list(names, 2) + " by " + key.name() : title;
        Optional<double[]> positions = positions(key);
        if (positions.isEmpty() && table.rowCount() > MOST_CATEGORIES) {
            throw new MuskoxException(Text.count(table.rowCount(), "row") + " are too many for a bar each, by "
                    + Text.quote(key.name()) + ". Plot table.first(" + MOST_CATEGORIES + "), or group them.");
        }
        return panels(names, unit, group -> {
            if (positions.isEmpty()) {
                List<String> categories = texts(key);
                boolean lying = categories.size() > 31 || categories.stream().anyMatch(text -> text.length() > 12);
                List<double[]> series = group.stream().map(this::values).toList();
                return lying
                        ? Chart.ranking(heading, categories, unit.apply(group.getFirst()))
                                .bars(group, series)
                        : Chart.overCategories(heading, categories)
                                .bars(group, series)
                                .axisLabel(unit.apply(group.getFirst()));
            }
            double[] x = positions.get();
            boolean rises =
                    IntStream.range(0, x.length).allMatch(i -> Double.isFinite(x[i]) && (i == 0 || x[i] > x[i - 1]));
            Chart chart = key instanceof DateColumn ? Chart.overDates(heading) : Chart.overNumbers(heading, key.name());
            for (String name : group) {
                chart = rises ? chart.line(name, x, values(name)) : chart.points(name, x, values(name));
            }
            return chart.axisLabel(unit.apply(group.getFirst()));
        });
    }

    /** Empty for categories, which months, years and a few other numbers are too. */
    private static Optional<double[]> positions(Column<?> key) {
        if (key instanceof DateColumn dates) {
            return Optional.of(dates.asList().stream()
                    .mapToDouble(day -> day == null
                            ? Double.NaN
                            : (double) day.atStartOfDay(ZoneOffset.UTC).toEpochSecond())
                    .toArray());
        }
        return key instanceof NumericColumn<?> numbers && key.size() > 12
                ? Optional.of(numbers.asDoubleArray())
                : Optional.empty();
    }

    /** A grid of colours for each column, as its pivot would give. */
    private Chart byTwoKeys(List<String> keys, Function<String, String> unit) {
        List<String> known =
                numbers(0).stream().filter(name -> !keys.contains(name)).toList();
        List<String> names = wanted.isEmpty() ? chosen(known).subList(0, 1) : chosen(known);
        List<String> down = texts(table.column(keys.getFirst()));
        List<String> across = texts(table.column(keys.getLast()));
        List<String> rows = inOrder(table.column(keys.getFirst()));
        List<String> columns = inOrder(table.column(keys.getLast()));
        return panels(names, name -> name, one -> {
            double[][] cells = new double[rows.size()][columns.size()];
            Stream.of(cells).forEach(row -> Arrays.fill(row, Double.NaN));
            double[] values = values(one.getFirst());
            for (int i = 0; i < values.length; i++) {
                cells[rows.indexOf(down.get(i))][columns.indexOf(across.get(i))] = values[i];
            }
            return Chart.matrix(
                            title.replaceFirst(" by ", Matcher.quoteReplacement(" of " + Text.list(names, 2) + " by ")),
                            rows,
                            columns,
                            cells,
                            names.size() == 1 ? unit.apply(one.getFirst()) : one.getFirst())
                    .axisLabel(keys.getFirst());
        });
    }

    private static List<String> inOrder(Column<?> key) {
        Column<?> distinct = key.unique().setName(key.name());
        distinct.sortAscending();
        List<String> texts = texts(distinct);
        return GroupKey.WEEKDAYS.containsAll(texts)
                ? GroupKey.WEEKDAYS.stream().filter(texts::contains).toList()
                : texts;
    }
}
