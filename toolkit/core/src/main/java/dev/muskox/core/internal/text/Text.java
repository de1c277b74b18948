package dev.muskox.core.internal.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Text for people, the same in every locale. */
public final class Text {
    private static final int LONGEST_QUOTE = 60;

    private Text() {}

    @SuppressWarnings("AnnotateFormatMethod")
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    public static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    /** A user's text inside a message: shortened, and without characters that could drive a terminal. */
    public static String quote(String text) {
        return '"' + printable(shorten(text, LONGEST_QUOTE)) + '"';
    }

    /** At most this many characters, and then dots. */
    public static String shorten(String text, int most) {
        return text.codePointCount(0, text.length()) > most
                ? text.substring(0, text.offsetByCodePoints(0, most)) + "..."
                : text;
    }

    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    /** At most {@code limit} items, then a count of the rest. */
    public static String list(Collection<?> items, int limit) {
        String shown = items.stream().limit(limit).map(String::valueOf).collect(Collectors.joining(", "));
        return items.size() > limit ? shown + " and " + (items.size() - limit) + " more" : shown;
    }

    /** For example "1 day" or "1,200 days". */
    public static String count(long number, String noun) {
        return format("%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    /** Aligned columns: the first to the left, the others to the right. */
    public static String table(List<List<String>> rows) {
        int[] widths = new int[rows.getFirst().size()];
        for (List<String> row : rows) {
            Arrays.setAll(
                    widths, column -> Math.max(widths[column], row.get(column).length()));
        }
        var lines = new StringJoiner("\n");
        for (List<String> row : rows) {
            var line = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.add(column == 0 ? row.get(column) + padding : padding + row.get(column));
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines.toString();
    }
}
