package dev.muskox.market.internal.shape;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.sheet.Numbers;
import dev.muskox.market.internal.sheet.PeriodLabel;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.market.internal.sheet.Stamp;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Melts a table whose header holds times: a day's hours across, or dates across. Each of those cells becomes a row. */
final class TimesAcross {
    private static final int FEWEST_HOURS = 23;
    private static final int FEWEST_DATES = 2;
    private static final Pattern IDENTIFIES =
            Pattern.compile("|years?|months?|days?|jahr|monat|tag|dat[aeo]|datum|fecha");

    private final Sheet sheet;
    private final int header;
    private final int[] across;
    private final boolean dates;

    private TimesAcross(Sheet sheet, int header, int[] across, boolean dates) {
        this.sheet = sheet;
        this.header = header;
        this.across = across;
        this.dates = dates;
    }

    static Sheet melt(Sheet sheet) {
        for (int row = 0; row < Math.min(sheet.rows() - 1, Shapes.PROBE_ROWS); row++) {
            int[] periods = periodsIn(sheet, row);
            int[] found = periods.length > 0 ? periods : datesIn(sheet, row);
            if (found.length > 0 && headsNumbers(sheet, row, found, periods.length == 0)) {
                return new TimesAcross(sheet, row, found, periods.length == 0).melted();
            }
        }
        return sheet;
    }

    private static int[] columns(Sheet sheet, int row, Predicate<String> test) {
        return IntStream.range(0, sheet.width(row))
                .filter(column -> test.test(sheet.cell(row, column)))
                .toArray();
    }

    /** The columns that are a day's periods in order, or none. */
    private static int[] periodsIn(Sheet sheet, int row) {
        if (sheet.width(row) < FEWEST_HOURS || !Shapes.isPeriod(sheet.cell(row, FEWEST_HOURS - 1))) {
            return new int[0];
        }
        int[] clocks = columns(sheet, row, Stamp::isTimeOfDay);
        if (clocks.length >= FEWEST_HOURS) {
            return clocks;
        }
        int[] numbered = columns(sheet, row, cell -> PeriodLabel.of(cell).isPresent());
        List<String> labels = IntStream.of(numbered)
                .mapToObj(column -> sheet.cell(row, column))
                .toList();
        int[] numbers = labels.stream()
                .mapToInt(label -> PeriodLabel.of(label).orElseThrow().number())
                .toArray();
        int direction = numbers.length > 2 && numbers[0] > numbers[2] ? -1 : 1;
        // Autumn's extra hour may come last.
        boolean inOrder = IntStream.range(1, numbers.length)
                .allMatch(i -> direction * (numbers[i] - numbers[i - 1]) >= 0
                        || PeriodLabel.of(labels.get(i)).orElseThrow().pass() != 0);
        return inOrder && PeriodLabel.coverADay(labels) && columns(sheet, row, Shapes::isDate).length <= 1
                ? numbered
                : new int[0];
    }

    private static int[] datesIn(Sheet sheet, int row) {
        if (sheet.width(row) <= FEWEST_DATES
                || (Numbers.isNumber(sheet.cell(row, sheet.width(row) - 1))
                        && !Stamp.isDate(sheet.cell(row, sheet.width(row) - 1)))) {
            return new int[0];
        }
        int[] found = columns(sheet, row, Stamp::isDate);
        return found.length >= FEWEST_DATES
                        && found[0] > 0
                        && 2 * found.length >= sheet.width(row)
                        && columns(sheet, row, cell -> Numbers.isNumber(cell) && !Stamp.isDate(cell)).length == 0
                ? found
                : new int[0];
    }

    /** Below a time of day, numbered columns are an ensemble's members or the like, not hours. */
    private static boolean headsNumbers(Sheet sheet, int header, int[] across, boolean dates) {
        int[] below =
                IntStream.range(header + 1, Math.min(sheet.rows(), header + 6)).toArray();
        return IntStream.of(below)
                        .anyMatch(row -> IntStream.of(across)
                                        .filter(column -> Numbers.isNumber(sheet.cell(row, column)))
                                        .count()
                                > 1)
                && IntStream.of(below)
                        .noneMatch(
                                row -> IntStream.of(across).anyMatch(column -> Stamp.isDate(sheet.cell(row, column))))
                && (dates
                        || IntStream.range(0, sheet.width(header))
                                .noneMatch(column -> IntStream.of(below)
                                                .map(row -> Stamp.timeOfDate(sheet.cell(row, column))
                                                        .orElse(0))
                                                .distinct()
                                                .count()
                                        > 2));
    }

    private Sheet melted() {
        int[] body = IntStream.range(header + 1, sheet.rows())
                .filter(row -> !isHeader(row)
                        && IntStream.of(across).anyMatch(column -> Numbers.isNumber(sheet.cell(row, column))))
                .toArray();
        int[] sample = Arrays.copyOf(body, Math.min(body.length, Shapes.PROBE_ROWS));
        Map<Boolean, List<Integer>> others = IntStream.range(0, Math.max(sheet.width(header), across[0]))
                .filter(column -> Arrays.binarySearch(across, column) < 0)
                .boxed()
                .collect(Collectors.partitioningBy(column -> identifies(column, sample)));
        List<Integer> kept = Objects.requireNonNull(others.get(true));
        List<String> summaries = Objects.requireNonNull(others.get(false)).stream()
                .map(column -> Text.quote(sheet.cell(header, column)))
                .toList();
        Sheet.Builder flat = sheet.reshaped("wide, with " + across.length + (dates ? " dates" : " periods") + " across"
                + (summaries.isEmpty() ? "" : " (left out: " + Text.list(summaries, 6) + ")"));
        List<String> names = new ArrayList<>(
                kept.stream().map(column -> heading(column, sample)).toList());
        names.addAll(List.of(
                dates ? "date" : Stamp.isTimeOfDay(sheet.cell(header, across[0])) ? "time of day" : "period", "value"));
        int periods = kept.stream()
                .filter(column -> dates && Shapes.mostly(sheet, sample, column, Shapes::isPeriod))
                .findFirst()
                .orElse(-1);
        IntArrayList dropped = new IntArrayList();
        int labels = header;
        for (int row = 0; row < sheet.rows(); row++) {
            Cancellation.check();
            if (row > header && isHeader(row)) {
                labels = row;
            } else if (Arrays.binarySearch(body, row) < 0) {
                flat.addRow(
                        row == header ? names : row > header && !isTitle(row) ? List.of() : sheet.cells(row),
                        sheet.line(row));
            } else if (periods >= 0 && !Shapes.isPeriod(sheet.cell(row, periods))) {
                dropped.add(row);
            } else {
                addRows(flat, row, labels, kept);
            }
        }
        Shapes.warnOfRowsWithoutPeriod(sheet, dropped, periods);
        return flat.build();
    }

    private void addRows(Sheet.Builder flat, int row, int labels, List<Integer> kept) {
        int[] columns = labels == header ? across : dates ? datesIn(sheet, labels) : periodsIn(sheet, labels);
        if (sheet.width(row) > sheet.width(labels)) {
            throw new MuskoxException(sheet.place(row) + " has " + Text.count(sheet.width(row), "cell")
                    + ", but the header names " + sheet.width(labels)
                    + ". Name every period, and quote any cell that contains the separator.");
        }
        List<String> cells = new ArrayList<>(
                kept.stream().map(column -> sheet.cell(row, column)).toList());
        cells.addAll(List.of("", ""));
        for (int column : columns) {
            cells.set(kept.size(), sheet.cell(labels, column));
            cells.set(kept.size() + 1, sheet.cell(row, column));
            flat.addRow(cells, sheet.line(row));
        }
    }

    /** Reports that were joined end to end each have their own header. */
    private boolean isHeader(int row) {
        return dates
                ? datesIn(sheet, row).length > 0
                : sheet.cell(row, across[0]).equals(sheet.cell(header, across[0])) && periodsIn(sheet, row).length > 0;
    }

    /** Of a later report, with its date. A day with no value is no title. */
    private boolean isTitle(int row) {
        return sheet.cells(row).stream().anyMatch(DatesAbove::mentionsDate)
                && !Shapes.hasDates(sheet, Shapes.sample(sheet));
    }

    /** Other numbers beside the periods are a day's summaries, which must not be copied into its hours. */
    private boolean identifies(int column, int[] sample) {
        Heading heading = Heading.of(sheet.cell(header, column));
        return !Shapes.mostly(sheet, sample, column, cell -> Numbers.isNumber(cell) || Numbers.isMissing(cell))
                || Shapes.mostly(sheet, sample, column, Shapes::isDate)
                || heading.isCode()
                || (column < across[0]
                        && (IDENTIFIES.matcher(heading.slug()).matches()
                                || PeriodLabel.headsPeriods(heading.text())
                                || (dates && column == 0)))
                || (column < across[0] && IntStream.of(sample).anyMatch(row -> Shapes.isDate(sheet.cell(row, column))));
    }

    private String heading(int column, int[] sample) {
        String own = sheet.cell(header, column);
        if (!own.isEmpty() && !Stamp.isDate(own) && !own.equalsIgnoreCase("value")) {
            return own;
        }
        return Shapes.mostly(sheet, sample, column, Shapes::isDate)
                ? "date"
                : dates && Shapes.mostly(sheet, sample, column, Shapes::isPeriod)
                        ? "period"
                        : Shapes.mostly(sheet, sample, column, Numbers::isNumber) ? "" : "series";
    }
}
