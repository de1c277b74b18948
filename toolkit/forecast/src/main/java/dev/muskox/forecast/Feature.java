package dev.muskox.forecast;

import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One input column, before it is computed.
 *
 * @param source the column that it is made from, or null for the calendar
 * @param followsTarget whether it rises and falls with the target's level, as a lag of the target does
 */
record Feature(String name, @Nullable Known source, boolean followsTarget, Function<Slots, double[]> compute) {
    Set<String> trusted() {
        return source == null ? Set.of() : source.trusted;
    }
}
