package dev.muskox.forecast.internal.inputs;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One input column, before it is computed.
 *
 * @param source the column that it is made from, or null for the calendar
 */
public record Feature(
        String name, @Nullable ColumnAsOf source, Scale scale, Recipe recipe, Function<Periods, double[]> compute) {
    static final String CALENDAR = "calendar";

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

    String group() {
        return source == null ? CALENDAR : source.name();
    }

    /** The table's columns that it is made from. */
    List<String> parts() {
        return source == null ? List.of() : source.parts();
    }
}
