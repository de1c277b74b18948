package dev.muskox.forecast.internal.inputs;

import dev.muskox.forecast.internal.periods.Issue;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.IssuedData;
import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.table.ZoneColumns;
import dev.muskox.market.internal.time.MarketDays;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * The tables' columns under their timings, at one issue time. It keeps what is costly to make, so that all models of a
 * backtest share it.
 */
public final class Columns {
    /** Wider tables are latent embeddings, whose single values cannot be checked for plausibility. */
    public static final int MOST_NAMED_VARIABLES = 64;

    /** The market's table, with the weather files' versions of its own forecasts. */
    final TimeTable table;

    final Issue issue;
    public final ZoneColumns zones;
    final Map<List<?>, MeritOrder> meritOrders = new ConcurrentHashMap<>();
    private final Map<List<?>, StoredColumn> foreignColumns;

    private final TimeTable given;
    private final String target;
    private final List<WeatherUse> weather;
    private final boolean screened;
    private final Timings timings;
    private final Map<String, StoredColumn> stored = new ConcurrentHashMap<>();
    private final Map<List<String>, StoredColumn> storedWeather = new ConcurrentHashMap<>();
    private final Map<List<String>, Estimates.Weather> predictors = new ConcurrentHashMap<>();

    /** {@code foreignColumns} are shared by all zones of a backtest, in which most columns are another zone's. */
    Columns(
            TimeTable given,
            String target,
            List<WeatherUse> weather,
            Issue issue,
            boolean screened,
            Map<List<?>, StoredColumn> foreignColumns) {
        this.foreignColumns = foreignColumns;
        this.given = given;
        this.target = target;
        this.weather = weather;
        this.issue = issue;
        this.screened = screened;
        timings = Timings.of(given);
        TimeTable merged = given;
        for (WeatherUse use : weather) {
            for (String name : use.table().columns()) {
                if (joinsMarket(use, name)) {
                    merged = merged.merge(TimeTable.empty()
                            .with(
                                    name,
                                    IssuedData.of(use.table()).vintages(name).toSeries()));
                }
            }
        }
        table = merged;
        zones = new ZoneColumns(table);
    }

    private boolean joinsMarket(WeatherUse use, String name) {
        return screened
                && IssuedData.of(use.table()).components().isEmpty()
                && !name.equals(target)
                && given.has(name)
                && timings.of(name, given.series(name)).isForecast();
    }

    /** Those that are not versions of a column of the market. */
    List<String> namesIn(WeatherUse use) {
        return use.table().columns().stream()
                .filter(name -> !joinsMarket(use, name))
                .toList();
    }

    StoredColumn get(String name) {
        return stored.computeIfAbsent(name, _ -> {
            Series series = table.series(name);
            Timing named = timings.of(name, series);
            // What is forecast cannot be known in advance, whatever its name says.
            Timing timing =
                    name.equals(target) && SeriesData.of(series).timing().isEmpty() && named.isForecast()
                            ? Rule.AUCTION
                            : named;
            Function<List<?>, StoredColumn> make = _ -> new StoredColumn(
                    name, timing, () -> Timings.vintages(timing, series, issue.market()), issue, screened);
            List<?> key = List.of(name, SeriesData.of(series).intervals().values(), timing, issue);
            return zones.foreign(name).isPresent() ? foreignColumns.computeIfAbsent(key, make) : make.apply(key);
        });
    }

    StoredColumn get(WeatherUse use, String name) {
        boolean named = use.table().columns().size() <= MOST_NAMED_VARIABLES;
        Function<List<String>, StoredColumn> make = _ -> {
            Vintages versions = IssuedData.of(use.table()).vintages(name);
            return new StoredColumn(name, versions, () -> versions, issue, screened && named && !use.pointers());
        };
        List<String> key = List.of(use.table().name(), name);
        return named ? storedWeather.computeIfAbsent(key, make) : make.apply(key);
    }

    /** Whether a column of the market's table holds forecasts of the weather, as opposed to those of power. */
    public boolean isWeather(String name) {
        StoredColumn column = get(name);
        return column.isForecast
                && column.timing instanceof Vintages
                && !name.equals(target)
                && !name.endsWith("_mw")
                && !NameRules.isLoad(name);
    }

    /** The weather tables' forecasts, and these columns of the market. */
    Estimates.Weather predictors(List<String> names) {
        return predictors.computeIfAbsent(names, _ -> {
            List<StoredColumn> all =
                    new ArrayList<>(names.stream().map(this::get).toList());
            for (WeatherUse use : weather) {
                List<String> own = use.pointers() ? List.of() : namesIn(use);
                for (int i = 0; i < own.size(); i += Math.ceilDiv(own.size(), MOST_NAMED_VARIABLES)) {
                    all.add(get(use, own.get(i)));
                }
            }
            return new Estimates.Weather(
                    all.stream()
                            .filter(column -> column.isForecast)
                            .map(this::strictly)
                            .toList(),
                    issue.market());
        });
    }

    Estimates estimates(String name, List<String> weatherColumns, String holidays) {
        String place = zones.foreign(name)
                .map(column -> CalendarFeatures.holidaysOf(Optional.of(column.zone())))
                .orElse(holidays);
        return get(name)
                .estimates
                .computeIfAbsent(
                        List.of(weather, weatherColumns.stream().map(this::get).toList(), place),
                        _ -> new Estimates(
                                strictly(get(name)), predictors(weatherColumns), CalendarFeatures.isHoliday(place)));
    }

    private ColumnAsOf strictly(StoredColumn column) {
        return view(column, StoredColumn.Values.CAPPED, Set.of(), _ -> StoredColumn.Lateness.NONE);
    }

    /** The column up to the end of each delivery day, with what is allowed of its late values at each horizon. */
    ColumnAsOf view(
            StoredColumn column,
            StoredColumn.Values kind,
            Set<ColumnAsOf.Trait> traits,
            IntFunction<StoredColumn.Lateness> allowed) {
        MarketDays days = issue.market().days();
        return new ColumnAsOf(
                column.name,
                List.of(column.name),
                traits,
                horizon -> allowed.apply(horizon) == StoredColumn.Lateness.NONE ? column.shortestLag(horizon) : 0,
                (day, horizon) -> column.at(day, horizon, days.end(day), allowed.apply(horizon), kind));
    }
}
