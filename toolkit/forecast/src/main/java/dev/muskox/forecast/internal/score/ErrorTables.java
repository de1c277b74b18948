package dev.muskox.forecast.internal.score;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Periods;
import java.time.YearMonth;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Each model's MAE within groups of periods. */
public final class ErrorTables {
    private static final double SPIKE_SHARE = 0.05;
    private static final List<String> PRICE_CLASSES = List.of("negative", "ordinary", "spike");

    private ErrorTables() {}

    public static Table byHorizon(ScoredRun result) {
        return numbered(result, "MAE by horizon", "horizon", result.grouped(result::horizon));
    }

    public static Table byHour(ScoredRun result) {
        Periods periods = result.run.periods;
        return numbered(
                result,
                "MAE by local hour",
                "hour",
                result.grouped(cell ->
                        periods.days.local(periods.start(result.row(cell))).getHour()));
    }

    public static Table byMonth(ScoredRun result) {
        Map<String, int[]> groups = result.grouped(
                cell -> YearMonth.from(result.run.periods.day(result.row(cell))).toString());
        return fill(result, "MAE by month", StringColumn.create("month", groups.keySet()), groups.values());
    }

    public static Table byPrice(ScoredRun result) {
        double[] sorted = DoubleStream.of(ArrayMath.take(result.actual, result.scored))
                .sorted()
                .toArray();
        double highest = sorted[sorted.length - 1 - (int) (SPIKE_SHARE * sorted.length)];
        Map<String, int[]> groups = result.grouped(
                cell -> PRICE_CLASSES.get(result.actual[cell] < 0 ? 0 : result.actual[cell] > highest ? 2 : 1));
        return fill(
                result,
                Text.format("MAE by price; a spike is above %,.2f", highest),
                StringColumn.create("price", groups.keySet()),
                groups.values());
    }

    private static Table numbered(ScoredRun result, String title, String key, Map<Integer, int[]> groups) {
        return fill(result, title, IntColumn.create(key, groups.keySet().toArray(Integer[]::new)), groups.values());
    }

    private static Table fill(
            ScoredRun result, String title, tech.tablesaw.columns.Column<?> keys, Collection<int[]> cells) {
        Table table = result.table(title)
                .addColumns(keys, IntColumn.create("periods", cells.stream().mapToInt(group -> group.length)));
        result.models()
                .forEach(name -> table.addColumns(DoubleColumn.create(
                        table.containsColumn(name) ? name + " (model)" : name,
                        cells.stream().mapToDouble(group -> result.mae(result.point(name), group)))));
        return table;
    }
}
