package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.inputs.Feature;
import dev.muskox.forecast.internal.inputs.FeatureSet;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.inputs.Frame;
import dev.muskox.forecast.internal.inputs.Recipes;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.inputs.Trust;
import dev.muskox.forecast.internal.inputs.WeatherUse;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.table.ZoneColumns;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What to forecast, when, and from which inputs. A forecast sees what was available at its issue time, by default gate closure
 * on the day before delivery. Unless it is {@link #strict}, it also sees that evening's forecasts of wind, solar power and weather.
 * Asking for anything else is refused with the reason. Lengths of time are written like 36h, 2d or 1w.
 *
 * {@snippet :
 * Features data = features(market, "price_eur_mwh").standard().with(weather.pca(16)).strict().horizon(7);
 * }
 */
public final class Features extends Wrapper<FeatureSets> {
    private final FeatureSets sets;

    /** For the toolkit. Users start with {@link #of}. */
    public Features(FeatureSets sets) {
        this.sets = sets;
    }

    /** No inputs yet. Forecasts have the target's finest resolution on their days; resample the table first for another. */
    public static Features of(TimeTable market, String target) {
        return of(market, List.of(target), Sources.Mode.FORECAST);
    }

    /** For a backtest of several targets. Each gets its own lags and its own fits. */
    public static Features of(TimeTable market, List<String> targets) {
        return of(market, targets, Sources.Mode.FORECAST);
    }

    static Features of(TimeTable market, List<String> targets, Sources.Mode mode) {
        List<String> names = targets.stream().map(market::columnName).toList();
        if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
            throw new MuskoxException("Name one target or more, each once, not " + names + ".");
        }
        return FeatureSets.features(names.stream()
                .map(name -> FeatureSet.empty(new Sources(market, name, mode)))
                .toList());
    }

    /** A good default: the calendar, the target's recent past, and what is known of the table's other columns. */
    public Features standard() {
        return sets.changing(FeatureSet::standard);
    }

    /** More of the calendar, of the target's past, and of the shape of each forecast that is in use by now. */
    public Features extended() {
        return sets.changing(FeatureSet::extended);
    }

    /** Local hour, weekday and season, their cyclic forms, and public holidays. */
    public Features calendar() {
        return sets.changing(FeatureSet::calendar);
    }

    /** The calendar with the holidays of a country (FR), a state (DE-BY), "europe" or "none", in place of the market's own. */
    public Features holidays(String place) {
        return sets.on(sources -> sources.withHolidays(place)).calendar();
    }

    /** The target at the same local time, this much earlier. Where that was not out yet, on the newest day that was. */
    public Features lags(String... lags) {
        return eachTarget(one -> one.lagsOf(one.sources().target(), lags));
    }

    public Features lagsOf(String column, String... lags) {
        return eachLength(lags, (recipes, lag) -> recipes.askedLag(column, lag));
    }

    /** The target's mean, standard deviation, minimum and maximum over windows that end at its last known moment. */
    public Features rolling(String... windows) {
        return eachTarget(one -> one.rollingOf(one.sources().target(), windows));
    }

    public Features rollingOf(String column, String... windows) {
        return eachLength(windows, (recipes, window) -> recipes.askedRolling(column, window));
    }

    /** The target's change over these spans, up to the newest day for which this time of day is known. */
    public Features differences(String... spans) {
        return eachTarget(one -> one.differencesOf(one.sources().target(), spans));
    }

    public Features differencesOf(String column, String... spans) {
        return eachLength(spans, (recipes, span) -> recipes.askedDifference(column, span));
    }

    /** These columns' values for the delivery period itself, which only forecasts have. What is not out yet is estimated. */
    public Features columns(String... columns) {
        return each(List.of(columns), (recipes, column) -> recipes.askedLag(column, 0));
    }

    /** These columns' newest known values, carried over weekends and gaps of up to ten days. */
    public Features latest(String... columns) {
        return each(List.of(columns), Recipes::askedLatest);
    }

    /** Load less wind and solar power: as forecast for the delivery period, and as measured two days earlier. */
    public Features residualLoad() {
        return sets.changing(set -> set.adding(Recipes::residualLoad));
    }

    /** Exports less imports at each border, two days earlier. */
    public Features netFlows() {
        return sets.changing(set -> set.adding(Recipes::netFlows));
    }

    /**
     * Adds a feature of your own. The row holds only what the model may see: any feature so far, a forecast or
     * a weather column for the delivery period, and any column's past, named like {@code price_eur_mwh_lag_2d} or {@code gas_latest}.
     * What is missing is NaN, and so is an infinite result.
     *
     * {@snippet :
     * data.derive("spread", r -> r.get("price_eur_mwh_lag_1d") - r.get("price_eur_mwh_lag_7d"));
     * }
     */
    public Features derive(String name, RowFormula formula) {
        return sets.changing(set -> set.deriving(name, formula, sets.hasZones() ? List.of() : sets.all()));
    }

    /**
     * Joins a table and adds each of its columns: forecasts as they are, and anything else by its latest known value if
     * it is daily, such as a fuel price, or else by its nearest known lag in whole days.
     */
    public Features with(TimeTable table) {
        return sets.on(sources -> sources.joining(table)).each(table.columns(), Recipes::joined);
    }

    /**
     * Adds weather for the delivery period: the newest forecast that had arrived, or for the first delivery day the shortest
     * lead, on trust. With up to 32 columns or components, each also comes with its daily mean and its change from recent days.
     */
    public Features with(IssuedTable forecasts) {
        return sets.with(new WeatherUse(forecasts, false));
    }

    /** Leaves out the weather, for example to see what it adds: {@code boosted().using(Features::withoutWeather)}. */
    public Features withoutWeather() {
        return sets.on(sources -> sources.withWeather(List.of()));
    }

    /** Treats these columns as known for every delivery day. "all" means each column that is not recognised by its name. */
    public Features knownAhead(String... columns) {
        return sets.on(sources -> sources.declaring(List.of(columns)));
    }

    /** Takes nothing on trust. Forecasts that are not out yet are estimated from the weather that is, and from their history. */
    public Features strict() {
        return sets.on(sources -> sources.trusting(Trust.NONE));
    }

    /** Forecasts this many delivery days from each issue time, up to 14. */
    public Features horizon(int days) {
        return sets.on(sources -> sources.reaching(days));
    }

    /** Makes each forecast at this time, such as "10:00", on the market's clock on the day before its first delivery day. */
    public Features issuedAt(String time) {
        return sets.on(sources -> sources.issuedAt(TimeText.timeOfDay(time)));
    }

    /**
     * Forecasts the target in these of the table's bidding zones, or in "all". Each gets its own rules, holidays and fits, and sees
     * itself under the plain column names.
     *
     * {@snippet :
     * features(market("europe/*.csv"), "price").standard().zones("DE-LU", "FR", "NL");
     * }
     */
    public Features zones(String... zones) {
        FeatureSet set = sets.only();
        if (zones.length == 0 || sets.hasZones()) {
            throw new MuskoxException("Name the zones once, as in zones(\"DE-LU\", \"FR\") or zones(\"all\").");
        }
        List<String> known = set.sources().given().biddingZones();
        boolean all = zones.length == 1 && zones[0].strip().equalsIgnoreCase("all") && !known.isEmpty();
        Map<String, FeatureSet> chosen = new LinkedHashMap<>();
        for (String code : all ? known : List.of(zones)) {
            Optional<Sources> there = set.sources().inZone(code.strip());
            if (there.isEmpty() && !all) {
                throw new MuskoxException("The table has no values of " + target() + " for " + Text.quote(code) + ".");
            }
            there.ifPresent(sources -> chosen.put(sources.shownTarget(), set.on(sources)));
        }
        return FeatureSets.features(List.copyOf(chosen.values()));
    }

    /** The features of one of several {@link #zones}. */
    public Features forZone(String zone) {
        List<String> codes = sets.all().stream()
                .flatMap(set -> set.sources().zone().stream())
                .map(Sources.Zone::code)
                .toList();
        return codes.isEmpty() ? zones(zone) : sets.byTarget().get(ZoneColumns.indexOf(zone, codes));
    }

    public String target() {
        return sources().shownTarget();
    }

    public List<String> targets() {
        return sets.all().stream().map(set -> set.sources().shownTarget()).toList();
    }

    /** The features of one of several targets. */
    public Features forTarget(String target) {
        return sets.byTarget().stream()
                .filter(one -> one.target().equals(target))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown("target", target, targets()));
    }

    /** The names of the inputs that a model gets for the first delivery day. */
    public List<String> names() {
        return sets.only().names();
    }

    /** Those names by what they are made from: a column, a weather table or the calendar. */
    public Map<String, List<String>> groups() {
        return sets.only().groups();
    }

    /**
     * The inputs as x and the target as y, for these delivery days, both included. Each row is as of its own issue time, at the last horizon.
     *
     * {@snippet :
     * double[][] x = data.matrix("2023-01", "2023-06").dropMissing().x();
     * }
     */
    public FeatureMatrix matrix(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        return FeatureMatrix.of(sets.only(), TimeText.firstDay(from), TimeText.lastDay(to));
    }

    /** The target itself and then the inputs, to look at, with weather as it came. To train on, take {@link #matrix}, which keeps them apart. */
    public TimeTable toTimeTable(String from, String to) {
        LocalDate first = TimeText.firstDay(from);
        LocalDate last = TimeText.lastDay(to);
        TimeText.requireOrder(first, last);
        var periods = new Periods(sources().days(), first, last, Target.step(sources(), first, last));
        var range = new Horizons(sources().horizon(), sources().horizon());
        return new Frame(sets.only(), range, Target.byHorizon(sources(), periods)).toTimeTable();
    }

    private Sources sources() {
        return sets.only().sources();
    }

    private Features eachTarget(UnaryOperator<Features> change) {
        return FeatureSets.features(
                sets.byTarget().stream().map(change).map(one -> one.sets.only()).toList());
    }

    private Features eachLength(String[] lengths, BiFunction<Recipes, Long, List<Feature>> make) {
        if (lengths.length == 0) {
            throw new MuskoxException("Give at least one length of time, such as \"7d\".");
        }
        return each(Stream.of(lengths).map(TimeText::seconds).toList(), make);
    }

    private <T> Features each(List<T> items, BiFunction<Recipes, T, List<Feature>> make) {
        return sets.changing(set -> set.adding(recipes -> items.stream()
                .flatMap(item -> make.apply(recipes, item).stream())
                .toList()));
    }

    @Override
    public String toString() {
        if (sets.all().size() > 1) {
            return sets.byTarget().stream()
                    .flatMap(one -> one.toString().lines())
                    .distinct()
                    .collect(Collectors.joining("\n"));
        }
        FeatureSet set = sets.only();
        List<String> lines = new ArrayList<>(sources().labels());
        lines.add(Text.count(names().size(), "feature") + " for " + target()
                + (names().isEmpty() ? "" : ": " + Text.list(names(), 60)));
        if (sources().horizon() > 1) {
            lines.add(sources().horizon() + " delivery days from each issue, at "
                    + sources().issue()
                    + " the first. A lag that is not out by then is the same time on the newest known day.");
        }
        if (!set.lateColumns().isEmpty()) {
            lines.add((sources().trust() == Trust.ALL ? "Taken on trust: " : "Dropped in strict mode: ")
                    + String.join(", ", ZoneColumns.brief(set.lateColumns())));
        }
        return String.join("\n", lines);
    }

    @Override
    protected FeatureSets unwrap() {
        return sets;
    }
}
