package dev.muskox.market.internal.formats;

import dev.muskox.core.MuskoxException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/** Checks that a flat Parquet file's counts and sizes agree. The reader trusts them, and would wait for ever for rows that never come. */
final class ParquetPages {
    private static final int TAIL = 8;
    /** What a page can hold for each stored byte is unbounded, so its size has a limit of its own. */
    private static final int LARGEST_PAGE = 128 << 20;

    private ParquetPages() {}

    static void check(String source, byte[] file) throws IOException {
        int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - TAIL);
        require(length > 0 && length < file.length - TAIL);
        FileMetaData footer =
                Util.readFileMetaData(new ByteArrayInputStream(file, file.length - TAIL - length, length));
        boolean flat = footer.schema.stream()
                .skip(1)
                .allMatch(column -> column.num_children == 0
                        && column.repetition_type != org.apache.parquet.format.FieldRepetitionType.REPEATED);
        require(footer.row_groups.stream().mapToLong(group -> group.num_rows).sum() == footer.num_rows);
        for (RowGroup group : flat ? footer.row_groups : List.<RowGroup>of()) {
            require(group.columns.size() == footer.schema.size() - 1);
            for (ColumnChunk chunk : group.columns) {
                require(chunk.meta_data.num_values == group.num_rows
                        && (group.num_rows == 0 || valuesIn(source, chunk.meta_data, file) == group.num_rows));
            }
        }
    }

    private static long valuesIn(String source, ColumnMetaData column, byte[] file) throws IOException {
        long start = column.dictionary_page_offset > 0 ? column.dictionary_page_offset : column.data_page_offset;
        require(start > 0
                && start < file.length
                && column.total_compressed_size > 0
                && column.total_compressed_size <= file.length - start);
        var pages = new ByteArrayInputStream(file, (int) start, (int) column.total_compressed_size);
        long values = 0;
        while (pages.available() > 0) {
            PageHeader page = Util.readPageHeader(pages);
            if (page.uncompressed_page_size > LARGEST_PAGE) {
                throw new MuskoxException(
                        source
                                + " is past the limit of 128 MB for a Parquet page. Write it with a smaller data_page_size, or as CSV.");
            }
            require(page.uncompressed_page_size >= 0
                    && pages.skip(page.compressed_page_size) == page.compressed_page_size);
            int count = switch (page.type) {
                case DATA_PAGE -> page.data_page_header.num_values;
                case DATA_PAGE_V2 -> page.data_page_header_v2.num_values;
                case DICTIONARY_PAGE, INDEX_PAGE -> 0;
            };
            require(count >= 0
                    && (page.dictionary_page_header == null
                            || page.dictionary_page_header.num_values <= Byte.SIZE * page.uncompressed_page_size));
            values += count;
        }
        return values;
    }

    private static void require(boolean sound) throws IOException {
        if (!sound) {
            throw new IOException("its counts and sizes do not agree");
        }
    }
}
