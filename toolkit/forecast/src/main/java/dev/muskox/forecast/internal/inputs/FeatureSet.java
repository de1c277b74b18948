package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.market.Series;
import dev.muskox.market.TimeRow;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A choice of features. It is kept as steps, so that a later declaration, join or issue time reaches the earlier ones too. */
public final class FeatureSet {
    /** Which parts of the calendar there are, and whether the features are for a model that takes a day as one row. */
    private record Options(boolean calendar, boolean specialDays, boolean wholeDays) {}

    private final Sources sources;
    private final List<Function<Recipes, List<Feature>>> steps;
    private final List<Derived> derived;
    private final Options options;
    private final List<Feature> firstDay;

    private FeatureSet(
            Sources sources, List<Function<Recipes, List<Feature>>> steps, List<Derived> derived, Options options) {
        this.derived = derived;
        this.sources = sources;
        this.steps = steps;
        this.options = options;
        firstDay = resolve(false);
    }

    public static FeatureSet empty(Sources sources) {
        if (sources.table().series(sources.target()).isEmpty()) {
            throw new MuskoxException("The target " + sources.target() + " has no values.");
        }
        return exactly(sources, List.of(), List.of(), false);
    }

    /** Just these features, as a saved model lists them. */
    static FeatureSet exactly(Sources sources, List<Feature> features, List<Derived> derived, boolean wholeDays) {
        return new FeatureSet(sources, List.of(_ -> features), derived, new Options(false, false, wholeDays));
    }

    private List<Feature> resolve(boolean later) {
        List<Feature> all = new ArrayList<>(options.calendar() ? CalendarFeatures.of(sources.holidays()) : List.of());
        if (options.specialDays()) {
            boolean unknown =
                    sources.chosenHolidays().isEmpty() && sources.holidays().equals(CalendarFeatures.NO_HOLIDAYS);
            all.addAll(CalendarFeatures.specialDays(unknown ? CalendarFeatures.EUROPE : sources.holidays()));
        }
        steps.forEach(step -> all.addAll(step.apply(new Recipes(sources, later))));
        all.addAll(derivedFeatures(new Recipes(sources, later)).values());
        // A column may have a calendar feature's name, such as "hour"; then the column wins.
        Map<String, Feature> byName = new LinkedHashMap<>();
        all.forEach(feature -> byName.put(feature.name(), feature));
        return List.copyOf(byName.values());
    }

    Map<String, Feature> derivedFeatures(Recipes recipes) {
        Map<String, Feature> made = new LinkedHashMap<>();
        derived.forEach(each -> each.feature(recipes, made).ifPresent(feature -> made.put(each.name(), feature)));
        return made;
    }

    /** Without those whose weather has been left out. */
    List<Derived> derived() {
        Set<String> present = derivedFeatures(new Recipes(sources, false)).keySet();
        return derived.stream().filter(each -> present.contains(each.name())).toList();
    }

    /** Adds a feature whose lambda may also read the features of the {@code others}, which have other targets. */
    public FeatureSet deriving(String name, ToDoubleFunction<TimeRow> code, List<FeatureSet> others) {
        if (name.isBlank()
                || name.equals(Frame.HORIZON)
                || names().contains(name)
                || sources.table().has(name)) {
            throw new MuskoxException("A derived feature needs a name of its own, and " + Text.quote(name) + " is "
                    + (name.isBlank() ? "empty." : "taken by a column or a feature."));
        }
        List<Feature> offered = Stream.concat(Stream.of(this), others.stream())
                .flatMap(each -> each.firstDay.stream())
                .toList();
        Derived added = new Reads(this, offered).trial(name, code);
        return new FeatureSet(
                sources,
                steps,
                Stream.concat(derived().stream(), Stream.of(added)).toList(),
                options);
    }

    List<Feature> at(Horizons range) {
        return range.first() == 1 ? firstDay : resolve(true);
    }

    public Sources sources() {
        return sources;
    }

    boolean isOfWholeDays() {
        return options.wholeDays();
    }

    public FeatureSet on(Sources changed) {
        return new FeatureSet(changed, steps, derived, options);
    }

    public FeatureSet adding(Function<Recipes, List<Feature>> step) {
        return new FeatureSet(
                sources, Stream.concat(steps.stream(), Stream.of(step)).toList(), derived, options);
    }

    public FeatureSet calendar() {
        return new FeatureSet(sources, steps, derived, new Options(true, options.specialDays(), options.wholeDays()));
    }

    public FeatureSet standard() {
        return calendar().adding(StandardFeatures::of);
    }

    public FeatureSet extended() {
        requireIssueTime("Extended features");
        List<String> inUse = groupsInUse();
        return new FeatureSet(sources, steps, derived, new Options(true, true, options.wholeDays()))
                .adding(recipes -> ExtendedFeatures.of(recipes, recipes.columns(inUse)));
    }

    public FeatureSet ofWholeDays(boolean withHolidays) {
        requireIssueTime("Models of a whole day");
        List<String> inUse = groupsInUse();
        return new FeatureSet(
                sources.keepingSpikes(),
                List.of(recipes ->
                        ExtendedFeatures.ofWholeDays(recipes, recipes.columns(inUse), options.specialDays())),
                derived,
                new Options(false, withHolidays, true));
    }

    /** For a model that reads each series' {@link History}. A lambda has no past to read. */
    public FeatureSet ofHistories() {
        requireIssueTime("Models of a sequence");
        List<String> inUse = groupsInUse();
        return new FeatureSet(
                sources.keepingSpikes(),
                List.of(recipes -> History.features(recipes, recipes.columns(inUse))),
                List.of(),
                new Options(false, false, true));
    }

    private void requireIssueTime(String subject) {
        if (sources.sameTime()) {
            throw new MuskoxException(
                    subject
                            + " use the target's past, which same-time mode leaves out. Use a backtest, or a model such as boosted.");
        }
    }

    private List<String> groupsInUse() {
        return firstDay.stream()
                .filter(feature -> feature.source() != null)
                .map(Feature::group)
                .distinct()
                .toList();
    }

    /** The first delivery day's features by what they are made from: a column, a weather table or the calendar. */
    public Map<String, List<String>> groups() {
        Map<String, List<String>> groups = firstDay.stream()
                .collect(Collectors.groupingBy(
                        Feature::group, LinkedHashMap::new, Collectors.mapping(Feature::name, Collectors.toList())));
        sources.weather().forEach(use -> groups.put(use.table().name(), WeatherBlock.names(use, sources)));
        groups.values().removeIf(List::isEmpty);
        return groups;
    }

    public List<String> names() {
        return Stream.concat(
                        firstDay.stream().map(Feature::name),
                        sources.weather().stream().flatMap(use -> WeatherBlock.names(use, sources).stream()))
                .toList();
    }

    /** The market's columns that the first delivery day's features draw on, or would if they were available. */
    public List<String> columns() {
        List<Feature> asked = sources.trust() == Trust.ALL ? firstDay : on(sources.trusting(Trust.ALL)).firstDay;
        return Stream.concat(asked.stream(), firstDay.stream())
                .flatMap(feature -> feature.parts().stream())
                .distinct()
                .toList();
    }

    /** The columns whose values for the first delivery day are asked for, but come after the issue time. */
    public List<String> lateColumns() {
        return columns().stream().filter(sources::isLate).sorted().toList();
    }

    /** The same without the operators' late forecasts, if it uses any. */
    public Optional<FeatureSet> withoutLateColumns() {
        return sources.trust() == Trust.ALL && !lateColumns().isEmpty()
                ? Optional.of(on(sources.trusting(Trust.WEATHER)))
                : Optional.empty();
    }

    /** Whether the day lacks all late columns, or most of those that it had in the four weeks before. */
    public boolean lacksLateColumns(LocalDate day) {
        MarketDays days = sources.days();
        int present = 0;
        int active = 0;
        List<String> late = sources.trust() == Trust.ALL ? lateColumns() : List.of();
        for (String name : late) {
            long newest = sources.get(name).snapshots().apply(day, 1).newestEnd();
            Series all = sources.table().series(name);
            present += newest > days.start(day) + TimeText.DAY / 2 ? 1 : 0;
            active += all.countEndedBy(days.end(day)) > all.countEndedBy(days.start(day.minusWeeks(4))) ? 1 : 0;
        }
        return !late.isEmpty() && (present == 0 || 2 * present < active);
    }

    /** Whether the two would give a model the same rows. */
    public boolean sameAs(FeatureSet other, Horizons range) {
        return sources.hasSameData(other.sources) && FeatureList.of(this, range).equals(FeatureList.of(other, range));
    }
}
