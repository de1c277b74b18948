package dev.muskox.core.internal.text;

import java.util.List;
import java.util.stream.Stream;

/** Options whose value is one of a few words. */
public final class Choices {
    private Choices() {}

    /** The index of the value among the words. */
    public static int of(String option, String value, String... words) {
        int index = List.of(words).indexOf(Text.lower(value));
        if (index < 0) {
            throw Suggestions.unknown("choice for " + option + " named", value, List.of(words));
        }
        return index;
    }

    /** The constant whose name is the value, in lower case and with dashes. */
    public static <T extends Enum<T>> T of(String option, String value, Class<T> type) {
        T[] constants = type.getEnumConstants();
        return constants[
                of(
                        option,
                        value,
                        Stream.of(constants)
                                .map(constant -> Text.lower(constant.name()).replace('_', '-'))
                                .toArray(String[]::new))];
    }
}
