package dev.muskox.market.internal.read;

import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.internal.availability.Overlaps;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.time.SortedTimes;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names the readings of several files from the point of view of one zone, and merges those that share a name. */
public final class Assembly {

    private static final Pattern IMPORT = Pattern.compile("(flow_\\w+)_import_mw");

    private static final int MANY_DIFFERENCES = 12;

    private record FileColumn(String source, Series series) {}

    private final List<Contents> files;
    private final Conflicts conflicts;
    private final @Nullable BiddingZone home;
    private final Timings timings;

    public Assembly(List<Contents> files, ReadOptions options) {
        this.files = files;
        this.conflicts = options.conflicts();
        BiddingZone zone = options.home() != null ? chosen(options.home()) : firstZone(files);
        String auction = options.auction();
        home = auction == null ? zone : (zone == null ? BiddingZone.findOrMake("market") : zone).withAuction(auction);
        if (options.home() == null && zone != null && !zone.country().equals("DE")) {
            warnOfChoice(zone);
        }
        timings = new Timings(Optional.ofNullable(home).map(BiddingZone::code), options.timeZone());
    }

    private Stream<BiddingZone> zonesOf(Contents file) {
        return file.readings().stream()
                .filter(reading -> reading.quantity().towards() == null
                        && !reading.series().isEmpty())
                .flatMap(reading -> Stream.ofNullable(reading.quantity().zone()))
                .distinct();
    }

    /** A name that is no bidding zone may be one of the files' own nodes. */
    private BiddingZone chosen(BiddingZone zone) {
        List<BiddingZone> found =
                files.stream().flatMap(this::zonesOf).distinct().toList();
        return zone.isListed() || zone.eic().matches("\\d\\dY[A-Z\\d-]{13}")
                ? zone
                : found.stream()
                        .filter(own -> own.slug().equals(zone.slug()))
                        .findFirst()
                        .orElseThrow(() -> Suggestions.unknown(
                                "bidding zone",
                                zone.code(),
                                Stream.concat(found.stream().map(BiddingZone::code), BiddingZone.codes().stream())
                                        .distinct()
                                        .toList()));
    }

    private void warnOfChoice(BiddingZone zone) {
        files.stream()
                .filter(file -> zonesOf(file).count() > 1 && zonesOf(file).anyMatch(zone::equals))
                .findFirst()
                .ifPresent(file -> Warnings.warn(file.source() + " has "
                        + Text.printable(
                                Text.list(zonesOf(file).map(BiddingZone::code).toList(), 6))
                        + ". The plain column names go to " + Text.printable(zone.code())
                        + "; choose with --zone (in Java, marketReader().biddingZone(...))."));
    }

    /** A flow has two ends, so flows decide only if nothing else does. */
    private static @Nullable BiddingZone firstZone(List<Contents> files) {
        List<Quantity> all = files.stream()
                .flatMap(file -> file.readings().stream())
                .filter(reading -> !reading.series().isEmpty())
                .map(Contents.Reading::quantity)
                .toList();
        List<BiddingZone> ends = all.stream()
                .flatMap(quantity -> Stream.of(quantity.zone(), quantity.towards()))
                .filter(Objects::nonNull)
                .toList();
        Comparator<BiddingZone> mostBorders = Comparator.<BiddingZone>comparingInt(
                        zone -> Collections.frequency(ends, zone))
                .thenComparing(BiddingZone.DE_LU::equals);
        return files.stream()
                .flatMap(file -> zoneOf(file).stream())
                .findFirst()
                .or(() -> ends.stream().distinct().max(mostBorders))
                .orElse(null);
    }

    /** A file with several zones, as SMARD's prices are, is about Germany if Germany is among them. */
    private static Optional<BiddingZone> zoneOf(Contents file) {
        return file.readings().stream()
                .filter(reading -> reading.quantity().towards() == null
                        && !reading.series().isEmpty())
                .map(reading -> reading.quantity().zone())
                .filter(Objects::nonNull)
                .min(Comparator.comparingInt(zone -> zone.equals(BiddingZone.DE_LU)
                        ? 0
                        : zone.country().equals("DE") ? 1 : zone.isListed() ? 2 : 3));
    }

    public Optional<BiddingZone> home() {
        return Optional.ofNullable(home);
    }

    /** The time zone of delivery days: the bidding zone's, or else the files'. */
    public ZoneId clock() {
        return timings.market().clock();
    }

    public long[] rows() {
        return files.stream().map(Contents::rows).reduce(new long[0], SortedTimes::union);
    }

    public Map<String, Series> columns() {
        Map<String, List<FileColumn>> parts = new LinkedHashMap<>();
        Set<String> warned = new HashSet<>();
        for (Contents file : files) {
            for (Contents.Reading reading : file.readings()) {
                exaaWarning(file.source(), reading).filter(warned::add).ifPresent(Warnings::warn);
                parts.computeIfAbsent(reading.quantity().columnName(home), _ -> new ArrayList<>())
                        .add(new FileColumn(file.source(), reading.series()));
            }
        }
        Map<String, Series> columns = new LinkedHashMap<>();
        parts.forEach((name, all) -> columns.put(name, merge(name, all)));
        return withNetFlows(columns);
    }

    /** By halves, because a fetch or an XML file can have thousands of parts. */
    private Series merge(String name, List<FileColumn> parts) {
        if (parts.size() == 1) {
            return parts.getFirst().series();
        }
        List<FileColumn> first = parts.subList(0, parts.size() / 2);
        List<FileColumn> last = parts.subList(parts.size() / 2, parts.size());
        Series one = merge(name, first);
        Series other = merge(name, last);
        String both = sources(first) + " and " + sources(last) + " disagree on " + name;
        if (conflicts != Conflicts.REFUSE
                && SeriesData.of(one).timing().isEmpty()
                && SeriesData.of(other).timing().isEmpty()
                && differences(one, other)[1] > 0) {
            Warnings.warn(both + " in " + Text.count(differences(one, other)[1], "period") + ". Dropped those of "
                    + sources(conflicts == Conflicts.KEEP_FIRST ? last : first) + ".");
        }
        return timings.merge(
                name,
                one,
                other,
                conflicts,
                conflict -> both + " " + conflict + ". " + advice(differences(one, other)));
    }

    /** How many periods of the first the second also has, and in how many they disagree. */
    private static int[] differences(Series one, Series other) {
        int[] counts = new int[2];
        for (int i = 0; i < one.size(); i++) {
            double theirs = other.mean(one.start(i), one.end(i));
            counts[0] += Double.isNaN(theirs) ? 0 : 1;
            counts[1] += Double.isNaN(theirs) || Overlaps.agree(theirs, one.value(i)) ? 0 : 1;
        }
        return counts;
    }

    /** Keeping one side of two zones' prices would make one column of both. */
    private static String advice(int[] differences) {
        return differences[1] >= MANY_DIFFERENCES && 2 * differences[1] > differences[0]
                ? Text.format(
                                "They differ in %,d of %,d shared periods, so they seem to be of different zones, units or clocks.",
                                differences[1], differences[0])
                        + " Give one column another name, or read each file with its own options."
                : ReadOptions.CONFLICT_REMEDY;
    }

    /** For each file its account, and a table of its columns. */
    public String explain(Map<String, Series> columns) {
        return files.stream()
                .map(file -> {
                    List<List<String>> table =
                            new ArrayList<>(List.of(List.of("column", "in the file", "unit", "available")));
                    for (Contents.Reading reading : file.readings()) {
                        String name = reading.quantity().columnName(home);
                        String unit = reading.unit().isEmpty() ? Names.unit(name) : reading.unit();
                        table.add(List.of(
                                name,
                                Text.shorten(Text.printable(reading.origin()), 50),
                                unit.isEmpty() ? "as written" : Text.printable(unit),
                                timings.of(name, Objects.requireNonNull(columns.get(name)))
                                        .describe(timings.market())));
                    }
                    return Stream.concat(
                                    file.account().stream().map(Text::printable),
                                    leftAligned(table.stream().distinct().toList()))
                            .collect(Collectors.joining("\n  ", Text.printable(file.source()) + "\n  ", ""));
                })
                .collect(Collectors.joining("\n\n"));
    }

    private static Stream<String> leftAligned(List<List<String>> table) {
        int[] widths = IntStream.range(0, table.getFirst().size())
                .map(column -> table.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElseThrow())
                .toArray();
        return table.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column -> row.get(column)
                                + " ".repeat(widths[column] - row.get(column).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing());
    }

    private static String sources(List<FileColumn> parts) {
        return Text.list(parts.stream().map(FileColumn::source).distinct().toList(), 3);
    }

    private static Map<String, Series> withNetFlows(Map<String, Series> columns) {
        Map<String, Series> all = new LinkedHashMap<>(columns);
        columns.forEach((name, imports) -> {
            Matcher border = IMPORT.matcher(name);
            Series exports = border.matches() ? columns.get(border.group(1) + "_mw") : null;
            if (exports != null
                    && SeriesData.of(exports).timing().isEmpty()
                    && SeriesData.of(imports).timing().isEmpty()) {
                all.computeIfAbsent(
                        border.group(1) + "_net_mw",
                        _ -> exports.mapIndexed(
                                i -> exports.value(i) - imports.mean(exports.start(i), exports.end(i))));
            }
        });
        return all;
    }

    private static Optional<String> exaaWarning(String source, Contents.Reading reading) {
        Quantity quantity = reading.quantity();
        Series prices = reading.series();
        if (quantity.name().equals(Quantity.EXAA_PRICE) && !prices.isEmpty()) {
            return Optional.of(source + " holds the EXAA auction, not the coupled day-ahead auction. Its column is "
                    + Quantity.EXAA_PRICE + ".");
        }
        if (quantity.name().equals(Names.PRICE)
                && (quantity.zone() == null || quantity.zone().country().matches("DE|AT"))) {
            long changesWithinAnHour = IntStream.range(1, prices.size())
                    .filter(i -> prices.start(i) < Auctions.QUARTER_HOURS_BEGAN
                            && prices.start(i) % TimeText.HOUR == TimeText.HOUR / 4
                            && prices.value(i) != prices.value(i - 1))
                    .count();
            if (changesWithinAnHour > 0) {
                return Optional.of(
                        source
                                + " has prices that change within the hour before 2025-10-01, when the coupled auction was hourly. For DE-LU or AT these are probably EXAA prices. They are read as they stand.");
            }
        }
        return Optional.empty();
    }
}
