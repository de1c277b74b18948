package dev.muskox.atoms;

import dev.muskox.atoms.internal.hooks.CsvLog;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.Chart;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Records each system's energy, largest force and temperature. Its CSV has the columns {@code step, graph_idx, status,
 * energy, fmax, temperature} and then your own; graph_idx is the system's id, and status its stage. A new run starts it anew.
 */
public final class RunLog implements Hook {
    private static final int MOST_KEPT = 1_000_000;
    private static final int MOST_LINES = 12;
    private static final List<String> KEYS = List.of("step", "graph_idx", "status");
    private static final Map<String, String> UNITS = Map.of("energy", "eV", "fmax", "eV/A", "temperature", "K");

    private final @Nullable String file;
    private final Map<String, ToDoubleFunction<LiveSystem>> columns = new LinkedHashMap<>();
    private final List<double[]> rows = new ArrayList<>();
    private final CsvLog csv;

    private RunLog(@Nullable String file) {
        this.file = file;
        csv = new CsvLog(file);
        columns.put("energy", LiveSystem::energy);
        columns.put("fmax", LiveSystem::maxForce);
        columns.put("temperature", LiveSystem::temperature);
    }

    /** It keeps the first million rows. */
    public static RunLog inMemory() {
        return new RunLog(null);
    }

    /** It also writes every row to this file. */
    public static RunLog to(String file) {
        return new RunLog(file);
    }

    /** A new log with one more column. */
    public RunLog with(String name, ToDoubleFunction<LiveSystem> value) {
        if (!name.matches("[A-Za-z]\\w*") || names().contains(name)) {
            throw new MuskoxException(
                    Text.quote(name) + " cannot name a column. Take a new name of letters, digits and underscores.");
        }
        var wider = new RunLog(file);
        wider.columns.putAll(columns);
        wider.columns.put(name, value);
        return wider;
    }

    private List<String> names() {
        return Stream.concat(KEYS.stream(), columns.keySet().stream()).toList();
    }

    @Override
    public void open() {
        rows.clear();
        csv.start(String.join(",", names()));
    }

    @Override
    public void run(Step step) {
        for (LiveSystem system : step.systems()) {
            double[] row = DoubleStream.concat(
                            DoubleStream.of(step.count(), (double) system.id(), system.stage()),
                            columns.values().stream().mapToDouble(column -> column.applyAsDouble(system)))
                    .toArray();
            if (rows.size() < MOST_KEPT) {
                rows.add(row);
            }
            csv.add(() -> DoubleStream.of(row).mapToObj(Double::toString).collect(Collectors.joining(",")));
        }
    }

    @Override
    public void close() {
        csv.flush();
    }

    public double[] values(String column) {
        return values(rows, column);
    }

    private double[] values(List<double[]> chosen, String column) {
        int index = names().indexOf(column);
        if (index < 0) {
            throw Suggestions.unknown("column", column, names());
        }
        return chosen.stream().mapToDouble(row -> row[index]).toArray();
    }

    /** A line for each of the first twelve systems. */
    public Chart plot(String column) {
        Chart chart = Chart.overNumbers(column, "step").axisLabel(UNITS.getOrDefault(column, column));
        for (var system : rows.stream()
                .collect(Collectors.groupingBy(row -> (long) row[1], TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .limit(MOST_LINES)
                .toList()) {
            chart = chart.line(
                    "system " + system.getKey(), values(system.getValue(), "step"), values(system.getValue(), column));
        }
        return chart;
    }

    @Override
    public String toString() {
        return "Log with " + Text.count(rows.size(), "row") + " of " + String.join(", ", names());
    }
}
