package dev.muskox.forecast.internal.inputs;

import dev.muskox.forecast.internal.periods.Snapshot;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.table.ZoneColumns;
import dev.muskox.market.internal.time.MarketDays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The other bidding zones whose data a forecast takes, and the sums of their load, wind and solar power. */
final class Neighbours {
    /** The residual load of a zone and its neighbours together. */
    static final String RESIDUAL_LOAD = "residual_load_forecast_region_mw";

    /** A zone with few neighbours in the table takes the nearest others too. */
    private static final int FEWEST_ZONES = 3;

    private static final int FAR = 99;
    private static final List<String> SUPPLY = List.of(
            "gen_forecast_(solar|wind_onshore|wind_offshore)_mw",
            "gen_forecast_wind_and_solar_mw",
            "(wind|solar)_forecast_mw");

    private final Sources sources;
    private final ZoneColumns table;
    private final Map<BiddingZone, Integer> borders = new LinkedHashMap<>();

    Neighbours(Sources sources) {
        this.sources = sources;
        table = sources.columns().zones;
        Map<String, Integer> all = bordersFromHome();
        table.foreign().stream()
                .map(ZoneColumns.Foreign::zone)
                .distinct()
                .sorted(Comparator.<BiddingZone>comparingInt(zone -> all.getOrDefault(zone.code(), FAR))
                        .thenComparing(BiddingZone::code))
                .forEach(zone -> borders.put(zone, all.getOrDefault(zone.code(), FAR)));
    }

    /** By a zone's code, how many borders lie between it and the table's own. */
    private Map<String, Integer> bordersFromHome() {
        Map<String, Integer> found = new HashMap<>();
        List<String> ring = sources.table()
                .biddingZone()
                .flatMap(BiddingZone::find)
                .map(BiddingZone::neighbours)
                .orElse(List.of());
        for (int count = 1; !ring.isEmpty(); count++) {
            for (String code : ring) {
                found.put(code, count);
            }
            ring = ring.stream()
                    .flatMap(code -> BiddingZone.named(code).neighbours().stream())
                    .filter(code -> !found.containsKey(code))
                    .distinct()
                    .toList();
        }
        return found;
    }

    private List<BiddingZone> within(int most) {
        long near = borders.values().stream().filter(count -> count <= most).count();
        return borders.keySet().stream().limit(Math.max(near, FEWEST_ZONES)).toList();
    }

    /** Other zones' forecasts enter only through sums, since they are too many. Neighbours' prices are features of their own. */
    boolean summarises(String name) {
        return table.foreign(name)
                        .filter(column ->
                                !(sources.stored(name).isPrice && within(1).contains(column.zone())))
                        .isPresent()
                && table.foreign().stream().anyMatch(column -> isForecast(column.name()));
    }

    private boolean isForecast(String name) {
        return !name.equals(sources.target())
                && !sources.table().series(name).isEmpty()
                && (sources.stored(name).isForecast || sources.lateness(name, 1) != StoredColumn.Lateness.NONE);
    }

    /** A zone's forecasts, from the plain name to the table's. Their order does not depend on that of the files. */
    private SortedMap<String, String> forecastsOf(BiddingZone zone) {
        return table.foreign().stream()
                .filter(column -> column.zone().equals(zone) && isForecast(column.name()))
                .collect(Collectors.toMap(
                        ZoneColumns.Foreign::plainName, ZoneColumns.Foreign::name, (one, _) -> one, TreeMap::new));
    }

    /** The plain names that make up wind and solar power, or none. */
    static List<String> supply(Collection<String> names) {
        return SUPPLY.stream()
                .map(pattern ->
                        names.stream().filter(name -> name.matches(pattern)).toList())
                .filter(parts -> !parts.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** The columns that make up residual load, or none. */
    private static List<String> residualParts(SortedMap<String, String> forecasts) {
        List<String> plain = forecasts.containsKey(Recipes.RESIDUAL_LOAD_FORECAST)
                ? List.of(Recipes.RESIDUAL_LOAD_FORECAST)
                : forecasts.containsKey("load_forecast_mw")
                        ? Stream.concat(Stream.of("load_forecast_mw"), supply(forecasts.keySet()).stream())
                                .toList()
                        : List.of();
        return plain.stream()
                .map(name -> Objects.requireNonNull(forecasts.get(name)))
                .toList();
    }

    /** For each zone up to two borders away, the parts of its residual load; failing that, each of its forecasts alone. */
    Stream<List<String>> drivers() {
        return within(2).stream()
                .map(this::forecastsOf)
                .flatMap(forecasts -> residualParts(forecasts).isEmpty()
                        ? forecasts.values().stream().map(List::of)
                        : Stream.of(residualParts(forecasts)));
    }

    Optional<ColumnAsOf> residualLoad() {
        List<String> abroad = within(1).stream()
                .flatMap(zone -> residualParts(forecastsOf(zone)).stream())
                .toList();
        SortedMap<String, String> own = new TreeMap<>();
        sources.table().columns().stream()
                .filter(name -> table.foreign(name).isEmpty() && isForecast(name))
                .forEach(name -> own.put(name, name));
        return abroad.isEmpty() || sources.mode() != Sources.Mode.FORECAST
                ? Optional.empty()
                : Optional.of(sum(
                        sources,
                        RESIDUAL_LOAD,
                        Stream.concat(residualParts(own).stream(), abroad.stream())
                                .toList()));
    }

    /**
     * Load less wind and solar power, with estimates for what is not known. A kind of plant that has had no values for weeks counts
     * as none, as before a zone's first offshore farm.
     */
    static ColumnAsOf sum(Sources sources, String name, List<String> parts) {
        List<ColumnAsOf> each =
                parts.stream().map(part -> sources.completed(sources.get(part))).toList();
        Set<ColumnAsOf.Trait> traits = EnumSet.of(ColumnAsOf.Trait.FORECAST, ColumnAsOf.Trait.COMPLETED);
        if (each.stream().anyMatch(part -> part.is(ColumnAsOf.Trait.WITHHELD))) {
            traits.add(ColumnAsOf.Trait.WITHHELD);
        }
        boolean[] isSupply = new boolean[parts.size()];
        for (int i = 0; i < isSupply.length; i++) {
            isSupply[i] = parts.size() > 1 && !parts.get(i).contains("load");
        }
        MarketDays days = sources.days();
        return new ColumnAsOf(name, parts, traits, _ -> 0, (day, horizon) -> {
            Snapshot[] known = each.stream()
                    .map(part -> part.snapshots().apply(day, horizon))
                    .toArray(Snapshot[]::new);
            return Snapshot.until(days.end(day), (from, to) -> {
                double sum = 0;
                for (int i = 0; i < known.length; i++) {
                    double value = known[i].mean(from, to);
                    sum += !isSupply[i] ? value : Double.isNaN(value) ? 0 : -value;
                }
                return sum;
            });
        });
    }
}
