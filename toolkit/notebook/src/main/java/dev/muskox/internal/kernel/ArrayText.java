package dev.muskox.internal.kernel;

import dev.muskox.core.internal.text.Text;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An array's shape and values, such as {@code double[8760] { 1.5, 2.0, ..., 3.0 }}. Java's own text is an address. */
public final class ArrayText {
    /** A day's hours, also when the clocks go back. */
    private static final int MOST_VALUES = 25;

    private static final int MOST_IN_A_ROW = 10;
    private static final int DIGITS = 8;
    private static final int DEEPEST = 4;
    private static final int LONGEST_ELEMENT = 80;
    /** Stands for the indices that are left out. */
    private static final int GAP = -1;

    private ArrayText() {}

    public static String of(Object array) {
        boolean hasRows = array.getClass().getComponentType().isArray() && Array.getLength(array) > 0;
        return shape(array) + " " + (hasRows ? rows((Object[]) array) : braced(cells(array, MOST_VALUES, 0)));
    }

    /** A length is left out where the rows differ in it. */
    private static String shape(Object array) {
        var lengths = new StringBuilder();
        List<@Nullable Object> level = new ArrayList<>(List.of(array));
        Class<?> type = array.getClass();
        for (; type.isArray(); type = type.getComponentType()) {
            int[] found = level.stream()
                    .mapToInt(each -> each == null ? GAP : Array.getLength(each))
                    .distinct()
                    .toArray();
            lengths.append(found.length == 1 && found[0] != GAP ? "[" + found[0] + "]" : "[]");
            List<@Nullable Object> next = new ArrayList<>();
            for (Object each : level) {
                if (type.getComponentType().isArray() && each instanceof Object[] inner) {
                    next.addAll(Arrays.asList(inner));
                }
            }
            level = next;
        }
        return type.getSimpleName() + lengths;
    }

    /** A line for each row, with the columns aligned. */
    private static String rows(@Nullable Object[] rows) {
        List<List<String>> shown = IntStream.of(indices(rows.length, MOST_IN_A_ROW))
                .mapToObj(
                        row -> row == GAP || rows[row] == null ? List.<String>of() : cells(rows[row], MOST_IN_A_ROW, 1))
                .toList();
        int[] widths = new int[MOST_IN_A_ROW];
        for (List<String> cells : shown) {
            for (int column = 0; column < cells.size(); column++) {
                widths[column] = Math.max(widths[column], cells.get(column).length());
            }
        }
        int[] indices = indices(rows.length, MOST_IN_A_ROW);
        List<String> lines = new ArrayList<>();
        for (int line = 0; line < indices.length; line++) {
            List<String> cells = shown.get(line);
            lines.add(
                    indices[line] == GAP
                            ? "..."
                            : rows[indices[line]] == null
                                    ? "null"
                                    : braced(IntStream.range(0, cells.size())
                                            .mapToObj(i -> " "
                                                            .repeat(widths[i]
                                                                    - cells.get(i)
                                                                            .length())
                                                    + cells.get(i))
                                            .toList()));
        }
        return lines.stream().collect(Collectors.joining(",\n  ", "{\n  ", "\n}"));
    }

    private static List<String> cells(Object array, int most, int depth) {
        return IntStream.of(indices(Array.getLength(array), most))
                .mapToObj(index -> index == GAP ? "..." : element(Array.get(array, index), depth))
                .toList();
    }

    private static int[] indices(int length, int most) {
        int end = Math.min(5, (most - 1) / 2);
        return length <= most
                ? IntStream.range(0, length).toArray()
                : IntStream.rangeClosed(0, 2 * end)
                        .map(place -> place < end ? place : place == end ? GAP : length - 1 - (2 * end - place))
                        .toArray();
    }

    private static String braced(List<String> cells) {
        return cells.isEmpty() ? "{ }" : "{ " + String.join(", ", cells) + " }";
    }

    private static String element(@Nullable Object value, int depth) {
        return switch (value) {
            case null -> "null";
            case Double number -> rounded(number);
            case String text -> Text.quote(text);
            case Character letter -> "'" + Text.printable(letter.toString()) + "'";
            // An array of objects may hold itself.
            case Object inner
            when inner.getClass().isArray() -> depth < DEEPEST ? braced(cells(inner, 4, depth + 1)) : shape(inner);
            default -> Text.printable(Text.shorten(String.valueOf(value), LONGEST_ELEMENT));
        };
    }

    /** Only digits after the point are dropped, and Java's exponent is kept for the very large and the very small. */
    private static String rounded(double number) {
        if (!Double.isFinite(number) || number == 0) {
            return Double.toString(number);
        }
        BigDecimal exact = BigDecimal.valueOf(number);
        if (Math.abs(number) >= 1e7 && Math.abs(number) < 1e16) {
            return exact.setScale(1, RoundingMode.HALF_EVEN).toPlainString();
        }
        return Double.toString(exact.round(new MathContext(DIGITS)).doubleValue());
    }
}
