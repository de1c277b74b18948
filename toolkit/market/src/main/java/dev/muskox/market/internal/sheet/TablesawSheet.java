package dev.muskox.market.internal.sheet;

import java.util.List;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Spells a Tablesaw table as cells, so that it gets the same names, units and checks as a file. */
public final class TablesawSheet {
    private TablesawSheet() {}

    public static Sheet of(Table table) {
        var sheet = new Sheet.Builder("The table");
        table.columnNames().forEach(sheet::add);
        sheet.endRow(0);
        List<Column<?>> columns = table.columns();
        for (int row = 0; row < table.rowCount(); row++) {
            for (Column<?> column : columns) {
                sheet.add(column.isMissing(row) ? "" : String.valueOf(column.get(row)));
            }
            sheet.endRow(row + 1);
        }
        return sheet.numberedAs("row").build();
    }
}
