package dev.muskox.market;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.availability.IssuedData;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.numbers.Pca;
import dev.muskox.market.internal.time.SortedTimes;
import dev.muskox.market.internal.time.TableData;
import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Weather forecasts with the time at which each was issued, such as pooled latent states. A valid time may have several,
 * and a price forecast gets the newest that had arrived by its own issue time.
 *
 * {@snippet :
 * IssuedTable weather = latents("latents.zarr").region(GERMANY).pool().pca(16);
 * }
 */
public final class IssuedTable extends Wrapper<IssuedData> implements Serializable {
    /** One forecast. Times are seconds since 1970. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Row(long validAt, long issuedAt, float[] values) implements Serializable {}

    private static final long LONGEST_STEP = 6 * TimeText.HOUR;

    private final String name;
    /** Their times are those of issue. */
    private final Map<String, Vintages> columns;

    private final List<String> labels;
    private final int components;
    private final long delay;

    private IssuedTable(String name, Map<String, Vintages> columns, List<String> labels, int components, long delay) {
        this.name = name;
        this.columns = columns;
        this.labels = labels;
        this.components = components;
        this.delay = delay;
    }

    /** For the toolkit's sources of weather. */
    public IssuedTable(IssuedData data) {
        this(data.name(), data.columns(), data.labels(), data.components().orElse(0), data.delay());
    }

    /** The name stands for the whole table in results, and starts the names of its principal components. */
    public static IssuedTable of(String name, List<String> columns, List<Row> rows) {
        List<String> names = columns.stream().map(Names::ofColumn).distinct().toList();
        if (names.size() != columns.size() || rows.stream().anyMatch(row -> row.values().length != names.size())) {
            throw new MuskoxException(
                    "Each row of " + name + " needs one value for each column, and each column its own name.");
        }
        // Of two rows with the same times the first counts, so it must come last.
        List<Row> sorted = rows.reversed().stream()
                .sorted(Comparator.comparingLong(Row::validAt).thenComparingLong(Row::issuedAt))
                .toList();
        // A forecast holds until the next one is due.
        long step = Math.min(
                LONGEST_STEP,
                SortedTimes.shortestGap(
                        sorted.stream().mapToLong(Row::validAt).distinct().toArray()));
        var times = new Vintages.Builder();
        sorted.forEach(row -> times.add(row.validAt(), row.validAt() + step, row.issuedAt(), 0));
        Vintages shared = times.build();
        Map<String, Vintages> byName = new LinkedHashMap<>();
        for (String column : names) {
            int index = byName.size();
            byName.put(column, shared.map((_, version) -> sorted.get(version).values()[index]));
        }
        return new IssuedTable(Names.ofColumn(name), byName, List.of(), 0, IssuedData.LEAST_DELAY);
    }

    /** A time table's columns, each issued when it is available. A run that goes on in longer steps is interpolated. */
    public static IssuedTable of(String name, TimeTable table) {
        Map<String, Vintages> byName = new LinkedHashMap<>();
        table.columns()
                .forEach(column -> byName.put(
                        column,
                        Timings.of(table).vintages(column, table.series(column)).withLongStepsFilled(LONGEST_STEP)));
        return new IssuedTable(Names.ofColumn(name), byName, table.labels(), 0, 0);
    }

    public IssuedTable labelled(List<String> more) {
        return new IssuedTable(
                name,
                columns,
                Stream.concat(labels.stream(), more.stream()).distinct().toList(),
                components,
                delay);
    }

    /** Puts a prefix on the table and its columns, so that two regions can be features side by side. */
    public IssuedTable prefixed(String prefix) {
        Map<String, Vintages> renamed = new LinkedHashMap<>();
        columns.forEach((column, values) -> renamed.put(Names.ofColumn(prefix + "_" + column), values));
        return new IssuedTable(Names.ofColumn(prefix + "_" + name), renamed, labels, components, delay);
    }

    /** Asks for the leading principal components in place of the columns. Each fit learns them from its training days. */
    public IssuedTable pca(int count) {
        if (count < 1 || count > columns.size()) {
            throw new MuskoxException(name + " has " + Text.count(columns.size(), "column") + ", so ask for 1 to "
                    + columns.size() + " principal components, not " + count + ".");
        }
        return new IssuedTable(name, columns, labels, count, delay);
    }

    /** How long after its issue a forecast can be read, such as "6h". It replaces any earlier delay. */
    public IssuedTable arrivesAfter(String length) {
        return new IssuedTable(
                name, columns, labels, components, Math.max(IssuedData.LEAST_DELAY, TimeText.delay(length)));
    }

    public String name() {
        return name;
    }

    /** The columns before any PCA. */
    public List<String> columns() {
        return List.copyOf(columns.keySet());
    }

    public List<String> labels() {
        return labels;
    }

    /** The shortest lead at each valid time, before any PCA. */
    public TimeTable shortestLead() {
        Map<String, Series> series = new LinkedHashMap<>();
        columns.forEach((column, values) -> series.put(column, values.newest()));
        return table(series);
    }

    /** The hours from issue to valid time of each row of {@link #shortestLead()}. */
    public Series leadHours() {
        Vintages times = times();
        return times.map((period, version) ->
                        (double) (times.start(period) - times.availableAt(version)) / TimeText.HOUR)
                .newest();
    }

    /** The shortest lead at each valid time, to look at. Here a PCA is fitted on all rows, so do not forecast from it. */
    public TimeTable toTimeTable() {
        TimeTable table = shortestLead();
        if (components == 0) {
            return table;
        }
        Series leads = leadHours();
        double[][] values = table.columns().stream()
                .map(column -> table.series(column).valuesAt(leads.starts()))
                .toArray(double[][]::new);
        Map<String, Series> reduced = new LinkedHashMap<>();
        for (double[] scores : Pca.fit(values, components).scores(values)) {
            reduced.put(name + "_pc" + (reduced.size() + 1), leads.mapIndexed(i -> scores[i]));
        }
        return table(reduced);
    }

    public Table toTable() {
        return toTimeTable().toTable();
    }

    private Vintages times() {
        return columns.values().stream().findFirst().orElseGet(() -> new Vintages.Builder().build());
    }

    private TimeTable table(Map<String, Series> series) {
        return TableData.assembled(leadHours().starts(), series, TimeTable.DEFAULT_TIME_ZONE, Optional.empty())
                .labelled(labels);
    }

    @Override
    public String toString() {
        Vintages times = times();
        String span = times.size() == 0
                ? ""
                : ", valid " + Instant.ofEpochSecond(times.start(0)) + " to "
                        + Instant.ofEpochSecond(times.start(times.size() - 1));
        String reduction = components == 0 ? "" : ", reduced to " + Text.count(components, "principal component");
        return labels.stream().map(label -> label + "\n").collect(Collectors.joining()) + name + ": "
                + Text.count(times.firstVersion(times.size()), "forecast") + span + "\n"
                + Text.count(columns.size(), "column") + " (" + Text.list(columns(), 3) + ")" + reduction;
    }

    @Override
    protected IssuedData unwrap() {
        return new IssuedData(
                name, columns, labels, components == 0 ? OptionalInt.empty() : OptionalInt.of(components), delay);
    }
}
