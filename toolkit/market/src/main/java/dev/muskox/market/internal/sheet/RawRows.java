package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.names.CsvText;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A sheet's rows as they stand, with the market reader's care for times and decimal marks. Nothing is renamed, merged or
 * refused for a bad value, so that the caller can name each repeated row and each cell that is no number.
 */
public final class RawRows {
    /** In place of an instant, for a time that the clocks skip. */
    public static final long SKIPPED = ClockChanges.SKIPPED;

    private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?(inf|infinity|∞)|#.*[!?]");

    private final Sheet sheet;
    private final Outline outline;
    private final int[] rows;
    private final TimeColumns times;
    private final WallTimes wall;

    public RawRows(Sheet sheet) {
        this.sheet = sheet;
        outline = new Outline(sheet, List.of());
        rows = outline.dataRows();
        if (rows.length == 0) {
            throw new MuskoxException(sheet.source() + " has a header but no rows.");
        }
        for (int row : rows) {
            if (sheet.width(row) > outline.headings().size()) {
                throw new MuskoxException(
                        sheet.place(row)
                                + " has more cells than the header. Name every column; with decimal commas, put semicolons between the cells.");
            }
        }
        times = new TimeColumns(sheet, outline, rows, List.of());
        wall = WallTimes.ofPeriods(sheet, times, rows, null);
    }

    public int size() {
        return rows.length;
    }

    /** The columns that hold no times. */
    public List<Integer> columns() {
        return IntStream.range(0, outline.headings().size())
                .filter(column -> !times.all.contains(column))
                .boxed()
                .toList();
    }

    public Heading heading(int column) {
        return outline.headings().get(column);
    }

    public String cell(int index, int column) {
        return CsvText.unmarked(sheet.cell(rows[index], column));
    }

    public String place(int index) {
        return sheet.place(rows[index]).substring(sheet.source().length() + 2);
    }

    /** Whether most cells that are not missing are numbers, or what a calculation leaves in place of one. */
    public boolean isNumeric(int column) {
        int[] votes = IntStream.of(rows)
                .mapToObj(row -> sheet.cell(row, column))
                .filter(cell -> !Numbers.isMissing(cell))
                .limit(200)
                .mapToInt(
                        cell -> Numbers.isNumber(cell) || INFINITE.matcher(cell).matches() ? 1 : -1)
                .toArray();
        return IntStream.of(votes).sum() >= 0;
    }

    /** For each of the columns a value for each row: NaN where it is missing, and infinite where the cell is no number. */
    public List<double[]> numbers(List<Integer> columns) {
        var marks = new DecimalMarks(sheet, rows, columns, null);
        return columns.stream()
                .map(column -> {
                    // A spreadsheet's currency format saves the unit with each number.
                    var numbers =
                            new Numbers(marks.isComma(column), heading(column).text() + " eur mwh mw");
                    return IntStream.of(rows)
                            .mapToDouble(row -> {
                                double value = numbers.readCommon(
                                        sheet.text(), sheet.start(row, column), sheet.end(row, column));
                                return Double.isInfinite(value) ? numbers.readAny(sheet.cell(row, column)) : value;
                            })
                            .toArray();
                })
                .toList();
    }

    /** The zone that the file names, in its cells or its header. Empty if some time is left without one. */
    public Optional<ZoneId> zone() {
        return Optional.ofNullable(wall.zone)
                .or(() -> IntStream.of(times.date, times.clock)
                        .filter(column -> column != TimeColumns.NONE)
                        .mapToObj(column -> FileZones.in(heading(column).text()))
                        .flatMap(Optional::stream)
                        .findFirst())
                .or(() -> Optional.<ZoneId>of(ZoneOffset.UTC).filter(_ -> wall.hasOffsets()));
    }

    /** The instants of some rows that make one series, in the file's order. */
    public long[] instants(int[] indices, ZoneId zone) {
        return new ClockChanges(wall, zone).instants(indices);
    }

    /** The seconds from a row's start to its end, if a column gives the ends and most rows agree. */
    public OptionalLong length() {
        if (times.end == TimeColumns.NONE || times.clock != TimeColumns.NONE) {
            return OptionalLong.empty();
        }
        WallTimes ends = WallTimes.ofColumn(sheet, times.end, rows, wall.dayFirst);
        return IntStream.range(0, rows.length)
                .mapToLong(i -> ends.local[i] - wall.local[i])
                .sorted()
                .skip(rows.length / 2)
                .limit(1)
                .filter(length -> length > 0)
                .findFirst();
    }

    public List<String> labels() {
        return outline.preamble().stream()
                .map(List::getFirst)
                .filter(cell -> cell.startsWith(CsvText.LABEL_MARK))
                .map(cell -> Text.printable(
                        cell.substring(CsvText.LABEL_MARK.length()).replaceAll("[,;\\t]+$", "")))
                .toList();
    }
}
