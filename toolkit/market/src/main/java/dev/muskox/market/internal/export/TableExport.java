package dev.muskox.market.internal.export;

import dev.muskox.core.internal.files.ParquetWriter;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Steps;
import dev.muskox.market.internal.time.SortedTimes;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A time table as rows and columns. A column whose name would not tell when it is available is followed, at the end, by
 * one named {@code <column>_available_at}, with its rule or its times. A period takes a row for each version.
 */
public final class TableExport {
    private static final String ZONE_PREFIX = "Bidding zone ";
    private static final Pattern TABLE_NAME = Pattern.compile(ZONE_PREFIX + "([^:]+)(:.*)?");

    private final TimeTable source;
    private final long[] times;
    private final Map<String, double[]> numbers = new LinkedHashMap<>();
    private final Map<String, List<String>> texts = new LinkedHashMap<>();

    private final long tolerance;

    /** It reads back with every value available when it was. */
    public static TableExport exact(TimeTable source) {
        return new TableExport(source, 0);
    }

    /** Without times that the rule misses by less than an hour, as it does for each hourly actual that is cut into quarters. */
    public static TableExport toTheHour(TimeTable source) {
        return new TableExport(source, TimeText.HOUR - 1);
    }

    private TableExport(TimeTable source, long tolerance) {
        this.tolerance = tolerance;
        this.source = source;
        long[] rows =
                source.timestamps().stream().mapToLong(Instant::getEpochSecond).toArray();
        Map<String, Timing> timings = new LinkedHashMap<>();
        source.columns().forEach(name -> timingToWrite(name, rows).ifPresent(timing -> timings.put(name, timing)));
        int[] firstRows = firstRows(rows, timings.values());
        times = new long[firstRows[rows.length]];
        IntStream.range(0, rows.length).forEach(i -> Arrays.fill(times, firstRows[i], firstRows[i + 1], rows[i]));
        for (String name : source.columns()) {
            double[] values = new double[times.length];
            Arrays.fill(values, Double.NaN);
            numbers.put(name, values);
            if (timings.get(name) instanceof Vintages own) {
                texts.put(name + "_" + Names.AVAILABLE_AT, spread(own, values, rows, firstRows));
                continue;
            }
            double[] newest = source.values(name);
            IntStream.range(0, rows.length).forEach(i -> values[firstRows[i]] = newest[i]);
            if (timings.get(name) instanceof Rule rule) {
                texts.put(name + "_" + Names.AVAILABLE_AT, Collections.nCopies(times.length, rule.toString()));
            }
        }
        if (!texts.isEmpty()
                && texts.size() == numbers.size()
                && Set.copyOf(texts.values()).size() == 1) {
            List<String> shared = texts.values().iterator().next();
            texts.clear();
            texts.put(Names.AVAILABLE_AT, shared);
        }
    }

    private Optional<Timing> timingToWrite(String name, long[] rows) {
        Series series = source.series(name);
        Timings timings = Timings.of(source);
        Timing timing = timings.of(name, series);
        if (timing instanceof Rule rule && series.step() > TimeText.HOUR) {
            // Rows give only starts, so a long period among short ones may read back short, and be known too soon.
            Series reread = Steps.series(rows, SortedTimes.shortestGap(rows), source.values(name), source.timeZone());
            if (!Arrays.equals(rule.times(series, timings.market()), rule.times(reread, timings.market()))) {
                return Optional.of(timings.vintages(name, series));
            }
        }
        Rule byName = timings.byName(name, series);
        // A file keeps a stated rule even where the name's words happen to suggest it, so that it is no guess again.
        boolean isStated = tolerance == 0
                && SeriesData.of(series).timing().isPresent()
                && NameRules.ours(name).isEmpty();
        return (timing.equals(byName) && !isStated)
                        || (tolerance > 0
                                && !byName.isForecast()
                                && timing instanceof Vintages own
                                && own.hasTimes(byName.times(series, timings.market()), tolerance))
                ? Optional.empty()
                : Optional.of(timing);
    }

    private static int[] firstRows(long[] rows, Collection<Timing> timings) {
        int[] counts = new int[rows.length + 1];
        Arrays.fill(counts, 1, counts.length, 1);
        for (Timing timing : timings) {
            if (timing instanceof Vintages own) {
                for (int period = 0; period < own.size(); period++) {
                    int next = Arrays.binarySearch(rows, own.start(period)) + 1;
                    if (next > 0) {
                        counts[next] = Math.max(
                                counts[next], (int) versions(own, period).count());
                    }
                }
            }
        }
        Arrays.parallelPrefix(counts, Integer::sum);
        return counts;
    }

    private static IntStream versions(Vintages own, int period) {
        return IntStream.range(own.firstVersion(period), own.firstVersion(period + 1))
                .filter(version -> !Double.isNaN(own.value(version)));
    }

    /** Fills in the values, and gives their times. */
    private static List<String> spread(Vintages own, double[] values, long[] rows, int[] firstRows) {
        String[] stamps = new String[values.length];
        Arrays.fill(stamps, "");
        Map<Long, String> spelt = new HashMap<>();
        for (int period = 0; period < own.size(); period++) {
            int[] versions = versions(own, period).toArray();
            for (int k = 0; k < versions.length; k++) {
                int row = firstRows[Arrays.binarySearch(rows, own.start(period))] + k;
                values[row] = own.value(versions[k]);
                stamps[row] = spelt.computeIfAbsent(
                        own.availableAt(versions[k]),
                        time -> Instant.ofEpochSecond(time).toString());
            }
        }
        return List.of(stamps);
    }

    public String toCsv() {
        return CsvText.of(times, numbers, texts);
    }

    /** The zone is a column, since pandas would stumble over a comment. */
    public String toCsvFile() {
        Map<String, List<String>> all = new LinkedHashMap<>(texts);
        zone().ifPresent(zone -> all.put(zoneHeading(), Collections.nCopies(times.length, zone)));
        return CsvText.comments(source.labels()) + CsvText.of(times, numbers, all);
    }

    private String zoneHeading() {
        return numbers.containsKey("zone") ? "bidding_zone" : "zone";
    }

    /** A file's own word for an area stays text in a spreadsheet. */
    private Optional<String> zone() {
        return source.biddingZone()
                .map(code -> BiddingZone.find(code)
                        .map(BiddingZone::code)
                        .filter(known -> known.matches("\\p{L}[^,;\"]*"))
                        .orElseGet(
                                () -> code.replaceAll("[^\\p{L}\\p{N}-]+", " ").replaceFirst("^[ -]+", "")));
    }

    public byte[] toParquet() {
        ParquetWriter file = new ParquetWriter(times.length).times("timestamp", times);
        numbers.forEach(file::doubles);
        texts.forEach(file::texts);
        zone().ifPresent(zone -> file.texts(zoneHeading(), Collections.nCopies(times.length, zone)));
        return file.toBytes(Map.of(Names.PARQUET_LABELS, String.join("\n", source.labels())));
    }

    /** Its name holds the zone and the labels, which Tablesaw keeps through most changes. */
    public Table toTable() {
        String labels = String.join(" ", source.labels());
        Table table = Table.create(zone().map(zone -> ZONE_PREFIX + zone + (labels.isEmpty() ? "" : ": " + labels))
                .orElse(labels));
        table.addColumns(InstantColumn.create(
                "timestamp",
                LongStream.of(times).mapToObj(Instant::ofEpochSecond).toList()));
        numbers.forEach((name, values) -> table.addColumns(DoubleColumn.create(name, values)));
        texts.forEach((name, cells) -> table.addColumns(StringColumn.create(name, cells)));
        return table;
    }

    /** The zone that {@link #toTable} put into the name. */
    public static Optional<BiddingZone> zoneOf(Table table) {
        Matcher name = TABLE_NAME.matcher(Objects.requireNonNullElse(table.name(), ""));
        return name.matches() ? Optional.of(BiddingZone.findOrMake(name.group(1))) : Optional.empty();
    }
}
