package dev.muskox.cli;

import dev.muskox.core.internal.Suggestions;
import dev.muskox.core.internal.Text;
import java.util.List;

/** Options whose value is one of a few words. */
final class Choices {
    private Choices() {}

    /** The index of the value among the words. */
    static int of(String option, String value, String... words) {
        int index = List.of(words).indexOf(Text.lower(value));
        if (index < 0) {
            throw Suggestions.unknown("choice for " + option + " named", value, List.of(words));
        }
        return index;
    }
}
