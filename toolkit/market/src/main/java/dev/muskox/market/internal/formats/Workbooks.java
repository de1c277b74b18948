package dev.muskox.market.internal.formats;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.internal.CsvText;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.market.internal.sheet.SheetReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;

/** Reads every worksheet of an xlsx file that holds a table over time. */
public final class Workbooks {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");
    private static final Pattern DATE_OR_TIME = Pattern.compile("(?i)[dyh]|m:s");

    private Workbooks() {}

    public static List<Contents> read(String source, byte[] bytes, ReadOptions options) {
        List<Sheet> sheets = sheets(source, bytes);
        List<Sheet> tables = sheets.stream().filter(SheetReader::hasTable).toList();
        // With no table at all, the longest sheet explains what is wrong.
        List<Sheet> chosen = tables.isEmpty()
                ? List.of(sheets.stream()
                        .max(Comparator.comparingInt(Sheet::rows))
                        .orElseThrow(() -> new MuskoxException(source + " is empty.")))
                : tables;
        return chosen.stream()
                .map(sheet -> new SheetReader(sheet, options).read())
                .toList();
    }

    private static List<Sheet> sheets(String source, byte[] bytes) {
        try (var workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
            List<Sheet> sheets = new ArrayList<>();
            var worksheets = workbook.getSheets().toList();
            for (var worksheet : worksheets) {
                var sheet = new Sheet.Builder(
                        worksheets.size() == 1
                                ? source
                                : source + ", sheet "
                                        + Text.quote(worksheet.getName().replace('/', ' ')));
                Map<String, Boolean> dateFormats = new HashMap<>();
                try (Stream<Row> rows = worksheet.openStream()) {
                    rows.forEach(row -> {
                        Cancellation.check();
                        row.forEach(
                                cell -> sheet.add(cell == null ? "" : text(cell, workbook.isDate1904(), dateFormats)));
                        sheet.endRow(row.getRowNum());
                    });
                }
                sheets.add(sheet.numberedAs("row").build());
            }
            return sheets;
        } catch (MuskoxException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new MuskoxException(
                    source + " is not a readable xlsx workbook. Open it in a spreadsheet and save it again.", e);
        }
    }

    private static String text(Cell cell, boolean from1904, Map<String, Boolean> dateFormats) {
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getValue() == null
                    ? Objects.requireNonNullElse(cell.getRawValue(), "")
                    : cell.getValue().toString();
        }
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        boolean isTime = (id >= 14 && id <= 22)
                || (id >= 45 && id <= 47)
                || dateFormats.computeIfAbsent(
                        Objects.requireNonNullElse(cell.getDataFormatString(), ""),
                        format -> DATE_OR_TIME
                                .matcher(LITERALS.matcher(format).replaceAll(""))
                                .find());
        if (!isTime) {
            // A spreadsheet keeps 15 digits; the rest is noise such as 75.01000000000001.
            return CsvText.number(number.round(new java.math.MathContext(15)).doubleValue());
        }
        LocalDateTime time = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
                .atStartOfDay()
                .plusSeconds(Math.round(number.doubleValue() * TimeText.DAY));
        return number.doubleValue() < 1 ? time.toLocalTime().toString() : time.toString();
    }
}
