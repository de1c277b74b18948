package dev.muskox.forecast.internal.score;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.numbers.NumberColumnFormatter;

/** Tablesaw prints every digit of a number, unless it is told otherwise. */
public final class Printing {
    private Printing() {}

    /** Changes how the table prints, and not its values. */
    public static Table rounded(Table table) {
        for (var column : table.columns()) {
            if (column instanceof DoubleColumn numbers) {
                numbers.setPrintFormatter(new NumberColumnFormatter(
                        new DecimalFormat("0.####", DecimalFormatSymbols.getInstance(Locale.ROOT))));
            }
        }
        return table;
    }
}
