package dev.muskox.market.internal.formats;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.sheet.Sheet;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.Row;
import org.jspecify.annotations.Nullable;

/** The binary .xls workbooks of Excel 97 to 2003. Formulas give their saved results. */
final class OldWorkbooks {
    private OldWorkbooks() {}

    static List<Sheet> sheets(String source, byte[] bytes) {
        try (var workbook = new HSSFWorkbook(new ByteArrayInputStream(bytes))) {
            boolean from1904 = workbook.getInternalWorkbook().isUsing1904DateWindowing();
            List<Sheet> sheets = new ArrayList<>();
            for (var worksheet : workbook) {
                Sheet.Builder sheet = Workbooks.sheet(source, worksheet.getSheetName(), workbook.getNumberOfSheets());
                for (Row row : worksheet) {
                    Cancellation.check();
                    sheet.addRow(
                            IntStream.range(0, row.getLastCellNum())
                                    .mapToObj(column -> text(row.getCell(column), from1904))
                                    .toList(),
                            row.getRowNum() + 1);
                }
                sheets.add(sheet.build());
            }
            return sheets;
        } catch (MuskoxException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            Cancellation.check();
            throw new MuskoxException(
                    source
                            + " is not a readable .xls workbook: it is damaged, has a password, or is older than Excel 97."
                            + " Open it in a spreadsheet and save it as .xlsx or CSV.",
                    e);
        }
    }

    private static String text(@Nullable Cell cell, boolean from1904) {
        if (cell == null) {
            return "";
        }
        return switch (cell.getCellType() == CellType.FORMULA
                ? cell.getCachedFormulaResultType()
                : cell.getCellType()) {
            case NUMERIC -> Workbooks.number(cell.getNumericCellValue(), DateUtil.isCellDateFormatted(cell), from1904);
            case STRING -> cell.getStringCellValue();
            case BOOLEAN -> String.valueOf(cell.getBooleanCellValue());
            case ERROR ->
                org.apache.poi.ss.usermodel.FormulaError.forInt(cell.getErrorCellValue())
                        .getString();
            default -> "";
        };
    }
}
