package dev.muskox.market.internal.names;

import dev.muskox.core.internal.text.Text;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spells cells and time tables as CSV. A time table's column names are safe as they are: letters, digits and underscores. */
public final class CsvText {
    /** Starts a comment line that holds a label. */
    public static final String LABEL_MARK = "# Label: ";

    /** What a spreadsheet would take for a formula, a number or a date, after any apostrophes of the text's own. */
    private static final Pattern NOT_TEXT = Pattern.compile("(?s)'*+(?:[\\s\\p{Z}]*+[=+\\-@＝＋－＠].*|[\\d .,:/-]++)");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\"]|^[ #]| $");

    private CsvText() {}

    /** A user's text as one cell that stays text in a spreadsheet: {@code =1+1} gets an apostrophe before it. */
    public static String text(String text) {
        String plain = Text.printable(text);
        String marked = NOT_TEXT.matcher(plain).matches() ? "'" + plain : plain;
        return NEEDS_QUOTES.matcher(marked).find() ? '"' + marked.replace("\"", "\"\"") + '"' : marked;
    }

    /** Takes the apostrophe of {@link #text} off a cell that was read. */
    public static String unmarked(String cell) {
        return cell.startsWith("'") && NOT_TEXT.matcher(cell).matches() ? cell.substring(1) : cell;
    }

    public static String of(long[] times, Map<String, double[]> numbers, Map<String, List<String>> texts) {
        var csv = new StringBuilder("timestamp");
        Stream.concat(numbers.keySet().stream(), texts.keySet().stream())
                .forEach(name -> csv.append(',').append(name));
        double[][] columns = numbers.values().toArray(double[][]::new);
        Map<String, String> spelt = new HashMap<>();
        for (int row = 0; row < times.length; row++) {
            csv.append('\n').append(Instant.ofEpochSecond(times[row]));
            for (double[] column : columns) {
                append(csv.append(','), column[row]);
            }
            for (List<String> column : texts.values()) {
                csv.append(',').append(spelt.computeIfAbsent(column.get(row), CsvText::text));
            }
        }
        return csv.append('\n').toString();
    }

    /** Separators are left out, so that a spreadsheet sees one cell of text. */
    public static String comments(List<String> labels) {
        return labels.stream()
                .map(label -> LABEL_MARK + label.replaceAll("[,;\"]", "") + "\n")
                .collect(Collectors.joining());
    }

    /** The shortest text that reads back as the same number; empty for NaN. */
    public static String number(double value) {
        return append(new StringBuilder(), value).toString();
    }

    private static StringBuilder append(StringBuilder text, double value) {
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return text.append((long) value);
        }
        // Most market values have two decimals, and the general search for the shortest digits is several times slower.
        long cents = Math.abs(value) < 1e7 ? (long) (Math.abs(value) * 100 + 0.5) : 0;
        if ((double) cents / 100 == Math.abs(value)) {
            text.append(value < 0 ? "-" : "").append(cents / 100).append('.').append((char) ('0' + cents / 10 % 10));
            return cents % 10 == 0 ? text : text.append((char) ('0' + cents % 10));
        }
        return Double.isNaN(value) ? text : text.append(value);
    }
}
