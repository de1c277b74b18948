package dev.muskox.market.internal.shape;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.sheet.Numbers;
import dev.muskox.market.internal.sheet.NumericTimes;
import dev.muskox.market.internal.sheet.PeriodLabel;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.market.internal.sheet.SheetReader;
import dev.muskox.market.internal.sheet.Stamp;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Turns a sheet of any shape into a flat table. Each step leaves alone what it does not recognise, so they compose. */
public final class Shapes {
    /** How far down a header may be, and how many rows show what a column holds. */
    static final int PROBE_ROWS = 60;

    private Shapes() {}

    public static Contents read(Sheet sheet, ReadOptions options) {
        return new SheetReader(flat(sheet), options).read();
    }

    public static Sheet flat(Sheet sheet) {
        return DatesAbove.fillIn(DateParts.join(TimesAcross.melt(sheet)));
    }

    /** Such as a day's mean, or its peak hours. */
    static void warnOfRowsWithoutPeriod(Sheet sheet, IntArrayList dropped, int column) {
        if (!dropped.isEmpty()) {
            Warnings.warn(sheet.place(dropped.getInt(0)) + ": dropped " + Text.count(dropped.size(), "row")
                    + " without a period, such as " + Text.quote(sheet.cell(dropped.getInt(0), column)) + ".");
        }
    }

    static boolean isPeriod(String cell) {
        return Stamp.isTimeOfDay(cell) || PeriodLabel.of(cell).isPresent();
    }

    static boolean isDate(String cell) {
        return Stamp.isDate(cell) || NumericTimes.isUnmistakable(cell);
    }

    /** The first rows that have a number, which titles and headers mostly lack. */
    static int[] sample(Sheet sheet) {
        return IntStream.range(0, Math.min(sheet.rows(), 5 * PROBE_ROWS))
                .filter(row -> sheet.width(row) > 1
                        && IntStream.range(1, sheet.width(row))
                                .anyMatch(column -> Numbers.isNumber(sheet.cell(row, column))))
                .limit(PROBE_ROWS)
                .toArray();
    }

    static boolean mostly(Sheet sheet, int[] rows, int column, Predicate<String> test) {
        return 2
                        * IntStream.of(rows)
                                .filter(row -> test.test(sheet.cell(row, column)))
                                .count()
                > rows.length;
    }

    static int width(Sheet sheet, int[] rows) {
        return IntStream.of(rows).map(sheet::width).max().orElse(0);
    }

    /** Whether some column has a date in most of these rows. */
    static boolean hasDates(Sheet sheet, int[] rows) {
        return IntStream.range(0, width(sheet, rows)).anyMatch(column -> mostly(sheet, rows, column, Shapes::isDate));
    }
}
