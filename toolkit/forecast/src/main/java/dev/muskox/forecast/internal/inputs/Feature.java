package dev.muskox.forecast.internal.inputs;

import dev.muskox.forecast.internal.periods.Periods;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One input column, before it is computed.
 *
 * @param source the column that it is made from, or null for the calendar and for what a lambda derives
 * @param reads what its lambda reads
 */
public record Feature(
        String name,
        @Nullable ColumnAsOf source,
        Scale scale,
        Recipe recipe,
        Function<Periods, double[]> compute,
        List<Feature> reads) {
    public static final String CALENDAR = "calendar";

    /** What a feature shares with the target. */
    public enum Scale {
        OWN,
        /** The unit, as a change of the target has. */
        TARGET_UNIT,
        /** The level too, as a lag of the target has. */
        TARGET_LEVEL
    }

    /** How to make the feature again from its source. Saved models hold these, so a kind never changes its meaning. */
    public record Recipe(String kind, long seconds, String detail) implements Serializable {}

    Feature(String name, @Nullable ColumnAsOf source, Scale scale, Recipe recipe, Function<Periods, double[]> compute) {
        this(name, source, scale, recipe, compute, List.of());
    }

    boolean isDerived() {
        return recipe.kind().equals(Derived.KIND);
    }

    String group() {
        return isDerived() ? name : source == null ? CALENDAR : source.name();
    }

    /** The columns behind it, also by way of a lambda. */
    public Stream<ColumnAsOf> sources() {
        return Stream.concat(Stream.ofNullable(source), reads.stream().flatMap(Feature::sources));
    }

    /** The table's columns that it is made from. */
    public List<String> parts() {
        return sources().flatMap(column -> column.parts().stream()).toList();
    }
}
