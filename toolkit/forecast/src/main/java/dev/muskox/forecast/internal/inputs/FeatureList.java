package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeRow;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.IssuedData;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Timings;
import java.io.Serializable;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Features as data. It lists each one rather than the calls that chose them, and each column's rule rather than its name
 * alone, so a saved model keeps its inputs even if {@code standard()} or a name comes to mean something else.
 */
public record FeatureList(
        List<Entry> features, List<Derived> derived, List<String> knownAhead, List<Weather> weather, Terms terms)
        implements Serializable {
    /** {@code columns} is the source alone, or the column that it starts from and those that are taken off it. */
    public record Entry(String name, Feature.Recipe recipe, String source, List<String> columns)
            implements Serializable {}

    /** {@code components} is 0 for the columns as they are. */
    public record Weather(String name, List<String> columns, int components, boolean pointers)
            implements Serializable {}

    /** The market's timetable, and the time of issue on its clock. */
    public record Times(String clock, String gateClosure, String results, String issuedAt) implements Serializable {}

    /**
     * What may be seen, and when.
     *
     * @param rules by column, for those whose values have no times of their own
     * @param weatherColumns the market's columns that estimates take as weather
     */
    public record Terms(
            Sources.Mode mode,
            Times times,
            Trust trust,
            Map<String, String> rules,
            String holidays,
            List<String> weatherColumns,
            boolean wholeDays)
            implements Serializable {}

    public static FeatureList of(FeatureSet features, Horizons range) {
        Sources sources = features.sources();
        List<Feature> all = features.at(range);
        Map<String, String> rules = new TreeMap<>();
        Stream.concat(Stream.of(sources.target()), all.stream().flatMap(feature -> feature.parts().stream()))
                .filter(name -> sources.stored(name).timing instanceof Rule)
                .forEach(name -> rules.put(name, sources.stored(name).timing.toString()));
        MarketRules market = sources.issue().market();
        return new FeatureList(
                all.stream()
                        .filter(feature -> !feature.isDerived())
                        .map(feature -> new Entry(feature.name(), feature.recipe(), feature.group(), feature.parts()))
                        .toList(),
                features.derived(),
                sources.declared().stream().sorted().toList(),
                sources.weather().stream()
                        .map(use -> new Weather(
                                use.table().name(),
                                use.table().columns(),
                                IssuedData.of(use.table()).components().orElse(0),
                                use.pointers()))
                        .toList(),
                new Terms(
                        sources.mode(),
                        new Times(
                                market.clock().getId(),
                                market.gateClosure().toString(),
                                market.results().toString(),
                                sources.issue().time().toString()),
                        sources.trust(),
                        rules,
                        sources.holidays(),
                        sources.weatherColumns(),
                        features.isOfWholeDays()));
    }

    /** The same with only the named features, and the derived ones that they read. */
    public FeatureList only(List<String> used) {
        Set<String> needed = new HashSet<>(used);
        derived.reversed().stream()
                .filter(each -> needed.contains(each.name()))
                .forEachOrdered(each -> needed.addAll(each.readNames()));
        return new FeatureList(
                features.stream().filter(entry -> used.contains(entry.name())).toList(),
                derived.stream().filter(each -> needed.contains(each.name())).toList(),
                knownAhead,
                weather,
                terms);
    }

    /** The same with this lambda for the derived feature, if it has one of that name which gave the same results. */
    public Optional<FeatureList> given(String name, ToDoubleFunction<TimeRow> code) {
        return derived.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .flatMap(each -> each.given(code, ZoneId.of(terms.times().clock())))
                .map(found -> new FeatureList(
                        features,
                        derived.stream()
                                .map(each -> each.name().equals(name) ? found : each)
                                .toList(),
                        knownAhead,
                        weather,
                        terms));
    }

    /** The market's columns that it needs. */
    public Stream<String> columns() {
        return Stream.concat(
                Stream.concat(features.stream(), derived.stream().flatMap(each -> each.reads().stream()))
                        .flatMap(entry -> entry.columns().stream()),
                terms.weatherColumns().stream());
    }

    public boolean isForecast(String column) {
        return knownAhead.contains(column)
                || Optional.ofNullable(terms.rules().get(column))
                        .map(Rule::parse)
                        .filter(Rule::isForecast)
                        .isPresent();
    }

    /** The tables under these terms. */
    public Sources sources(TimeTable market, String target, List<IssuedTable> tables) {
        TimeTable ruled = market;
        for (String name : market.columns()) {
            Series series = market.series(name);
            Timing timing = Timings.of(market).of(name, series);
            String rule = terms.rules().get(name);
            if (rule != null && timing instanceof Rule && !timing.equals(Rule.parse(rule))) {
                ruled = ruled.available(name, rule);
            }
        }
        Times times = terms.times();
        return new Sources(ruled, target, terms.mode())
                .asSaved(
                        new MarketRules(
                                ZoneId.of(times.clock()),
                                LocalTime.parse(times.gateClosure()),
                                LocalTime.parse(times.results())),
                        knownAhead,
                        terms.weatherColumns())
                .issuedAt(LocalTime.parse(times.issuedAt()))
                .withHolidays(terms.holidays())
                .withWeather(
                        weather.stream().map(wanted -> find(wanted, tables)).toList())
                .trusting(terms.trust());
    }

    /** The features, on tables that {@link #sources} gave. */
    public FeatureSet on(Sources tables) {
        Sources sources = terms.wholeDays() ? tables.keepingSpikes() : tables;
        var recipes = new Recipes(sources, false);
        return FeatureSet.exactly(
                sources,
                features.stream()
                        .map(entry -> entry.columns().isEmpty()
                                ? CalendarFeatures.named(
                                        entry.name(), entry.recipe().detail())
                                : recipes.replay(entry))
                        .toList(),
                derived,
                terms.wholeDays());
    }

    private WeatherUse find(Weather wanted, List<IssuedTable> tables) {
        IssuedTable found = tables.stream()
                .filter(given ->
                        given.name().equals(wanted.name()) && given.columns().equals(wanted.columns()))
                .findFirst()
                .orElseThrow(
                        () -> new MuskoxException("The model needs the weather " + wanted.name() + ", with the columns "
                                + Text.list(wanted.columns(), 4) + ". Make it as for the fit, and pass it in."));
        IssuedTable table = terms.mode() == Sources.Mode.FORMAT_1 ? found.arrivesAfter("0h") : found;
        return new WeatherUse(
                wanted.components() > 0
                        ? table.pca(wanted.components())
                        : IssuedData.of(table).withoutPca(),
                wanted.pointers());
    }
}
