package dev.muskox.forecast;

import java.io.Serializable;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One input column, before it is computed.
 *
 * @param source the column that it is made from, or null for the calendar
 */
record Feature(String name, @Nullable Known source, Tie tie, Recipe recipe, Function<Slots, double[]> compute) {
    static final String CALENDAR = "calendar";

    /** What a feature shares with the target. */
    enum Tie {
        NONE,
        /** The unit, as a change of the target has. */
        UNIT,
        /** The level too, as a lag of the target has. */
        LEVEL
    }

    /** How to make the feature again from its source. Saved models hold these, so a kind never changes its meaning. */
    record Recipe(String kind, long seconds, String detail) implements Serializable {}

    Set<String> trusted() {
        return source == null ? Set.of() : source.trusted;
    }

    String group() {
        return source == null ? CALENDAR : source.name;
    }
}
