package dev.muskox.market.internal.shape;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.layout.Layout;
import dev.muskox.market.internal.sheet.Numbers;
import dev.muskox.market.internal.sheet.Outline;
import dev.muskox.market.internal.sheet.PeriodLabel;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.market.internal.sheet.Stamp;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Gives a date to rows that have only a time of day or a period's number: from a title, a row of its own, or the day's first row. */
final class DatesAbove {
    private static final Pattern DATE = Pattern.compile(
            "(?<![\\d.])(\\d{1,4}([./-])(?:\\d{1,2}|\\p{L}{3})\\2\\d{1,4}|\\d\\d?\\.? \\p{L}{3,10}\\.? \\d{4}|\\p{L}{3,10} \\d\\d?, \\d{4})(?!\\d)((?: - |[ T])\\d\\d?:\\d\\d)?");
    private static final Pattern IN_FILE_NAME =
            Pattern.compile("(?<!\\d)(20\\d\\d)[-_]?([01]\\d)[-_]?([0-3]\\d)(?!\\d)");

    private final Sheet sheet;
    private final int periods;

    /** The dates since the last row of data, nearest first. */
    private final List<String> candidates = new ArrayList<>();

    private String date = "";

    private DatesAbove(Sheet sheet, int periods) {
        this.sheet = sheet;
        this.periods = periods;
    }

    static Sheet fillIn(Sheet sheet) {
        int[] sample = Shapes.sample(sheet);
        if (sample.length < 2 || Shapes.hasDates(sheet, sample)) {
            return sheet;
        }
        return IntStream.range(0, Shapes.width(sheet, sample))
                .filter(column ->
                        Shapes.mostly(sheet, sample, column, Shapes::isPeriod) && holdsPeriods(sheet, sample, column))
                .mapToObj(column -> new DatesAbove(sheet, column).filled())
                .findFirst()
                .orElse(sheet);
    }

    /** Times of day, or numbers that count up or are headed as periods. */
    private static boolean holdsPeriods(Sheet sheet, int[] sample, int column) {
        int[] numbers = IntStream.of(sample)
                .mapToObj(row -> PeriodLabel.of(sheet.cell(row, column)))
                .flatMap(Optional::stream)
                .mapToInt(PeriodLabel::number)
                .toArray();
        return Shapes.mostly(sheet, sample, column, Stamp::isTimeOfDay)
                || IntStream.range(0, sample[0]).anyMatch(row -> PeriodLabel.headsPeriods(sheet.cell(row, column)))
                || (numbers.length >= 23
                        && numbers[0] == 1
                        && IntStream.range(0, 23).allMatch(i -> numbers[i] == i + 1)
                        && PeriodLabel.coverADay(IntStream.range(sample[0], Math.min(sheet.rows(), sample[0] + 400))
                                .mapToObj(row -> sheet.cell(row, column))
                                .filter(Shapes::isPeriod)
                                .toList()));
    }

    private Sheet filled() {
        int first = IntStream.range(0, sheet.rows())
                .filter(this::isData)
                .findFirst()
                .orElseThrow();
        int own = IntStream.range(0, sheet.width(first))
                .filter(column -> Shapes.isDate(sheet.cell(first, column)))
                .findFirst()
                .orElse(-1);
        Sheet.Builder flat =
                sheet.reshaped(own >= 0 ? "dates on each day's first row" : "dates from titles or rows of their own");
        IntArrayList dropped = new IntArrayList();
        for (int row = 0; row < sheet.rows(); row++) {
            Cancellation.check();
            List<String> cells = new ArrayList<>(sheet.cells(row));
            if (isData(row)) {
                date = own < 0 ? chosen(row) : sheet.isEmpty(row, own) ? date : sheet.cell(row, own);
                if (date.isEmpty()) {
                    return sheet;
                }
                if (own < 0) {
                    cells.addFirst(date);
                } else {
                    cells.addAll(Collections.nCopies(Math.max(0, own + 1 - cells.size()), ""));
                    cells.set(own, date);
                }
                flat.addRow(cells, sheet.line(row));
                continue;
            }
            candidates.addAll(0, datesIn(cells));
            if (row < first) {
                if (own < 0 && !cells.getFirst().startsWith("#")) {
                    cells.addFirst("");
                }
                flat.addRow(cells, sheet.line(row));
            } else if (cells.stream().anyMatch(cell -> Numbers.isNumber(cell) && !Stamp.isDate(cell))) {
                dropped.add(row);
            }
        }
        Shapes.warnOfRowsWithoutPeriod(sheet, dropped, periods);
        return flat.build();
    }

    static boolean mentionsDate(String cell) {
        return DATE.matcher(cell).find();
    }

    private boolean isData(int row) {
        return Shapes.isPeriod(sheet.cell(row, periods));
    }

    /** Leaves out the time of the download, and the end of a range. */
    private static List<String> datesIn(List<String> cells) {
        List<String> found = new ArrayList<>();
        for (int column = 0; column < cells.size(); column++) {
            String cell = cells.get(column);
            String before = column > 0 && !mentionsDate(cells.get(column - 1)) ? cells.get(column - 1) : "";
            DATE.matcher(cell)
                    .results()
                    .filter(date -> Stamp.isDate(date.group(1)))
                    .limit(1)
                    .filter(date -> date.group(3) == null || date.group(3).matches(".*\\D0?0:00"))
                    .filter(date ->
                            !Outline.isAboutTheExport(date.start() == 0 ? before : cell.substring(0, date.start())))
                    .forEach(date -> found.add(date.group(1)));
        }
        return found;
    }

    private String chosen(int row) {
        if (candidates.isEmpty()) {
            return date.isEmpty() ? fromFileName() : date;
        }
        String nearest = candidates.getFirst();
        if (date.isEmpty() && candidates.stream().distinct().count() > 1) {
            Warnings.warn(sheet.place(row) + ": the titles have the dates "
                    + Text.list(candidates.stream().distinct().toList(), 4) + ". The rows are read as those of "
                    + nearest + "; if they are not, remove that date.");
        }
        candidates.clear();
        return nearest;
    }

    private String fromFileName() {
        List<String> named = IN_FILE_NAME
                .matcher(Layout.fileStem(sheet.source()))
                .results()
                .map(found -> found.group(1) + "-" + found.group(2) + "-" + found.group(3))
                .distinct()
                .toList();
        if (named.size() != 1) {
            return "";
        }
        Warnings.warn(sheet.source() + " has no date but in its name, so its rows are read as those of "
                + named.getFirst() + ". If they are not, put their date in a title.");
        return named.getFirst();
    }
}
