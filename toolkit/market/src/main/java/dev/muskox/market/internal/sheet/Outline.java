package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.names.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Where the table lies in a sheet: below any titles and export details, under any number of header rows, or none. */
public final class Outline {
    static final int PROBE_ROWS = 300;
    private static final int CONVINCING_ROWS = 5;
    private static final Pattern TIME_HEADING = Pattern.compile(
            "(.*_)?(timestamp|datetime|date|datum|time|zeit|zeitstempel|unix|epoch|ts|data|fecha|dato|doba|start|utc)(_.*)?");
    private static final Pattern SUMMARY = Pattern.compile(
            "(grand_)?(total|totals|sum|summe|gesamt|average|mean|mittelwert|min|max|\\d+_(lines|rows|records))(_.*)?");

    private static final Pattern EXPORT = Pattern.compile(
            "(^|_)(emision|export\\w*|generat(ed|e)|updated?|created|printed|published|download\\w*|retrieved|issued|saved|stand|erstellt\\w*|abgerufen|as_of)(_|$)");

    private final Sheet sheet;
    private final Stamp stamp = new Stamp();
    private final int probed;
    private final int dateColumn;
    /** The row from which dates are plain numbers, or -1 if they are spelt out. */
    private int numericFrom = -1;

    private final int firstRow;
    private final List<Heading> headings;
    private int headerRow;

    /** {@code timeNames} are the headings that the user gave for the time, or none. */
    Outline(Sheet sheet, List<String> timeNames) {
        this.sheet = sheet;
        if (sheet.rows() == 0) {
            throw new MuskoxException(sheet.source() + " is empty.");
        }
        probed = Math.min(PROBE_ROWS, sheet.rows());
        dateColumn = findDateColumn(timeNames);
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

    /** Whether a title's dates and zones are those of the download, not of the data. */
    public static boolean isAboutTheExport(String title) {
        return EXPORT.matcher(Names.slug(title)).find();
    }

    /** What a report's titles suggest of the order of its dates: a language other than English has the day first. */
    boolean isTitledInAnotherLanguage() {
        return !sheet.steps().isEmpty()
                && preamble().stream()
                        .flatMap(List::stream)
                        .anyMatch(cell -> Names.slug(cell)
                                .matches("(.*_)?(fecha|precios?|prezz[oi]|prix|preise?|datum|priser|cena)(_.*)?"));
    }

    boolean hasHeader() {
        return headerRow < firstRow;
    }

    /** The rows with numbers below the table, such as totals. */
    int[] summaryRows(int lastDataRow) {
        return IntStream.range(lastDataRow + 1, sheet.rows())
                .filter(row -> cells(row).stream().skip(1).anyMatch(Numbers::isNumber))
                .toArray();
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

    private int findDateColumn(List<String> timeNames) {
        int width = IntStream.range(0, probed).map(sheet::width).max().orElse(0);
        long[] counts = IntStream.range(0, width)
                .mapToLong(column -> IntStream.range(0, probed)
                        .filter(row -> hasDate(row, column))
                        .count())
                .toArray();
        long most = LongStream.of(counts).max().orElse(0);
        for (int row = 0; most < CONVINCING_ROWS && row + 1 < probed; row++) {
            for (int column = 0; column < sheet.width(row); column++) {
                String heading = sheet.cell(row, column);
                if (NumericTimes.fits(sheet.cell(row + 1, column))
                        && (TIME_HEADING.matcher(Names.words(heading)).matches()
                                || timeNames.stream().map(Names::slug).anyMatch(Names.slug(heading)::equals))) {
                    numericFrom = row + 1;
                    return column;
                }
            }
        }
        for (int column = 0; most < CONVINCING_ROWS && column < width; column++) {
            int at = column;
            int[] times = IntStream.range(0, probed)
                    .filter(row -> NumericTimes.isUnmistakable(sheet.cell(row, at)))
                    .toArray();
            if (times.length >= CONVINCING_ROWS && 2 * times.length > probed) {
                numericFrom = times[0];
                return column;
            }
        }
        if (most == 0) {
            throw new MuskoxException(
                    sheet.source()
                            + (sheet.rows() == 1
                                    ? " has a header but no rows."
                                    : " has no column of dates such as 2024-01-31 13:00 or 31.01.2024. Its first row is "
                                            + Text.quote(String.join(", ", cells(0)))
                                            + ". If a column holds times as numbers, name it with --time (in Java, marketReader().timeColumns(...))."));
        }
        return IntStream.range(0, width)
                .filter(column -> counts[column] == most)
                .findFirst()
                .orElseThrow();
    }

    private boolean hasDate(int row, int column) {
        return datesAreNumbers()
                ? row >= numericFrom && NumericTimes.fits(sheet.cell(row, column))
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
        int width = IntStream.range(firstRow, probed).map(sheet::width).max().orElse(0);
        if (last < 0 || !isLabels(last) || isTitle(last, width)) {
            if (width < 2) {
                throw new MuskoxException(sheet.source() + " has dates but no named column of values.");
            }
            headerRow = firstRow;
            return IntStream.range(0, width)
                    .mapToObj(column -> Heading.of("column " + (column + 1)))
                    .toList();
        }
        headerRow = last;
        List<String> names = new ArrayList<>(cells(last));
        boolean units = mayExtend()
                && namedValues(last - 1) >= named(names).size()
                && 2
                                * named(names).stream()
                                        .filter(cell -> Heading.isUnit(cell) || Numbers.isMissing(cell))
                                        .count()
                        >= named(names).size();
        while (mayExtend() && ((units && headerRow == last) || needsUpperRow(names))) {
            names = joined(--headerRow, names, units && headerRow == last - 1);
        }
        // A row may have more cells than names, unless that can be a separator inside a cell.
        int columns = Math.max(
                Math.max(names.size(), dateColumn + 1), sheet.rawWidth(last) >= sheet.rawWidth(firstRow) ? width : 0);
        names.addAll(Collections.nCopies(columns - names.size(), ""));
        if (last < firstRow - 1) {
            // pandas puts the name of the index on a row of its own.
            names.set(dateColumn, names.get(dateColumn) + " " + sheet.cell(firstRow - 1, dateColumn));
        }
        return names.stream().map(Heading::of).toList();
    }

    /** Words over a table that name too few of its columns to be its header. */
    private boolean isTitle(int row, int width) {
        return 2 * namedValues(row) < width - 1
                && !TIME_HEADING
                        .matcher(Names.words(sheet.cell(row, dateColumn)))
                        .matches()
                && namedValues(row) < 2
                && cells(row).stream().noneMatch(Heading::isUnit);
    }

    private boolean mayExtend() {
        return headerRow > 0 && isLabels(headerRow - 1) && namedValues(headerRow - 1) > 0;
    }

    private List<String> named(List<String> names) {
        return IntStream.range(0, names.size())
                .filter(column -> column != dateColumn && !names.get(column).isEmpty())
                .mapToObj(names::get)
                .toList();
    }

    /** The row above belongs to the header if names repeat without it, or if it names a column that has no name yet. */
    private boolean needsUpperRow(List<String> names) {
        List<String> values = named(names);
        int above = headerRow - 1;
        return Set.copyOf(values).size() < values.size()
                || Names.slug(values.getFirst()).matches("actual_(aggregated|consumption)")
                || (namedValues(above) > 1
                        && IntStream.range(0, sheet.width(above))
                                .anyMatch(column -> column != dateColumn
                                        && !sheet.isEmpty(above, column)
                                        && !sheet.isEmpty(firstRow, column)
                                        && (column >= names.size()
                                                || names.get(column).isEmpty())));
    }

    /** A name over several columns stands in the first of them. */
    private List<String> joined(int row, List<String> lower, boolean lowerAreUnits) {
        List<String> names = new ArrayList<>();
        String group = "";
        for (int column = 0; column < Math.max(lower.size(), sheet.width(row)); column++) {
            String below = column < lower.size() ? lower.get(column) : "";
            String above = sheet.cell(row, column);
            group = above.isEmpty() && !below.isEmpty() && column != dateColumn ? group : above;
            names.add(
                    lowerAreUnits && column != dateColumn
                            ? Heading.withUnit(above, below).text()
                            : (group + " " + below).strip());
            group = column == dateColumn ? "" : group;
        }
        return names;
    }

    private long namedValues(int row) {
        return row < 0 || isComment(row)
                ? 0
                : IntStream.range(0, sheet.width(row))
                        .filter(column -> column != dateColumn && !sheet.isEmpty(row, column))
                        .count();
    }

    private List<String> cells(int row) {
        return sheet.cells(row);
    }
}
