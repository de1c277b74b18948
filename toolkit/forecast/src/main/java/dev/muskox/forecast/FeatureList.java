package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Features as data. It lists each one rather than the calls that chose them, so a saved model keeps its inputs even if
 * {@link Features#standard()} comes to mean others.
 */
record FeatureList(List<Entry> features, List<String> knownAhead, List<Weather> weather, boolean strict)
        implements Serializable {
    /** {@code columns} is the source alone, or the column that it starts from and those that are taken off it. */
    record Entry(String name, Feature.Recipe recipe, String source, List<String> columns) implements Serializable {}

    /** {@code components} is 0 for the columns as they are. */
    record Weather(String name, List<String> columns, int components, boolean pointers) implements Serializable {}

    static FeatureList of(Features features) {
        return new FeatureList(
                features.kept().stream()
                        .map(feature -> new Entry(
                                feature.name(),
                                feature.recipe(),
                                feature.group(),
                                feature.source() == null ? List.of() : feature.source().parts))
                        .toList(),
                features.sources().declared().stream().sorted().toList(),
                features.weather().stream()
                        .map(use -> new Weather(
                                use.table().name(),
                                use.table().columns(),
                                use.table().components().orElse(0),
                                use.pointers()))
                        .toList(),
                features.isStrict());
    }

    /** The market's columns that the named features are made from. */
    Stream<String> columns(List<String> used) {
        return features.stream()
                .filter(entry -> used.contains(entry.name()))
                .flatMap(entry -> entry.columns().stream());
    }

    /** The named features, on other data. */
    Features on(TimeTable market, String target, List<IssuedTable> tables, List<String> used) {
        var sources = new Sources(market, target, Set.copyOf(knownAhead), false);
        var recipes = new Recipes(sources);
        List<Feature> made = features.stream()
                .filter(entry -> used.contains(entry.name()))
                .map(entry -> entry.columns().isEmpty()
                        ? CalendarFeatures.named(entry.name(), entry.recipe().detail())
                        : recipes.replay(entry.recipe(), source(sources, entry)))
                .toList();
        return Features.exactly(
                sources,
                made,
                weather.stream().map(wanted -> find(wanted, tables)).toList(),
                strict);
    }

    private static Known source(Sources sources, Entry entry) {
        List<Known> parts = entry.columns().stream().map(sources::get).toList();
        return parts.size() == 1
                ? parts.getFirst()
                : parts.getFirst().minus(entry.source(), parts.subList(1, parts.size()));
    }

    private static WeatherBlock.Use find(Weather wanted, List<IssuedTable> tables) {
        IssuedTable table = tables.stream()
                .filter(given ->
                        given.name().equals(wanted.name()) && given.columns().equals(wanted.columns()))
                .findFirst()
                .orElseThrow(
                        () -> new MuskoxException("The model needs the weather " + wanted.name() + ", with the columns "
                                + Text.list(wanted.columns(), 4) + ". Pool it as for the fit, and pass it in."));
        return new WeatherBlock.Use(
                wanted.components() > 0 ? table.pca(wanted.components()) : table.allColumns(), wanted.pointers());
    }
}
