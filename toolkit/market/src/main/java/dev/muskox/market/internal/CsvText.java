package dev.muskox.market.internal;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spells time tables as CSV. Column names need no quoting, since they hold only letters, digits and underscores. */
public final class CsvText {
    /** Starts a comment line that holds a label. */
    public static final String LABEL_MARK = "# Label: ";

    private CsvText() {}

    /** The texts are our own, and need no quoting either. */
    public static String of(long[] times, Map<String, double[]> numbers, Map<String, List<String>> texts) {
        var csv = new StringBuilder("timestamp");
        Stream.concat(numbers.keySet().stream(), texts.keySet().stream())
                .forEach(name -> csv.append(',').append(name));
        double[][] columns = numbers.values().toArray(double[][]::new);
        for (int row = 0; row < times.length; row++) {
            csv.append('\n').append(Instant.ofEpochSecond(times[row]));
            for (double[] column : columns) {
                csv.append(',').append(number(column[row]));
            }
            for (List<String> column : texts.values()) {
                csv.append(',').append(column.get(row));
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
        if (Double.isNaN(value)) {
            return "";
        }
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }
}
