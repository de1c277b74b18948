package dev.muskox.market.internal.formats;

import dev.hardwood.InputFile;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.shape.Shapes;
import dev.muskox.market.internal.sheet.Sheet;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Reads a flat Parquet file. Its columns get the same names, units and checks as those of a CSV file. */
public final class ParquetTables {

    /** Held here because the logging system forgets the level of a logger that nobody holds. */
    private static final java.util.logging.Logger LIBRARY_LOG = java.util.logging.Logger.getLogger("dev.hardwood");

    private ParquetTables() {}

    public static Contents read(String source, byte[] bytes, ReadOptions options) {
        LIBRARY_LOG.setLevel(java.util.logging.Level.SEVERE);
        var sheet = new Sheet.Builder(source);
        try (ParquetFileReader file = open(source, bytes)) {
            if (!file.getFileSchema().isFlatSchema()) {
                throw new MuskoxException(source + " has nested columns. Muskox reads flat Parquet files.");
            }
            int columns = file.getFileSchema().getColumnCount();
            Limits.requireCells(
                    source, Math.min(Integer.MAX_VALUE, file.getFileMetaData().numRows()), columns);
            file.getFileMetaData()
                    .keyValueMetadata()
                    .getOrDefault(Names.PARQUET_LABELS, "")
                    .lines()
                    .forEach(label -> {
                        sheet.add(CsvText.LABEL_MARK + label);
                        sheet.endRow(0);
                    });
            file.getFileSchema().getColumns().forEach(column -> sheet.add(column.name()));
            sheet.endRow(0);
            try (RowReader rows = file.rowReader()) {
                for (int row = 1; rows.hasNext(); row++) {
                    Cancellation.check();
                    rows.next();
                    for (int column = 0; column < columns; column++) {
                        sheet.add(rows.isNull(column) ? "" : String.valueOf(rows.getValue(column)));
                    }
                    sheet.endRow(row);
                }
            }
        } catch (MuskoxException e) {
            throw e;
        } catch (IOException | RuntimeException | NoClassDefFoundError e) {
            Cancellation.check();
            throw new MuskoxException(
                    source
                            + " is not a readable Parquet file: it is damaged, or compressed with something other than snappy, gzip, zstd or lz4.",
                    e);
        }
        return Shapes.read(sheet.numberedAs("row").build(), options);
    }

    private static ParquetFileReader open(String source, byte[] bytes) throws IOException {
        ParquetPages.check(source, bytes);
        return ParquetFileReader.open(InputFile.of(ByteBuffer.wrap(bytes)));
    }
}
