package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers from a sheet that has no times, with the same care for decimal marks as market files get. */
public final class PlainColumns {
    private PlainColumns() {}

    /** One array for each column. Every cell must have a number, and no row more cells than the header. */
    public static double[][] read(Sheet sheet, int[] rows, List<Integer> columns, int headerWidth) {
        for (int row : rows) {
            if (sheet.width(row) > headerWidth) {
                throw new MuskoxException(
                        sheet.place(row)
                                + " has more cells than the header. If commas are the decimal mark, save it with semicolons between the cells.");
            }
        }
        var marks = new DecimalMarks(sheet, rows, columns, null);
        return columns.stream()
                .map(column -> {
                    var numbers = new Numbers(marks.isComma(column), String.valueOf(column + 1));
                    return IntStream.of(rows)
                            .mapToDouble(row -> {
                                double value = numbers.read(sheet, row, column);
                                if (Double.isNaN(value)) {
                                    throw new MuskoxException(sheet.place(row) + " has no number in column "
                                            + (column + 1) + ". Fill it in, or delete the line.");
                                }
                                return value;
                            })
                            .toArray();
                })
                .toArray(double[][]::new);
    }
}
