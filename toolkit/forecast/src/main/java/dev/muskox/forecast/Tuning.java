package dev.muskox.forecast;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.score.Printing;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The outcome of a {@link Search}. */
public final class Tuning {
    record Row(int trial, Map<String, Object> settings, Forecaster model, double mae) {}

    private final String title;
    private final List<Row> bestFirst;

    Tuning(String title, List<Row> bestFirst) {
        this.title = title;
        this.bestFirst = bestFirst;
    }

    /** The winner. It refuses to be scored on the validation days, or on any before them. */
    public Forecaster best() {
        return bestFirst.getFirst().model();
    }

    /** The winner's settings, by name. */
    public Map<String, Object> settings() {
        return Collections.unmodifiableMap(bestFirst.getFirst().settings());
    }

    /** Each trial's number, MAE and settings, with the best first. */
    public Table trials() {
        Table table = Table.create(title)
                .addColumns(
                        IntColumn.create("trial", bestFirst.stream().mapToInt(Row::trial)),
                        DoubleColumn.create("mae", bestFirst.stream().mapToDouble(Row::mae)));
        bestFirst.stream()
                .flatMap(row -> row.settings().keySet().stream())
                .distinct()
                .forEach(name -> {
                    List<Object> values = bestFirst.stream()
                            .map(row -> row.settings().getOrDefault(name, ""))
                            .toList();
                    String header = table.containsColumn(name) ? name + " (setting)" : name;
                    table.addColumns(
                            values.stream().allMatch(Number.class::isInstance)
                                    ? DoubleColumn.create(
                                            header,
                                            values.stream().mapToDouble(value -> ((Number) value).doubleValue()))
                                    : StringColumn.create(
                                            header, values.stream().map(String::valueOf)));
                });
        return Printing.rounded(table);
    }

    @Override
    public String toString() {
        return Text.format(
                "%s%nBest: %s, with an MAE of %,.2f",
                title, settings(), bestFirst.getFirst().mae());
    }
}
