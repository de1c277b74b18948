package dev.muskox.core.internal.text;

import dev.muskox.core.MuskoxException;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** "Did you mean" for names that do not exist. */
public final class Suggestions {
    private static final int LONGEST_NAME = 200;

    private Suggestions() {}

    /** For example {@code unknown("column", "prize", columns)}. */
    public static MuskoxException unknown(String kind, String name, Collection<String> known) {
        String hint = nearest(name, known)
                .map(match -> " Did you mean " + match + "?")
                .orElse("");
        return new MuskoxException("There is no " + kind + " " + Text.quote(name) + "." + hint + " Available: "
                + Text.list(known, 12) + ".");
    }

    /** The closest spelling if there is a close one, else the shortest name that contains the text. */
    public static Optional<String> nearest(String name, Collection<String> known) {
        if (name.isEmpty() || name.length() > LONGEST_NAME) {
            return Optional.empty();
        }
        String wanted = Text.lower(name);
        return known.stream()
                .min(Comparator.comparingInt(candidate -> distance(wanted, Text.lower(candidate))))
                .filter(best -> distance(wanted, Text.lower(best)) <= Math.max(2, wanted.length() / 3))
                .or(() -> known.stream()
                        .filter(candidate -> Text.lower(candidate).contains(wanted))
                        .min(Comparator.comparingInt(String::length)));
    }

    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
