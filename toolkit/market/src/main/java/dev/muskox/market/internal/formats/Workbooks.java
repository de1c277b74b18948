package dev.muskox.market.internal.formats;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.read.Archives;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.shape.Shapes;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.market.internal.sheet.SheetReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;

/** Reads every worksheet of a workbook that holds a table over time. */
public final class Workbooks {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");
    private static final Pattern DATE_OR_TIME = Pattern.compile("(?i)[dyh]|m:s");

    private Workbooks() {}

    public static List<Contents> read(String source, byte[] bytes, ReadOptions options) {
        return tablesOf(
                source, Archives.isZip(bytes) ? sheets(source, bytes) : OldWorkbooks.sheets(source, bytes), options);
    }

    static List<Contents> tablesOf(String source, List<Sheet> all, ReadOptions options) {
        List<Sheet> sheets = all.stream().map(Shapes::flat).toList();
        List<Sheet> tables = sheets.stream()
                .filter(sheet -> SheetReader.hasTable(sheet, options))
                .toList();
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

    /** Some exporters write none, and the reader must not look for them then. */
    private static boolean hasStyles(byte[] bytes) throws IOException {
        try (var zip = ZipFile.builder().setByteArray(bytes).get()) {
            return Collections.list(zip.getEntries()).stream()
                    .anyMatch(entry -> entry.getName().matches("(?i).*styles\\d*\\.xml"));
        }
    }

    private static List<Sheet> sheets(String source, byte[] bytes) {
        try (var workbook =
                new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(hasStyles(bytes), true))) {
            List<Sheet> sheets = new ArrayList<>();
            var worksheets = workbook.getSheets().toList();
            for (var worksheet : worksheets) {
                Sheet.Builder sheet = sheet(source, worksheet.getName(), worksheets.size());
                Map<String, Boolean> dateFormats = new HashMap<>();
                try (Stream<Row> rows = worksheet.openStream()) {
                    rows.forEach(row -> {
                        Cancellation.check();
                        sheet.addRow(
                                row.stream()
                                        .map(cell -> cell == null ? "" : text(cell, workbook.isDate1904(), dateFormats))
                                        .toList(),
                                row.getRowNum());
                    });
                }
                sheets.add(sheet.build());
            }
            return sheets;
        } catch (MuskoxException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new MuskoxException(
                    source + " is not a readable xlsx workbook. Open it in a spreadsheet and save it again.", e);
        }
    }

    static Sheet.Builder sheet(String source, String name, int sheets) {
        return new Sheet.Builder(sheets == 1 ? source : source + ", sheet " + Text.quote(name.replace('/', ' ')))
                .numberedAs("row");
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
        return number(number.doubleValue(), isTime, from1904);
    }

    static String number(double number, boolean isTime, boolean from1904) {
        if (!isTime) {
            // A spreadsheet keeps 15 digits; the rest is noise such as 75.01000000000001.
            return CsvText.number(
                    new BigDecimal(number).round(new java.math.MathContext(15)).doubleValue());
        }
        LocalDateTime time = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
                .atStartOfDay()
                .plusSeconds(Math.round(number * TimeText.DAY));
        return number < 1 ? time.toLocalTime().toString() : time.toString();
    }
}
