package dev.muskox.market.internal.read;

import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.Warnings;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.internal.BiddingZone;
import dev.muskox.market.internal.Names;
import dev.muskox.market.internal.SortedTimes;
import dev.muskox.market.internal.availability.Timings;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names the readings of several files from the point of view of one zone, and merges those that share a name. */
public final class Assembly {

    private static final Pattern IMPORT = Pattern.compile("(flow_\\w+)_import_mw");

    private record Part(String source, Series series) {}

    private final List<Contents> files;
    private final Conflicts conflicts;
    private final @Nullable BiddingZone home;
    private final Timings timings;

    public Assembly(List<Contents> files, ReadOptions options) {
        this.files = files;
        this.conflicts = options.conflicts();
        this.home = options.home() != null ? options.home() : firstZone(files);
        timings = new Timings(Optional.ofNullable(home).map(BiddingZone::code), options.timeZone());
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
                .min(Comparator.comparingInt(zone ->
                        zone.equals(BiddingZone.DE_LU) ? 0 : zone.country().equals("DE") ? 1 : 2));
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
        Map<String, List<Part>> parts = new LinkedHashMap<>();
        Set<String> warned = new HashSet<>();
        for (Contents file : files) {
            for (Contents.Reading reading : file.readings()) {
                exaaWarning(file.source(), reading).filter(warned::add).ifPresent(Warnings::warn);
                parts.computeIfAbsent(reading.quantity().columnName(home), _ -> new ArrayList<>())
                        .add(new Part(file.source(), reading.series()));
            }
        }
        Map<String, Series> columns = new LinkedHashMap<>();
        parts.forEach((name, all) -> columns.put(name, merge(name, all)));
        return withNetFlows(columns);
    }

    /** By halves, because a fetch or an XML file can have thousands of parts. */
    private Series merge(String name, List<Part> parts) {
        if (parts.size() == 1) {
            return parts.getFirst().series();
        }
        List<Part> first = parts.subList(0, parts.size() / 2);
        List<Part> last = parts.subList(parts.size() / 2, parts.size());
        return timings.merge(
                name,
                merge(name, first),
                merge(name, last),
                conflicts,
                conflict -> sources(first) + " and " + sources(last) + " disagree on " + name + " " + conflict + ". "
                        + ReadOptions.CONFLICT_REMEDY);
    }

    private static String sources(List<Part> parts) {
        return Text.list(parts.stream().map(Part::source).distinct().toList(), 3);
    }

    private static Map<String, Series> withNetFlows(Map<String, Series> columns) {
        Map<String, Series> all = new LinkedHashMap<>(columns);
        columns.forEach((name, imports) -> {
            Matcher border = IMPORT.matcher(name);
            Series exports = border.matches() ? columns.get(border.group(1) + "_mw") : null;
            if (exports != null
                    && exports.timing().isEmpty()
                    && imports.timing().isEmpty()) {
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
