package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.market.internal.Names;
import dev.muskox.market.internal.layout.Heading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Where the table lies in a sheet: below any titles and export details, under one or two header rows. */
final class Outline {
    private static final int PROBE_ROWS = 300;
    private static final int CONVINCING_ROWS = 5;
    private static final Pattern TIME_HEADING =
            Pattern.compile("(.*_)?(timestamp|datetime|date|datum|time|zeit|zeitstempel|unix|epoch)(_.*)?");
    private static final Pattern SUMMARY =
            Pattern.compile("(grand_)?(total|totals|sum|summe|gesamt|average|mean|mittelwert|min|max)(_.*)?");

    private final Sheet sheet;
    private final Stamp stamp = new Stamp();
    private final int probed;
    private final int dateColumn;
    /** The row under which dates are plain numbers, or -1 if they are spelt out. */
    private int numericFrom = -1;

    private final int firstRow;
    private final List<Heading> headings;
    private int headerRow;

    Outline(Sheet sheet) {
        this.sheet = sheet;
        if (sheet.rows() == 0) {
            throw new MuskoxException(sheet.source() + " is empty.");
        }
        probed = Math.min(PROBE_ROWS, sheet.rows());
        dateColumn = findDateColumn();
        firstRow = findFirstRow();
        headings = readHeadings();
    }

    /** A column that has a date in every row of the table; not always the one to read times from. */
    int dateColumn() {
        return dateColumn;
    }

    boolean datesAreNumbers() {
        return numericFrom >= 0;
    }

    List<Heading> headings() {
        return headings;
    }

    /** The rows above the header. */
    List<List<String>> preamble() {
        return IntStream.range(0, headerRow).mapToObj(this::cells).toList();
    }

    /** The rows of data, without comments, repeated headers and a footer. */
    int[] dataRows() {
        int end = sheet.rows();
        while (end > firstRow + 1 && !hasDate(end - 1, dateColumn) && isFooter(end - 1)) {
            end--;
        }
        List<List<String>> above =
                IntStream.range(0, firstRow).mapToObj(this::cells).toList();
        int[] rows = new int[end - firstRow];
        int count = 0;
        for (int row = firstRow; row < end; row++) {
            if (startsWithDigit(row)
                    || !(isComment(row) || (!hasDate(row, dateColumn) && above.contains(cells(row))))) {
                rows[count++] = row;
            }
        }
        return count == rows.length ? rows : Arrays.copyOf(rows, count);
    }

    private boolean startsWithDigit(int row) {
        return !sheet.isEmpty(row, dateColumn) && Character.isDigit(sheet.text()[sheet.start(row, dateColumn)]);
    }

    private boolean isComment(int row) {
        return sheet.width(row) == 1 && sheet.cell(row, 0).startsWith("#");
    }

    private boolean isFooter(int row) {
        return (isLabels(row) && !startsWithDigit(row))
                || cells(row).stream()
                        .anyMatch(cell -> SUMMARY.matcher(Names.slug(cell)).matches());
    }

    private int findDateColumn() {
        int width = IntStream.range(0, probed).map(sheet::width).max().orElse(0);
        long[] counts = IntStream.range(0, width)
                .mapToLong(column -> IntStream.range(0, probed)
                        .filter(row -> hasDate(row, column))
                        .count())
                .toArray();
        long most = LongStream.of(counts).max().orElse(0);
        for (int row = 0; most < CONVINCING_ROWS && row + 1 < probed; row++) {
            for (int column = 0; column < sheet.width(row); column++) {
                if (TIME_HEADING.matcher(Names.slug(sheet.cell(row, column))).matches()
                        && NumericTimes.fits(sheet.cell(row + 1, column))) {
                    numericFrom = row;
                    return column;
                }
            }
        }
        if (most == 0) {
            throw new MuskoxException(sheet.source()
                    + (sheet.rows() == 1
                            ? " has a header but no rows."
                            : " has no column of dates such as 2024-01-31 13:00 or 31.01.2024. Its first row is "
                                    + Text.quote(String.join(", ", cells(0))) + "."));
        }
        return IntStream.range(0, width)
                .filter(column -> counts[column] == most)
                .findFirst()
                .orElseThrow();
    }

    private boolean hasDate(int row, int column) {
        return datesAreNumbers()
                ? row > numericFrom && NumericTimes.fits(sheet.cell(row, column))
                : stamp.read(sheet, row, column);
    }

    /** Export details may hold a date or two, so the table is the first good run of dates between rows of labels. */
    private int findFirstRow() {
        int best = 0;
        int mostDates = 0;
        for (int start = 0, row = 0, dates = 0; row < probed && mostDates < CONVINCING_ROWS; row++) {
            if (hasDate(row, dateColumn)) {
                if (++dates >= mostDates) {
                    best = start;
                    mostDates = dates;
                }
            } else if (isLabels(row) && !(dates > 0 && isComment(row))) {
                start = row + 1;
                dates = 0;
            }
        }
        return best;
    }

    /** Whether the row is words. pandas numbers the columns that have no name from 0. */
    private boolean isLabels(int row) {
        List<String> cells = cells(row);
        if (IntStream.range(1, cells.size())
                        .allMatch(column -> cells.get(column).equals(String.valueOf(column - 1)))
                && cells.size() > 1
                && !startsWithDigit(row)
                && row < 2) {
            return true;
        }
        long numbers = cells.stream()
                .filter(cell -> Numbers.isNumber(cell)
                        || (!cell.isEmpty() && Numbers.isMissing(cell) && !sheet.isEmpty(row, dateColumn)))
                .count();
        return numbers == 0
                || (3 * numbers < cells.size()
                        && !startsWithDigit(row)
                        && cells.stream().noneMatch(cell -> Numbers.clue(cell) != Numbers.Clue.NONE));
    }

    private List<Heading> readHeadings() {
        int last = firstRow - 1;
        while (last >= 0 && namedValues(last) == 0) {
            last--;
        }
        if (last < 0 || !isLabels(last)) {
            throw new MuskoxException(sheet.source()
                    + (firstRow == 0
                            ? " has no header row. Add one that names the columns."
                            : " has dates but no named column of values."));
        }
        headerRow = last;
        List<String> lower = cells(last);
        List<String> upper = last > 0 && isLabels(last - 1) && !isComment(last - 1) ? cells(last - 1) : List.of();
        List<String> values = IntStream.range(0, lower.size())
                .filter(column -> column != dateColumn)
                .mapToObj(lower::get)
                .filter(cell -> !cell.isEmpty())
                .toList();
        boolean units = namedValues(last - 1) >= values.size()
                && !upper.isEmpty()
                && 2
                                * values.stream()
                                        .filter(cell -> Heading.isUnit(cell) || Numbers.isMissing(cell))
                                        .count()
                        >= values.size();
        boolean twoNames = !units
                && !upper.isEmpty()
                && namedValues(last - 1) > 0
                && (Set.copyOf(values).size() < values.size()
                        || Names.slug(values.getFirst()).matches("actual_(aggregated|consumption)"));
        headerRow -= units || twoNames ? 1 : 0;

        List<Heading> found = new ArrayList<>();
        String group = "";
        for (int column = 0;
                column <= dateColumn || column < Math.max(lower.size(), units || twoNames ? upper.size() : 0);
                column++) {
            String below = sheet.cell(last, column);
            String above = units || twoNames ? sheet.cell(last - 1, column) : "";
            group = above.isEmpty() && !below.isEmpty() && column != dateColumn ? group : above;
            if (column == dateColumn) {
                // pandas puts the name of the index on a row of its own.
                found.add(Heading.of(
                        above + " " + below + " " + (last < firstRow - 1 ? sheet.cell(firstRow - 1, column) : "")));
                group = "";
            } else {
                found.add(units ? Heading.withUnit(above, below) : Heading.of(group + " " + below));
            }
        }
        return found;
    }

    private long namedValues(int row) {
        return row < 0 || isComment(row)
                ? 0
                : IntStream.range(0, sheet.width(row))
                        .filter(column -> column != dateColumn && !sheet.isEmpty(row, column))
                        .count();
    }

    private List<String> cells(int row) {
        return IntStream.range(0, sheet.width(row))
                .mapToObj(column -> sheet.cell(row, column))
                .toList();
    }
}
