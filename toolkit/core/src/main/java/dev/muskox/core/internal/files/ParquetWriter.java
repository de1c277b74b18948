package dev.muskox.core.internal.files;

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
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

/** Writes flat tables as Parquet, in plain gzip pages. Apache's writer needs Hadoop. */
public final class ParquetWriter {
    private static final byte[] MAGIC = "PAR1".getBytes(UTF_8);
    private static final int ROWS_PER_GROUP = 1 << 20;

    private record Column(SchemaElement schema, BiFunction<Integer, Integer, ByteBuffer> page) {}

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private final List<Column> columns = new ArrayList<>();
    private final int rows;

    public ParquetWriter(int rows) {
        this.rows = rows;
    }

    private ParquetWriter add(SchemaElement schema, BiFunction<Integer, Integer, ByteBuffer> page) {
        columns.add(new Column(schema, page));
        return this;
    }

    private static SchemaElement required(String name, Type type) {
        return new SchemaElement(name).setType(type).setRepetition_type(FieldRepetitionType.REQUIRED);
    }

    /** From seconds since 1970, in UTC. */
    public ParquetWriter times(String name, long[] seconds) {
        return add(
                required(name, Type.INT64)
                        .setConverted_type(ConvertedType.TIMESTAMP_MILLIS)
                        .setLogicalType(
                                LogicalType.TIMESTAMP(new TimestampType(true, TimeUnit.MILLIS(new MilliSeconds())))),
                (from, to) -> page(from, to, Long.BYTES, (page, row) -> page.putLong(1000 * seconds[row])));
    }

    public ParquetWriter longs(String name, long[] values) {
        return add(
                required(name, Type.INT64),
                (from, to) -> page(from, to, Long.BYTES, (page, row) -> page.putLong(values[row])));
    }

    public ParquetWriter ints(String name, int[] values) {
        return add(
                required(name, Type.INT32),
                (from, to) -> page(from, to, Integer.BYTES, (page, row) -> page.putInt(values[row])));
    }

    /** NaN is written as null. */
    public ParquetWriter doubles(String name, double[] values) {
        return add(
                required(name, Type.DOUBLE).setRepetition_type(FieldRepetitionType.OPTIONAL),
                (from, to) -> nullable(Arrays.copyOfRange(values, from, to)));
    }

    public ParquetWriter texts(String name, List<String> values) {
        List<byte[]> encoded = values.stream().map(text -> text.getBytes(UTF_8)).toList();
        int longest = encoded.stream().mapToInt(bytes -> bytes.length).max().orElse(0);
        return add(
                required(name, Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8),
                (from, to) -> page(
                        from,
                        to,
                        Integer.BYTES + longest,
                        (page, row) -> page.putInt(encoded.get(row).length).put(encoded.get(row))));
    }

    private static ByteBuffer page(int from, int to, int bytesEach, ObjIntConsumer<ByteBuffer> put) {
        ByteBuffer page = buffer(bytesEach * (to - from));
        IntStream.range(from, to).forEach(row -> put.accept(page, row));
        return page;
    }

    /** Call it once. */
    public byte[] toBytes(Map<String, String> metadata) {
        try {
            file.write(MAGIC);
            List<RowGroup> groups = new ArrayList<>();
            for (int from = 0; from < rows; from += ROWS_PER_GROUP) {
                int to = Math.min(rows, from + ROWS_PER_GROUP);
                List<ColumnChunk> chunks = new ArrayList<>();
                for (Column column : columns) {
                    chunks.add(writePage(
                            column.schema().getName(),
                            column.schema().getType(),
                            to - from,
                            column.page().apply(from, to)));
                }
                groups.add(new RowGroup(
                        chunks,
                        chunks.stream()
                                .mapToLong(chunk -> chunk.getMeta_data().getTotal_uncompressed_size())
                                .sum(),
                        to - from));
            }
            List<SchemaElement> schema = Stream.concat(
                            Stream.of(new SchemaElement("schema").setNum_children(columns.size())),
                            columns.stream().map(Column::schema))
                    .toList();
            int footerStart = file.size();
            Util.writeFileMetaData(
                    new FileMetaData(1, schema, rows, groups)
                            .setCreated_by("Muskox")
                            .setKey_value_metadata(metadata.entrySet().stream()
                                    .map(entry -> new KeyValue(entry.getKey()).setValue(entry.getValue()))
                                    .toList()),
                    file);
            file.write(buffer(Integer.BYTES).putInt(file.size() - footerStart).array());
            file.write(MAGIC);
            return file.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException("Writing to memory cannot fail", e);
        }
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
