package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.names.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Sorts the columns that hold no times into numbers and text, and keeps a list of what is left out. */
final class ColumnKinds {
    private static final int PROBE_CELLS = 30;

    final List<Integer> numbers = new ArrayList<>();
    final List<Integer> texts = new ArrayList<>();

    /** Each column's heading, with the reason. */
    final SortedMap<Integer, String> leftOut = new TreeMap<>();

    private final Sheet sheet;
    private final int[] rows;
    private final List<Heading> headings;

    ColumnKinds(Sheet sheet, int[] rows, List<Heading> headings) {
        this.sheet = sheet;
        this.rows = rows;
        this.headings = headings;
        for (int row : rows) {
            if (sheet.width(row) > headings.size()) {
                throw new MuskoxException(sheet.place(row) + " has " + Text.count(sheet.width(row), "cell")
                        + ", but the header names " + headings.size()
                        + ". Name every column, and quote any cell that contains the separator.");
            }
        }
    }

    /** The places of columns that the user names by their headings, or as "column 5". */
    List<Integer> find(List<String> names) {
        List<String> slugs = headings.stream().map(Heading::slug).toList();
        return names.stream()
                .map(name -> {
                    String slug = Names.slug(name);
                    int place = slugs.contains(slug)
                            ? slugs.indexOf(slug)
                            : slug.matches("(column_)?\\d{1,5}")
                                    ? Integer.parseInt(slug.replace("column_", "")) - 1
                                    : -1;
                    if (place < 0 || place >= slugs.size()) {
                        throw Suggestions.unknown("column in " + sheet.source() + " named", name, slugs);
                    }
                    return place;
                })
                .toList();
    }

    /** {@code values} and {@code keys} are those that the user named. */
    void sort(Set<Integer> times, Predicate<Heading> wanted, List<Integer> values, List<Integer> keys) {
        for (int column = 0; column < headings.size(); column++) {
            Heading heading = headings.get(column);
            if (times.contains(column) || AvailabilityColumn.isNamed(heading)) {
                continue;
            }
            List<String> cells = firstCells(column);
            boolean numeric = 2 * cells.stream().filter(Numbers::isNumber).count() >= cells.size();
            Heading.Key key = heading.key().orElse(null);
            if (values.contains(column)) {
                numbers.add(column);
            } else if (keys.contains(column)
                    || key == Heading.Key.SEQUENCE
                    || heading.slug().matches("resolution|unit|currency")
                    || (key != null && cells.isEmpty() && key.compareTo(Heading.Key.NAME) < 0)) {
                texts.add(column);
            } else if (heading.isRowNumber() || (heading.slug().isEmpty() && (cells.isEmpty() || isCounter(cells)))) {
                leaveOut(column, cells.isEmpty() ? "empty" : "row numbers");
            } else if (!wanted.test(heading)) {
                leaveOut(column, "not needed in this layout");
            } else if (!numeric && (!heading.hasUnit() || key != null)) {
                texts.add(column);
            } else if (!values.isEmpty()) {
                leaveOut(column, "not among the values that were named");
            } else {
                numbers.add(column);
            }
        }
        List<Integer> unnamed = numbers.stream()
                .filter(column -> headings.get(column).slug().isEmpty() && !values.contains(column))
                .toList();
        for (int column : unnamed.size() < numbers.size() ? unnamed : List.<Integer>of()) {
            Warnings.warn(sheet.source() + ": column " + (column + 1)
                    + " has values but no name, so it is left out. Give it one in the header.");
            leaveOut(column, "no name");
        }
        if (numbers.isEmpty()) {
            throw new MuskoxException(sheet.source() + " has dates but no column of numbers.");
        }
    }

    void leaveOut(int column, String reason) {
        numbers.remove(Integer.valueOf(column));
        leftOut.put(column, Text.quote(name(column)) + " (" + reason + ")");
    }

    String name(int column) {
        return headings.get(column).slug().isEmpty()
                ? "column " + (column + 1)
                : headings.get(column).text();
    }

    List<String> firstCells(int column) {
        return IntStream.of(rows)
                .filter(row -> sheet.end(row, column) - sheet.start(row, column) > 0)
                .mapToObj(row -> sheet.cell(row, column))
                .filter(cell -> !Numbers.isMissing(cell))
                .limit(PROBE_CELLS)
                .toList();
    }

    /** pandas writes its row numbers under an empty heading. */
    private static boolean isCounter(List<String> cells) {
        return cells.stream().allMatch(cell -> cell.matches("\\d+(\\.0)?"))
                && IntStream.range(1, cells.size())
                        .allMatch(i -> Double.parseDouble(cells.get(i)) > Double.parseDouble(cells.get(i - 1)));
    }
}
