package dev.muskox.market;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.availability.Screening;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.time.Gaps;
import dev.muskox.market.internal.time.MarketDays;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What is wrong with a time table, column by column. It changes nothing. */
public final class Quality {
    /** A stretch of time, from its start up to its end. */
    public record Span(Instant start, Instant end) {

        static Span of(long start, long end) {
            return new Span(Instant.ofEpochSecond(start), Instant.ofEpochSecond(end));
        }

        public Duration length() {
            return Duration.between(start, end);
        }
    }

    /** A night without sun is shorter than this, and a stuck meter is not. */
    private static final long FLAT_SECONDS = TimeText.DAY;

    private static final int FLAT_VALUES = 6;
    private static final int FEWEST_FOR_OUTLIERS = 20;

    private final TimeTable table;
    private final long start;
    private final long end;

    Quality(TimeTable table) {
        this.table = table;
        start = table.size() == 0 ? 0 : table.start();
        end = Math.ceilDiv(table.end(), 60) * 60;
    }

    /** The share of the table's time for which the column has a value, from 0 to 1. */
    public double coverage(String column) {
        return end == start
                ? 0
                : 1
                        - (double) gaps(column).stream()
                                        .mapToLong(gap -> gap.length().toSeconds())
                                        .sum()
                                / (double) (end - start);
    }

    /** Where the column has no value, between the table's first and last rows. */
    public List<Span> gaps(String column) {
        return Gaps.of(table.series(column), start, end);
    }

    /** Where a value other than zero stays exactly the same for a day or more, and for at least six rows. */
    public List<Span> flatLines(String column) {
        Series series = table.series(column);
        List<Span> flat = new ArrayList<>();
        for (int first = 0, next = 1; first < series.size(); first = next++) {
            while (next < series.size()
                    && series.value(next) == series.value(first)
                    && series.start(next) == series.end(next - 1)) {
                next++;
            }
            if (series.value(first) != 0
                    && next - first >= FLAT_VALUES
                    && series.end(next - 1) - series.start(first) >= FLAT_SECONDS) {
                flat.add(Span.of(series.start(first), series.end(next - 1)));
            }
        }
        return flat;
    }

    /** Values that lie outside the 5th to 95th percentile by more than twice that range. Price spikes can be real. */
    public List<Instant> outliers(String column) {
        Series series = table.series(column);
        double[] sorted = IntStream.range(0, series.size())
                .mapToDouble(series::value)
                .sorted()
                .toArray();
        if (sorted.length < FEWEST_FOR_OUTLIERS) {
            return List.of();
        }
        double low = sorted[sorted.length / 20];
        double high = sorted[sorted.length - 1 - sorted.length / 20];
        return IntStream.range(0, series.size())
                .filter(i -> high > low && Math.abs(series.value(i) - (low + high) / 2) > 2.5 * (high - low))
                .mapToObj(i -> Instant.ofEpochSecond(series.start(i)))
                .toList();
    }

    /** Values that cannot be right, such as a day of zeros, and flows that are exports only. */
    public List<String> warnings() {
        return Stream.concat(table.columns().stream().flatMap(this::implausible), oneWayFlows().stream())
                .toList();
    }

    private Stream<String> implausible(String name) {
        Timings timings = Timings.of(table);
        Series series = table.series(name);
        MarketDays days = timings.market().days();
        List<Screening.Finding> faults = new Screening(
                        name, timings.vintages(name, series), Timings.isPrice(name, timings.of(name, series)), days)
                .findings().stream()
                        .filter(finding -> finding.fault() != Screening.Fault.SPIKE)
                        .toList();
        return faults.isEmpty()
                ? Stream.empty()
                : Stream.of("Suspect: " + Screening.describe(name, faults, days) + ".");
    }

    private List<String> oneWayFlows() {
        List<String> exportsOnly = table.columns().stream()
                .filter(name -> name.matches("flow_\\w+_mw")
                        && !name.matches(".*_(import|net)_mw|.*_to_.*")
                        && !table.has(name.replaceFirst("_mw$", "_import_mw")))
                .toList();
        return exportsOnly.isEmpty()
                ? List.of()
                : List.of("These flows are exports only, so a zero may hide an import: " + Text.list(exportsOnly, 12)
                        + ". Fetching from ENTSO-E brings both directions.");
    }

    /** A row for each column, with its coverage and the counts of its faults. */
    public Table toTable() {
        List<String> names = table.columns();
        Function<Function<String, List<?>>, int[]> counts = faults ->
                names.stream().mapToInt(name -> faults.apply(name).size()).toArray();
        return Table.create(String.join(" ", table.labels()))
                .addColumns(
                        StringColumn.create("column", names),
                        DoubleColumn.create("coverage", names.stream().mapToDouble(this::coverage)),
                        IntColumn.create("gaps", counts.apply(this::gaps)),
                        IntColumn.create("flat_lines", counts.apply(this::flatLines)),
                        IntColumn.create("outliers", counts.apply(this::outliers)));
    }

    @Override
    public String toString() {
        List<List<String>> rows = new ArrayList<>(
                List.of(List.of("column", "coverage", "gaps", "longest gap", "flat lines", "outliers")));
        for (String name : table.columns()) {
            String longest = gaps(name).stream()
                    .max(Comparator.comparing(Span::length))
                    .map(gap -> TimeText.length(gap.length().toSeconds()) + " from "
                            + LocalDate.ofInstant(gap.start(), table.timeZone()))
                    .orElse("");
            rows.add(List.of(
                    name,
                    Text.format("%.1f%%", Math.floor(1000 * coverage(name)) / 10),
                    String.valueOf(gaps(name).size()),
                    longest,
                    String.valueOf(flatLines(name).size()),
                    String.valueOf(outliers(name).size())));
        }
        return Stream.of(table.labels(), List.of(Text.table(rows)), warnings())
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }
}
