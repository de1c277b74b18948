package dev.muskox.forecast;

import dev.muskox.core.internal.Text;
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
final class ErrorTables {
    private static final double SPIKE_SHARE = 0.05;
    private static final List<String> PRICE_CLASSES = List.of("negative", "ordinary", "spike");

    private ErrorTables() {}

    static Table byHour(Outcome outcome) {
        Map<Integer, int[]> groups = outcome.grouped(
                slot -> outcome.slots().days.local(outcome.slots().start(slot)).getHour());
        return fill(
                outcome,
                "MAE by local hour",
                IntColumn.create("hour", groups.keySet().toArray(Integer[]::new)),
                groups.values());
    }

    static Table byMonth(Outcome outcome) {
        Map<String, int[]> groups = outcome.grouped(
                slot -> YearMonth.from(outcome.slots().day(slot)).toString());
        return fill(outcome, "MAE by month", StringColumn.create("month", groups.keySet()), groups.values());
    }

    static Table byPrice(Outcome outcome) {
        double[] sorted = DoubleStream.of(Frame.take(outcome.actual(), outcome.scored()))
                .sorted()
                .toArray();
        double highest = sorted[sorted.length - 1 - (int) (SPIKE_SHARE * sorted.length)];
        Map<String, int[]> groups = outcome.grouped(
                slot -> PRICE_CLASSES.get(outcome.actual()[slot] < 0 ? 0 : outcome.actual()[slot] > highest ? 2 : 1));
        return fill(
                outcome,
                Text.format("MAE by price; a spike is above %,.2f", highest),
                StringColumn.create("price", groups.keySet()),
                groups.values());
    }

    private static Table fill(
            Outcome outcome, String title, tech.tablesaw.columns.Column<?> keys, Collection<int[]> slots) {
        Table table = outcome.table(title)
                .addColumns(keys, IntColumn.create("periods", slots.stream().mapToInt(group -> group.length)));
        outcome.tracks()
                .forEach((name, track) -> table.addColumns(DoubleColumn.create(
                        table.containsColumn(name) ? name + " (model)" : name,
                        slots.stream().mapToDouble(group -> outcome.mae(track.point(), group)))));
        return table;
    }
}
