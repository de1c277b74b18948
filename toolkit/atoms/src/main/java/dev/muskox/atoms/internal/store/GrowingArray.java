package dev.muskox.atoms.internal.store;

import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.internal.chunks.Chunks;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.values.Indices;
import dev.muskox.arrays.types.DataType;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Rows on their way to the end of an array. Each chunk is written once, and the shape changes only when all are there. */
final class GrowingArray {
    private final ZarrArray array;
    private final long[] shape;
    private final int width;
    private final int rowBytes;
    private final int chunkRows;
    private ByteBuffer waiting = ByteBuffer.allocate(0);

    /** The new rows start after this many. */
    GrowingArray(ZarrArray array, long rows) {
        this.array = array;
        shape = array.shape();
        shape[0] = rows;
        width = Math.toIntExact(LongStream.of(shape).skip(1).reduce(1, Math::multiplyExact));
        rowBytes = Math.max(1, width * array.type().size());
        chunkRows = array.chunkShape()[0];
    }

    void add(double[] values) {
        add(NdArray.of(values).as(array.type()).toBuffer());
    }

    void addDoubles(ByteBuffer values) {
        add(
                array.type() == DataType.FLOAT64
                        ? values.duplicate()
                        : NdArray.of(DataType.FLOAT64, values).as(array.type()).toBuffer());
    }

    void repeat(double value, int rows) {
        byte[] element = new byte[array.type().size()];
        NdArray.of(new double[] {value}).as(array.type()).toBuffer().get(element);
        byte[] bytes = new byte[Math.multiplyExact(rows, rowBytes)];
        if (rows > 0 && width > 0) {
            Chunks.repeat(element, bytes, 0, rows * width);
            add(ByteBuffer.wrap(bytes));
        }
    }

    private void add(ByteBuffer bytes) {
        while (bytes.hasRemaining()) {
            long room = (chunkRows - shape[0] % chunkRows) * rowBytes;
            int count = (int) Math.min(bytes.remaining(), room - waiting.position());
            if (waiting.remaining() < count) {
                waiting = ByteBuffer.allocate((int) Math.min(room, 2L * (waiting.position() + count)))
                        .put(waiting.flip());
            }
            waiting.put(bytes.slice(bytes.position(), count));
            bytes.position(bytes.position() + count);
            if (waiting.position() == room) {
                flush();
            }
        }
    }

    void flush() {
        int rows = waiting.position() / rowBytes;
        if (rows > 0) {
            OpenArray.of(array)
                    .chunks()
                    .write(
                            IntStream.range(0, shape.length)
                                    .mapToObj(d -> d == 0
                                            ? Indices.range(shape[0], shape[0] + rows)
                                            : Indices.range(0, shape[d]))
                                    .toArray(Indices[]::new),
                            waiting.array());
            shape[0] += rows;
            waiting.clear();
        }
    }

    /** Lets readers see what has been flushed. */
    void show() {
        if (shape[0] != array.shape()[0]) {
            array.resize(shape);
        }
    }
}
