package dev.muskox.market.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MilliSeconds;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/** Writes a time table as Parquet: UTC timestamps and nullable doubles, in plain gzip pages. Apache's writer needs Hadoop. */
public final class ParquetWriter {
    private static final byte[] MAGIC = "PAR1".getBytes(UTF_8);
    private static final int ROWS_PER_GROUP = 1 << 20;

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();

    private ParquetWriter() {}

    public static byte[] write(long[] times, List<String> names, List<double[]> columns, List<String> labels) {
        try {
            return new ParquetWriter().writeAll(times, names, columns, labels);
        } catch (IOException e) {
            throw new UncheckedIOException("Writing to memory cannot fail", e);
        }
    }

    private byte[] writeAll(long[] times, List<String> names, List<double[]> columns, List<String> labels)
            throws IOException {
        file.write(MAGIC);
        List<RowGroup> groups = new ArrayList<>();
        for (int from = 0; from < times.length; from += ROWS_PER_GROUP) {
            int to = Math.min(times.length, from + ROWS_PER_GROUP);
            ByteBuffer millis = buffer(Long.BYTES * (to - from));
            Arrays.stream(times, from, to).forEach(time -> millis.putLong(1000 * time));
            List<ColumnChunk> chunks = new ArrayList<>(List.of(writePage("timestamp", Type.INT64, to - from, millis)));
            for (int c = 0; c < names.size(); c++) {
                chunks.add(writePage(
                        names.get(c), Type.DOUBLE, to - from, nullable(Arrays.copyOfRange(columns.get(c), from, to))));
            }
            groups.add(new RowGroup(
                    chunks,
                    chunks.stream()
                            .mapToLong(chunk -> chunk.getMeta_data().getTotal_uncompressed_size())
                            .sum(),
                    to - from));
        }
        List<SchemaElement> schema = new ArrayList<>();
        schema.add(new SchemaElement("schema").setNum_children(names.size() + 1));
        schema.add(new SchemaElement("timestamp")
                .setType(Type.INT64)
                .setRepetition_type(FieldRepetitionType.REQUIRED)
                .setConverted_type(ConvertedType.TIMESTAMP_MILLIS)
                .setLogicalType(LogicalType.TIMESTAMP(new TimestampType(true, TimeUnit.MILLIS(new MilliSeconds())))));
        names.forEach(name -> schema.add(
                new SchemaElement(name).setType(Type.DOUBLE).setRepetition_type(FieldRepetitionType.OPTIONAL)));
        int footerStart = file.size();
        Util.writeFileMetaData(
                new FileMetaData(1, schema, times.length, groups)
                        .setCreated_by("Muskox")
                        .setKey_value_metadata(
                                List.of(new KeyValue(ParquetTables.LABELS).setValue(String.join("\n", labels)))),
                file);
        file.write(buffer(Integer.BYTES).putInt(file.size() - footerStart).array());
        file.write(MAGIC);
        return file.toByteArray();
    }

    /** One bit for each row that says whether it has a value, as a single bit-packed run, and then the values. */
    private static ByteBuffer nullable(double[] values) {
        int bitBytes = Math.ceilDiv(values.length, Byte.SIZE);
        ByteBuffer page = buffer(16 + bitBytes + Double.BYTES * values.length).position(Integer.BYTES);
        for (int header = bitBytes << 1 | 1; header != 0; header >>>= 7) {
            page.put((byte) (header > 0x7f ? header | 0x80 : header));
        }
        var present = new BitSet();
        IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .forEach(present::set);
        page.put(Arrays.copyOf(present.toByteArray(), bitBytes)).putInt(0, page.position() - Integer.BYTES);
        present.stream().forEach(row -> page.putDouble(values[row]));
        return page;
    }

    private ColumnChunk writePage(String name, Type type, int rows, ByteBuffer page) throws IOException {
        byte[] plain = new byte[page.position()];
        page.get(0, plain);
        var packed = new ByteArrayOutputStream();
        try (var gzip = new GZIPOutputStream(packed)) {
            gzip.write(plain);
        }
        int start = file.size();
        Util.writePageHeader(
                new PageHeader(PageType.DATA_PAGE, plain.length, packed.size())
                        .setData_page_header(new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
                file);
        int header = file.size() - start;
        packed.writeTo(file);
        return new ColumnChunk(0)
                .setMeta_data(new ColumnMetaData(
                        type,
                        List.of(Encoding.PLAIN, Encoding.RLE),
                        List.of(name),
                        CompressionCodec.GZIP,
                        rows,
                        (long) header + plain.length,
                        (long) header + packed.size(),
                        start));
    }

    private static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
