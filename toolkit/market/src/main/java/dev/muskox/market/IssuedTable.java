package dev.muskox.market;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Internal;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.internal.Names;
import dev.muskox.market.internal.Pca;
import dev.muskox.market.internal.SortedTimes;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Forecasts with the time at which each was issued, such as pooled weather states. A valid time may have several
 * rows. Features choose among them, so that strict mode sees only what was issued before gate closure.
 *
 * {@snippet :
 * IssuedTable weather = latents("latents.zarr").region(GERMANY).pool().pca(16);
 * }
 */
public final class IssuedTable implements Serializable {
    /** One forecast. Times are seconds since 1970. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Row(long validAt, long issuedAt, float[] values) implements Serializable {}

    private static final long LONGEST_STEP = 6 * TimeText.HOUR;

    private final String name;
    private final List<String> columns;
    /** By valid time, and then the latest issue first. */
    private final List<Row> rows;

    private final List<String> labels;
    private final int components;

    private IssuedTable(String name, List<String> columns, List<Row> rows, List<String> labels, int components) {
        this.name = name;
        this.columns = columns;
        this.rows = rows;
        this.labels = labels;
        this.components = components;
    }

    /** The name stands for the whole table in results, and starts the names of its principal components. */
    public static IssuedTable of(String name, List<String> columns, List<Row> rows) {
        List<String> names = columns.stream().map(Names::ofColumn).distinct().toList();
        if (names.size() != columns.size() || rows.stream().anyMatch(row -> row.values().length != names.size())) {
            throw new MuskoxException(
                    "Each row of " + name + " needs one value for each column, and each column its own name.");
        }
        List<Row> sorted = rows.stream()
                .map(row -> new Row(row.validAt(), row.issuedAt(), row.values().clone()))
                .sorted(Comparator.comparingLong(Row::validAt).thenComparingLong(row -> -row.issuedAt()))
                .toList();
        return new IssuedTable(Names.ofColumn(name), names, sorted, List.of(), 0);
    }

    public IssuedTable labelled(List<String> more) {
        return new IssuedTable(
                name,
                columns,
                rows,
                Stream.concat(labels.stream(), more.stream()).distinct().toList(),
                components);
    }

    /** Puts a prefix on the table and its columns, so that two regions can be features side by side. */
    public IssuedTable prefixed(String prefix) {
        UnaryOperator<String> prefixed = text -> Names.ofColumn(prefix + "_" + text);
        return new IssuedTable(
                prefixed.apply(name), columns.stream().map(prefixed).toList(), rows, labels, components);
    }

    /** Asks for the leading principal components in place of the columns. Each fit learns them from its training days. */
    public IssuedTable pca(int count) {
        if (count < 1 || count > columns.size()) {
            throw new MuskoxException(name + " has " + Text.count(columns.size(), "column") + ", so ask for 1 to "
                    + columns.size() + " principal components, not " + count + ".");
        }
        return new IssuedTable(name, columns, rows, labels, count);
    }

    /** Takes back {@link #pca}. */
    @Internal
    public IssuedTable allColumns() {
        return new IssuedTable(name, columns, rows, labels, 0);
    }

    public String name() {
        return name;
    }

    /** The columns before any PCA. */
    public List<String> columns() {
        return columns;
    }

    public List<String> labels() {
        return labels;
    }

    /** The number of principal components asked for, if any were. */
    @Internal
    public OptionalInt components() {
        return components == 0 ? OptionalInt.empty() : OptionalInt.of(components);
    }

    /** The shortest lead at each valid time, before any PCA. */
    public TimeTable shortestLead() {
        return choose(_ -> true);
    }

    /** The shortest lead that was issued before the gate closure of its delivery day, before any PCA. */
    @Internal
    public TimeTable knownAtGateClosure(MarketDays days) {
        return choose(row -> row.issuedAt() < days.gateClosure(days.dayOf(row.validAt())));
    }

    /** The hours from issue to valid time of each row of {@link #shortestLead()}. */
    public Series leadHours() {
        List<Row> chosen = shortestLeads(_ -> true);
        long[] starts = chosen.stream().mapToLong(Row::validAt).toArray();
        return Series.of(
                starts,
                ends(starts),
                chosen.stream()
                        .mapToDouble(row -> (double) (row.validAt() - row.issuedAt()) / TimeText.HOUR)
                        .toArray());
    }

    /** The shortest lead at each valid time, to look at. Here a PCA is fitted on all rows, so do not forecast from it. */
    public TimeTable toTimeTable() {
        TimeTable table = shortestLead();
        if (components == 0) {
            return table;
        }
        double[][] values = columns.stream().map(table::values).toArray(double[][]::new);
        double[][] scores = Pca.fit(values, components).scores(values);
        Map<String, Series> reduced = new LinkedHashMap<>();
        long[] times =
                table.timestamps().stream().mapToLong(Instant::getEpochSecond).toArray();
        for (int k = 0; k < scores.length; k++) {
            reduced.put(name + "_pc" + (k + 1), Series.of(times, ends(times), scores[k]));
        }
        return table(times, reduced);
    }

    public Table toTable() {
        return toTimeTable().toTable();
    }

    private List<Row> shortestLeads(Predicate<Row> allowed) {
        List<Row> chosen = new ArrayList<>();
        for (Row row : rows) {
            if ((chosen.isEmpty() || chosen.getLast().validAt() != row.validAt()) && allowed.test(row)) {
                chosen.add(row);
            }
        }
        return chosen;
    }

    private TimeTable choose(Predicate<Row> allowed) {
        List<Row> chosen = shortestLeads(allowed);
        long[] starts = chosen.stream().mapToLong(Row::validAt).toArray();
        long[] ends = ends(starts);
        Map<String, Series> series = new LinkedHashMap<>();
        for (int c = 0; c < columns.size(); c++) {
            int column = c;
            series.put(
                    columns.get(c),
                    Series.of(
                            starts,
                            ends,
                            chosen.stream()
                                    .mapToDouble(row -> row.values()[column])
                                    .toArray()));
        }
        return table(starts, series);
    }

    private TimeTable table(long[] times, Map<String, Series> series) {
        return new TimeTable(
                        times, series, new TimeTable.Origin(TimeTable.DEFAULT_TIME_ZONE, Optional.empty(), List.of()))
                .labelled(labels);
    }

    /** A forecast holds until the next one is due. */
    private long[] ends(long[] starts) {
        long step = Math.min(
                LONGEST_STEP,
                SortedTimes.shortestGap(
                        rows.stream().mapToLong(Row::validAt).distinct().toArray()));
        return LongStream.of(starts).map(start -> start + step).toArray();
    }

    @Override
    public String toString() {
        String span = rows.isEmpty()
                ? ""
                : ", valid " + Instant.ofEpochSecond(rows.getFirst().validAt()) + " to "
                        + Instant.ofEpochSecond(rows.getLast().validAt());
        String reduction = components == 0 ? "" : ", reduced to " + Text.count(components, "principal component");
        return labels.stream().map(label -> label + "\n").collect(Collectors.joining()) + name + ": "
                + Text.count(rows.size(), "forecast") + span + "\n" + Text.count(columns.size(), "column") + " ("
                + Text.list(columns, 3) + ")" + reduction;
    }
}
