package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.periods.Issue;
import dev.muskox.forecast.internal.periods.Snapshot;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.TablePrice;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.table.ZoneColumns;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalTime;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that features draw on, and the terms on which they may: the issue time, and what is taken on trust. */
public final class Sources {
    /** What kind of question is asked. */
    public enum Mode {
        FORECAST,
        /** There is no issue time, so every column but the target can be used as it is. */
        SAME_TIME,
        /** For saved models of format 1, which checked no values and carried none forward. */
        FORMAT_1
    }

    /** One of the zones that the user asked for, and what its target is called in the user's own table. */
    public record Zone(String code, String column) {}

    private final String target;
    private final Mode mode;

    // These change only in a fresh copy, before it is handed out.
    private TimeTable given;
    private List<WeatherUse> weather = List.of();
    private Set<String> declared = Set.of();
    private Trust trust = Trust.ALL;
    private int horizon = 1;
    private StoredColumn.Values values = StoredColumn.Values.CAPPED;
    private @Nullable LocalTime issueTime;
    private @Nullable String holidays;
    // A saved model brings these two.
    private @Nullable MarketRules market;
    private @Nullable List<String> weatherColumns;

    private @Nullable Zone zone;
    private Map<List<?>, StoredColumn> foreignColumns = new ConcurrentHashMap<>();
    private @Nullable Columns columns;

    public Sources(TimeTable table, String target, Mode mode) {
        given = table;
        this.target = target;
        this.mode = mode;
    }

    private Sources change(Consumer<Sources> edit) {
        return change(target, edit);
    }

    private Sources change(String newTarget, Consumer<Sources> edit) {
        var copy = new Sources(given, newTarget, mode);
        copy.zone = zone;
        copy.foreignColumns = foreignColumns;
        copy.weather = weather;
        copy.declared = declared;
        copy.trust = trust;
        copy.horizon = horizon;
        copy.values = values;
        copy.issueTime = issueTime;
        copy.holidays = holidays;
        copy.market = market;
        copy.weatherColumns = weatherColumns;
        edit.accept(copy);
        copy.columns = copy.hasSameColumns(this) && newTarget.equals(target) ? columns() : null;
        return copy;
    }

    private boolean hasSameColumns(Sources other) {
        return given.equals(other.given)
                && weather.equals(other.weather)
                && chosenIssue().equals(other.chosenIssue());
    }

    boolean hasSameData(Sources other) {
        return hasSameColumns(other) && target.equals(other.target) && mode == other.mode;
    }

    public synchronized Columns columns() {
        if (columns == null) {
            columns = new Columns(given, target, weather, chosenIssue(), mode == Mode.FORECAST, foreignColumns);
        }
        return columns;
    }

    public Sources joining(TimeTable other) {
        return change(copy -> copy.given = given.merge(other));
    }

    /** The same target in another of the table's zones, if that has it. A price may be in another currency there. */
    public Optional<Sources> inZone(String code) {
        TimeTable table = given.forZone(code);
        String plain = columns()
                .zones
                .foreign(target)
                .map(ZoneColumns.Foreign::plainName)
                .orElse(target);
        List<String> prices = TablePrice.candidates(table.columns(), table.biddingZone());
        String name = !table.has(plain) && stored(target).isPrice && prices.size() == 1 ? prices.getFirst() : plain;
        BiddingZone found = columns().zones.zone(code);
        String column = columns().zones.isHome(found) ? name : ZoneColumns.abroad(name, found);
        return !given.has(column) || given.series(column).isEmpty()
                ? Optional.empty()
                : Optional.of(change(name, copy -> {
                    copy.given = table;
                    copy.zone = new Zone(found.code(), column);
                }));
    }

    public Optional<Zone> zone() {
        return Optional.ofNullable(zone);
    }

    /** The target as the user's own table has it. */
    public String shownTarget() {
        return zone == null ? target : zone.column();
    }

    public Sources withWeather(List<WeatherUse> tables) {
        return change(copy -> copy.weather = List.copyOf(tables));
    }

    public Sources trusting(Trust newTrust) {
        return change(copy -> copy.trust = newTrust);
    }

    /** For the models of a whole day, whose asinh around the median already limits a spike's pull. */
    Sources keepingSpikes() {
        return change(copy -> copy.values = StoredColumn.Values.PLAUSIBLE);
    }

    public Sources issuedAt(LocalTime time) {
        return change(copy -> copy.issueTime = time);
    }

    public Sources withHolidays(String place) {
        return change(copy -> copy.holidays = place);
    }

    public Sources reaching(int days) {
        if (days < 1 || days > Issue.LONGEST_HORIZON) {
            throw new MuskoxException("The horizon is a number of delivery days from 1 to " + Issue.LONGEST_HORIZON
                    + ", not " + days + ".");
        }
        return change(copy -> copy.horizon = days);
    }

    /** With a saved model's terms, whatever the table says of its own zone. */
    Sources asSaved(MarketRules rules, List<String> knownAhead, List<String> predictors) {
        return change(copy -> {
            copy.market = rules;
            copy.declared = Set.copyOf(knownAhead);
            copy.weatherColumns = predictors;
        });
    }

    public Sources declaring(List<String> names) {
        Set<String> all = new HashSet<>(declared);
        for (String column : names) {
            if (column.equals("all") && !table().has("all")) {
                table().columns().stream()
                        .filter(name ->
                                NameRules.ours(name).isEmpty() && !name.equals(target) && !stored(name).isForecast)
                        .forEach(all::add);
            } else if (table().columnName(column).equals(target)) {
                throw new MuskoxException(target + " is the target, so it cannot be declared known ahead.");
            } else {
                all.add(table().columnName(column));
            }
        }
        return change(copy -> copy.declared = Set.copyOf(all));
    }

    /** The market's table, as the user gave it. */
    public TimeTable given() {
        return given;
    }

    public TimeTable table() {
        return columns().table;
    }

    public String target() {
        return target;
    }

    public List<WeatherUse> weather() {
        return weather;
    }

    public Trust trust() {
        return trust;
    }

    public int horizon() {
        return horizon;
    }

    public Mode mode() {
        return mode;
    }

    public boolean sameTime() {
        return mode == Mode.SAME_TIME;
    }

    public Set<String> declared() {
        return declared;
    }

    public Issue issue() {
        return columns().issue;
    }

    private Issue chosenIssue() {
        MarketRules rules = market != null ? market : MarketRules.of(given);
        return new Issue(rules, issueTime != null ? issueTime : rules.gateClosure());
    }

    public MarketDays days() {
        return issue().market().days();
    }

    public boolean isAtGateClosure() {
        return issue().time().equals(issue().market().gateClosure());
    }

    /** For example "gate closure, 12:00 on the day before". */
    public String moment() {
        return (isAtGateClosure() ? "gate closure, " : "the issue time, ") + issue();
    }

    public Optional<String> chosenHolidays() {
        return Optional.ofNullable(holidays);
    }

    public String holidays() {
        return chosenHolidays().orElseGet(() -> CalendarFeatures.defaultHolidays(given));
    }

    /** The first horizon at which the target is not yet published. */
    public int firstOpenHorizon() {
        return IntStream.rangeClosed(1, Issue.LONGEST_HORIZON)
                .filter(each -> stored(target).shortestLag(each) > 0)
                .findFirst()
                .orElse(Issue.LONGEST_HORIZON + 1);
    }

    public List<Horizons> horizonRanges() {
        return Horizons.upTo(horizon, firstOpenHorizon());
    }

    public List<String> labels() {
        return Stream.concat(given.labels().stream(), weather.stream().flatMap(use -> use.table().labels().stream()))
                .distinct()
                .toList();
    }

    public StoredColumn stored(String name) {
        return columns().get(name);
    }

    /** What may be used of a market column before it is available. */
    public StoredColumn.Lateness lateness(String name, int atHorizon) {
        if (name.equals(target) || (trust != Trust.ALL && !sameTime())) {
            return StoredColumn.Lateness.NONE;
        }
        if (sameTime() || declared.contains(name)) {
            return StoredColumn.Lateness.ANYTHING;
        }
        return stored(name).isForecast && atHorizon == 1 ? StoredColumn.Lateness.FORECASTS : StoredColumn.Lateness.NONE;
    }

    public StoredColumn.Lateness weatherLateness(int atHorizon) {
        return trust != Trust.NONE && atHorizon == 1 ? StoredColumn.Lateness.ANYTHING : StoredColumn.Lateness.NONE;
    }

    /** Whether the column's values for the first delivery day usually come after the issue time, yet could be asked for. */
    boolean isLate(String name) {
        return !sameTime()
                && !name.equals(target)
                && (stored(name).isForecast || declared.contains(name))
                && stored(name).shortestLag(1) > 0;
    }

    public ColumnAsOf get(String column) {
        String name = table().columnName(column);
        StoredColumn stored = stored(name);
        boolean trusted = lateness(name, 1) != StoredColumn.Lateness.NONE;
        Series series = table().series(name);
        Map<ColumnAsOf.Trait, Boolean> traits = new EnumMap<>(Map.of(
                ColumnAsOf.Trait.FORECAST,
                trusted || (stored.isForecast && !name.equals(target)),
                ColumnAsOf.Trait.DECLARED,
                declared.contains(name),
                ColumnAsOf.Trait.WITHHELD,
                isLate(name) && !trusted,
                ColumnAsOf.Trait.PRICE,
                stored.isPrice && !trusted,
                ColumnAsOf.Trait.DAILY,
                !series.isEmpty() && series.end(0) - series.start(0) >= 23 * TimeText.HOUR,
                ColumnAsOf.Trait.CARRIED,
                mode == Mode.FORECAST));
        traits.values().removeIf(has -> !has);
        return name.equals(target)
                ? targetsPast(traits.keySet(), values)
                : columns().view(stored, values, traits.keySet(), each -> lateness(name, each));
    }

    /** The target never shows its own delivery day, even where that is published. */
    ColumnAsOf targetsPast(Set<ColumnAsOf.Trait> traits, StoredColumn.Values kind) {
        StoredColumn stored = stored(target);
        MarketDays days = days();
        return new ColumnAsOf(
                target,
                List.of(target),
                traits,
                each -> Math.max(TimeText.DAY, stored.shortestLag(each)),
                (day, each) -> stored.at(day, each, days.start(day), StoredColumn.Lateness.NONE, kind));
    }

    /** The first part less the others, if there are any. */
    ColumnAsOf combined(String name, List<String> parts, UnaryOperator<ColumnAsOf> change) {
        List<ColumnAsOf> each = parts.stream().map(this::get).map(change).toList();
        return each.size() == 1 ? each.getFirst() : each.getFirst().minus(name, each.subList(1, each.size()));
    }

    /** A forecast up to the end of the delivery day, with estimates for whatever is not known of it. */
    ColumnAsOf completed(ColumnAsOf column) {
        if (mode != Mode.FORECAST
                || column.is(ColumnAsOf.Trait.COMPLETED)
                || column.parts().isEmpty()) {
            return column;
        }
        List<String> predictors = weatherColumns();
        String place = holidays();
        return combined(column.name(), column.parts(), part -> {
            MarketDays days = days();
            Set<ColumnAsOf.Trait> traits = EnumSet.of(ColumnAsOf.Trait.COMPLETED);
            traits.addAll(part.traits());
            traits.remove(ColumnAsOf.Trait.CARRIED);
            boolean isWeather = columns().isWeather(part.name());
            if (isWeather) {
                traits.remove(ColumnAsOf.Trait.WITHHELD);
            }
            var estimates = new AtomicReference<Estimates>();
            Supplier<Estimates> lazily = () -> estimates.get() != null
                    ? estimates.get()
                    : estimates.updateAndGet(_ -> columns().estimates(part.name(), predictors, place));
            return new ColumnAsOf(part.name(), part.parts(), traits, _ -> 0, (day, each) -> {
                Snapshot known = part.snapshots().apply(day, each);

                return Snapshot.until(days.end(day), (from, to) -> {
                    double value = known.mean(from, to);
                    return Double.isNaN(value) && !isWeather
                            ? lazily.get().mean(day.minusDays(each - 1L), from, to)
                            : value;
                });
            });
        });
    }

    /** All models share one, unless their terms give its past days other values. */
    MeritOrder meritOrder(List<List<String>> parts, List<ColumnAsOf> drivers) {
        return columns()
                .meritOrders
                .computeIfAbsent(
                        List.of(parts, trust == Trust.ALL ? declared : Set.of(), weatherColumns(), holidays()),
                        _ -> new MeritOrder(
                                targetsPast(Set.of(), StoredColumn.Values.CAPPED), drivers, issue().market()));
    }

    /** The columns of the market's table that estimates take as weather. */
    List<String> weatherColumns() {
        return weatherColumns != null
                ? weatherColumns
                : table().columns().stream().filter(columns()::isWeather).toList();
    }

    public boolean hasWeather() {
        return !columns().predictors(weatherColumns()).isEmpty();
    }

    /** The columns with values whose names match, in the table's order. */
    List<ColumnAsOf> matching(String pattern) {
        return table().columns().stream()
                .filter(name -> name.matches(pattern) && !table().series(name).isEmpty())
                .map(this::get)
                .toList();
    }

    Feature.Scale scaleOf(ColumnAsOf column, boolean keepsLevel) {
        // A guessed price may be in another unit or currency.
        boolean follows = !sameTime()
                && !column.parts().isEmpty()
                && (column.name().equals(target)
                        || (column.is(ColumnAsOf.Trait.PRICE)
                                && Stream.of(target, column.name())
                                        .allMatch(name -> NameRules.ours(name)
                                                .filter(Rule::isAuction)
                                                .isPresent())));
        return !follows ? Feature.Scale.OWN : keepsLevel ? Feature.Scale.TARGET_LEVEL : Feature.Scale.TARGET_UNIT;
    }
}
