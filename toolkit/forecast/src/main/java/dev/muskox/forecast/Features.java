package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Internal;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to forecast, and from which inputs. Every input is what was known at gate closure, 12:00 on the day before
 * delivery; asking for anything else is refused with the reason. Lengths of time are written like 36h, 2d or 1w.
 *
 * {@snippet :
 * Features data = features(market, "price_eur_mwh").calendar().lags("1d", "2d", "7d").with(weather.pca(16));
 * }
 */
public final class Features {
    private final Sources sources;
    /** Kept as recipes, so that a later declaration or join also reaches the features asked for before it. */
    private final List<Function<Recipes, List<Feature>>> steps;

    private final List<WeatherBlock.Use> weather;
    private final Options options;
    private final List<Feature> all;

    private record Options(
            boolean strict,
            boolean calendar,
            boolean specialDays,
            @Nullable String holidays) {}

    private Features(
            Sources sources,
            List<Function<Recipes, List<Feature>>> steps,
            List<WeatherBlock.Use> weather,
            Options options) {
        this.sources = sources;
        this.steps = steps;
        this.weather = weather;
        this.options = options;
        Map<String, Feature> byName = new LinkedHashMap<>();
        if (options.calendar()) {
            CalendarFeatures.of(holidayPlace()).forEach(feature -> byName.put(feature.name(), feature));
        }
        if (options.specialDays()) {
            specialDays().forEach(feature -> byName.put(feature.name(), feature));
        }
        for (var step : steps) {
            // A column may have a calendar feature's name, such as "hour"; then the column wins.
            step.apply(new Recipes(sources)).forEach(feature -> byName.put(feature.name(), feature));
        }
        all = List.copyOf(byName.values());
    }

    /** No inputs yet. Forecasts have the target's finest resolution; resample the table first for another. */
    public static Features of(TimeTable market, String target) {
        return start(market, target, false);
    }

    static Features start(TimeTable market, String target, boolean sameTime) {
        String name = market.columnName(target);
        if (market.series(name).isEmpty()) {
            throw new MuskoxException("The target " + name + " has no values.");
        }
        return new Features(
                new Sources(market, name, Set.of(), sameTime),
                List.of(),
                List.of(),
                new Options(false, false, false, null));
    }

    /** Just these features, as a saved model lists them. */
    static Features exactly(Sources sources, List<Feature> features, List<WeatherBlock.Use> weather, boolean strict) {
        return new Features(sources, List.of(_ -> features), weather, new Options(strict, false, false, null));
    }

    /** A good default: the calendar, the target's recent past, and what is known of the table's other columns. */
    public Features standard() {
        return calendar().adding(StandardFeatures::of);
    }

    /** More of the calendar, of the target's past, and of the shape of each forecast that is in use by now. */
    public Features extended() {
        requireGateClosure("Extended features");
        List<String> inUse = columnsInUse();
        return new Features(sources, steps, weather, new Options(options.strict(), true, true, options.holidays()))
                .adding(recipes -> ExtendedFeatures.of(recipes, recipes.columns(inUse)));
    }

    /** In place of these features, the lags of their columns that LEAR takes. */
    @Internal
    public Features ofWholeDays(boolean withHolidays) {
        requireGateClosure("Models of a whole day");
        List<String> inUse = columnsInUse();
        return new Features(
                sources,
                List.of(recipes -> ExtendedFeatures.ofWholeDays(recipes, recipes.columns(inUse))),
                weather,
                new Options(options.strict(), false, withHolidays, options.holidays()));
    }

    private void requireGateClosure(String subject) {
        if (sources.sameTime()) {
            throw new MuskoxException(
                    subject
                            + " use the target's past, which same-time mode leaves out. Use a backtest, or a model such as boosted.");
        }
    }

    private List<String> columnsInUse() {
        return all.stream()
                .filter(feature -> feature.source() != null)
                .map(Feature::group)
                .distinct()
                .toList();
    }

    private String holidayPlace() {
        return options.holidays() != null ? options.holidays() : CalendarFeatures.defaultHolidays(sources.table());
    }

    private List<Feature> specialDays() {
        boolean unknown = options.holidays() == null && holidayPlace().equals(CalendarFeatures.NO_HOLIDAYS);
        return CalendarFeatures.specialDays(unknown ? CalendarFeatures.EUROPE : holidayPlace());
    }

    /** Local hour, weekday and season, their cyclic forms, and public holidays. */
    public Features calendar() {
        return new Features(
                sources,
                steps,
                weather,
                new Options(options.strict(), true, options.specialDays(), options.holidays()));
    }

    /** The calendar with the holidays of a country (FR), a state (DE-BY), "europe" or "none", in place of the market's own. */
    public Features holidays(String place) {
        return new Features(sources, steps, weather, new Options(options.strict(), true, options.specialDays(), place));
    }

    /** The target at the same local time, this much earlier. */
    public Features lags(String... lags) {
        return lagsOf(target(), lags);
    }

    public Features lagsOf(String column, String... lags) {
        return eachLength(
                lags, (recipes, lag) -> List.of(recipes.lag(recipes.sources().get(column), lag)));
    }

    /** The target's mean, standard deviation, minimum and maximum over windows that end at its last known moment. */
    public Features rolling(String... windows) {
        return rollingOf(target(), windows);
    }

    public Features rollingOf(String column, String... windows) {
        return eachLength(
                windows, (recipes, window) -> recipes.rolling(recipes.sources().get(column), window));
    }

    /** The target's change over these spans, up to the newest day for which this time of day is known. */
    public Features differences(String... spans) {
        return differencesOf(target(), spans);
    }

    public Features differencesOf(String column, String... spans) {
        return eachLength(
                spans,
                (recipes, span) -> List.of(recipes.difference(recipes.sources().get(column), span)));
    }

    /** These columns' values for the delivery period itself, which only forecasts have. */
    public Features columns(String... columns) {
        return eachColumn(List.of(columns), (recipes, column) -> recipes.lag(column, 0));
    }

    /** These columns' newest known values, carried over weekends and gaps of up to ten days. */
    public Features latest(String... columns) {
        return eachColumn(List.of(columns), Recipes::latest);
    }

    /** Load less wind and solar power: as forecast for the delivery period, and as measured two days earlier. */
    public Features residualLoad() {
        return adding(Recipes::residualLoad);
    }

    /** Exports less imports at each border, two days earlier. */
    public Features netFlows() {
        return adding(recipes -> {
            if (recipes.netFlows().isEmpty()) {
                throw new MuskoxException(
                        "Net flows need both directions of a border, such as flow_fr_mw and flow_fr_import_mw. The hackathon's file has exports only.");
            }
            return recipes.netFlows().stream()
                    .map(flow -> recipes.lag(flow, 2 * TimeText.DAY))
                    .toList();
        });
    }

    /**
     * Joins a table and adds each of its columns: forecasts as they are, and anything else by its latest known value if
     * it is daily, such as a fuel price, or else by its nearest known lag in whole days.
     */
    public Features with(TimeTable table) {
        return new Features(sources.joining(table), steps, weather, options)
                .eachColumn(
                        table.columns(),
                        (recipes, column) -> column.isDailyOrLonger() && !column.availability.coversDeliveryDay()
                                ? recipes.latest(column)
                                : recipes.lag(column, Recipes.nearestLag(column)));
    }

    /** Adds weather for the delivery period: the shortest lead, on trust if it was issued after gate closure. With up to 32 columns or components, each also comes with its daily mean and its change from recent days. */
    public Features with(IssuedTable forecasts) {
        return with(new WeatherBlock.Use(forecasts, false));
    }

    /** Adds numbers that point into a store, for a model that reads it. They are chosen as weather is, but never averaged. */
    @Internal
    public Features withPointers(IssuedTable pointers) {
        return with(new WeatherBlock.Use(pointers.allColumns(), true));
    }

    private Features with(WeatherBlock.Use use) {
        if (weather.stream()
                .anyMatch(other -> other.table().name().equals(use.table().name()))) {
            throw new MuskoxException("These features have weather named "
                    + use.table().name() + " already. Tell the two apart with prefixed(\"...\").");
        }
        return new Features(
                sources, steps, Stream.concat(weather.stream(), Stream.of(use)).toList(), options);
    }

    /** Leaves out the weather, for example to see what it adds: {@code boosted().using(Features::withoutWeather)}. */
    public Features withoutWeather() {
        return new Features(sources, steps, List.of(), options);
    }

    /** Takes it on trust that these columns are known for the delivery day. "all" is every one without its own rule. */
    public Features knownAhead(String... columns) {
        return new Features(sources.declaring(List.of(columns)), steps, weather, options);
    }

    /** Drops every input that is taken on trust, and keeps only weather that was issued before gate closure. */
    public Features strict() {
        return new Features(
                sources,
                steps,
                weather,
                new Options(true, options.calendar(), options.specialDays(), options.holidays()));
    }

    public String target() {
        return sources.target();
    }

    /** The names of the inputs that a model gets. */
    public List<String> names() {
        return Stream.concat(
                        kept().stream().map(Feature::name),
                        weather.stream().flatMap(use -> WeatherBlock.names(use, sources).stream()))
                .toList();
    }

    /** The names of the inputs by what they are made from: a column, a weather table or the calendar. */
    public Map<String, List<String>> groups() {
        Map<String, List<String>> groups = kept().stream()
                .collect(Collectors.groupingBy(
                        Feature::group, LinkedHashMap::new, Collectors.mapping(Feature::name, Collectors.toList())));
        weather.forEach(use -> groups.put(use.table().name(), WeatherBlock.names(use, sources)));
        return groups;
    }

    /** The target and the inputs for these delivery days, both included. Weather is shown before any PCA. */
    public TimeTable toTimeTable(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        return new Frame(this, new Target(sources, TimeText.firstDay(from), TimeText.lastDay(to))).toTimeTable();
    }

    Sources sources() {
        return sources;
    }

    /** Whether the two would give a model the same rows. */
    boolean sameAs(Features other) {
        return sources.equals(other.sources)
                && weather.equals(other.weather)
                && FeatureList.of(this).equals(FeatureList.of(other));
    }

    boolean isStrict() {
        return options.strict();
    }

    List<WeatherBlock.Use> weather() {
        return weather;
    }

    List<Feature> kept() {
        return all.stream()
                .filter(feature -> !options.strict() || feature.trusted().isEmpty())
                .toList();
    }

    /** The columns on trust that the features ask for; in strict mode these are dropped. */
    List<String> trustedColumns() {
        return all.stream()
                .flatMap(feature -> feature.trusted().stream())
                .distinct()
                .sorted()
                .toList();
    }

    List<String> labels() {
        return Stream.concat(
                        sources.table().labels().stream(),
                        weather.stream().flatMap(use -> use.table().labels().stream()))
                .distinct()
                .toList();
    }

    private Features adding(Function<Recipes, List<Feature>> step) {
        return new Features(
                sources, Stream.concat(steps.stream(), Stream.of(step)).toList(), weather, options);
    }

    private Features eachLength(String[] lengths, BiFunction<Recipes, Long, List<Feature>> make) {
        if (lengths.length == 0) {
            throw new MuskoxException("Give at least one length of time, such as \"7d\".");
        }
        List<Long> seconds = Stream.of(lengths).map(TimeText::seconds).toList();
        return adding(recipes -> seconds.stream()
                .flatMap(length -> make.apply(recipes, length).stream())
                .toList());
    }

    private Features eachColumn(List<String> columns, BiFunction<Recipes, Known, Feature> make) {
        return adding(recipes -> columns.stream()
                .map(column -> make.apply(recipes, recipes.sources().get(column)))
                .toList());
    }

    @Override
    public String toString() {
        List<String> lines = new ArrayList<>(labels());
        lines.add(Text.count(names().size(), "feature") + " for " + target()
                + (names().isEmpty() ? "" : ": " + Text.list(names(), 60)));
        if (!trustedColumns().isEmpty()) {
            lines.add((isStrict() ? "Dropped in strict mode: " : "Taken on trust: ")
                    + String.join(", ", trustedColumns()));
        }
        return String.join("\n", lines);
    }
}
