package dev.muskox.market.internal.read;

import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.Warnings;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.internal.BiddingZone;
import dev.muskox.market.internal.Names;
import dev.muskox.market.internal.Overlaps;
import dev.muskox.market.internal.Steps;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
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
    private static final long QUARTER_HOUR_PRICES_BEGAN =
            Instant.parse("2025-09-30T22:00:00Z").getEpochSecond();
    private static final Pattern IMPORT = Pattern.compile("(flow_\\w+)_import_mw");

    private final List<Contents> files;
    private final Conflicts conflicts;
    private final @Nullable BiddingZone home;

    public Assembly(List<Contents> files, ReadOptions options) {
        this.files = files;
        this.conflicts = options.conflicts();
        this.home = options.home() != null ? options.home() : firstZone(files);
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

    public long[] rows() {
        return files.stream().map(Contents::rows).reduce(new long[0], Steps::union);
    }

    public Map<String, Series> columns() {
        Map<String, Series> columns = new LinkedHashMap<>();
        Map<String, Set<String>> sources = new HashMap<>();
        for (Contents file : files) {
            for (Contents.Reading reading : file.readings()) {
                String name = reading.quantity().columnName(home);
                warnOfExaa(file.source(), reading);
                Set<String> earlier = sources.computeIfAbsent(name, _ -> new LinkedHashSet<>());
                columns.merge(
                        name,
                        reading.series(),
                        (first, last) -> Overlaps.merge(
                                first,
                                last,
                                conflicts,
                                conflict -> Text.list(earlier, 3) + " and " + file.source() + " disagree on " + name
                                        + " " + conflict + ". " + ReadOptions.CONFLICT_REMEDY));
                earlier.add(file.source());
            }
        }
        return withNetFlows(columns);
    }

    private static Map<String, Series> withNetFlows(Map<String, Series> columns) {
        Map<String, Series> all = new LinkedHashMap<>(columns);
        columns.forEach((name, imports) -> {
            Matcher border = IMPORT.matcher(name);
            Series exports = border.matches() ? columns.get(border.group(1) + "_mw") : null;
            if (exports != null) {
                all.computeIfAbsent(
                        border.group(1) + "_net_mw",
                        _ -> exports.map(i -> exports.value(i) - imports.mean(exports.start(i), exports.end(i))));
            }
        });
        return all;
    }

    private static void warnOfExaa(String source, Contents.Reading reading) {
        Quantity quantity = reading.quantity();
        Series prices = reading.series();
        if (quantity.name().equals(Quantity.EXAA_PRICE) && !prices.isEmpty()) {
            Warnings.warn(source + " holds the EXAA auction, not the coupled day-ahead auction. Its column is "
                    + Quantity.EXAA_PRICE + ".");
        }
        if (quantity.name().equals(Names.PRICE)
                && (quantity.zone() == null || quantity.zone().country().matches("DE|AT"))) {
            long changesWithinAnHour = IntStream.range(1, prices.size())
                    .filter(i -> prices.start(i) < QUARTER_HOUR_PRICES_BEGAN
                            && prices.start(i) % TimeText.HOUR == TimeText.HOUR / 4
                            && prices.value(i) != prices.value(i - 1))
                    .count();
            if (changesWithinAnHour > 0) {
                Warnings.warn(
                        source
                                + " has prices that change within the hour before 2025-10-01, when the coupled auction was hourly. For DE-LU or AT these are probably EXAA prices. They are read as they stand.");
            }
        }
    }
}
