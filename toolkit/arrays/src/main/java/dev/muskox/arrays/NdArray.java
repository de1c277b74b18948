package dev.muskox.arrays;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Immutable values in memory, in C order: the last index changes fastest. */
public final class NdArray {
    private final DataType type;
    private final int[] shape;
    private final ByteBuffer bytes;

    NdArray(DataType type, int[] shape, byte[] littleEndian) {
        this.type = type;
        this.shape = shape;
        this.bytes = ByteBuffer.wrap(littleEndian).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A float32 array with a copy of the values. */
    public static NdArray of(float[] values, int... shape) {
        if (IntStream.of(shape).anyMatch(length -> length < 0)
                || IntStream.of(shape).asDoubleStream().reduce(1, (a, b) -> a * b) != values.length) {
            throw new MuskoxException(
                    Text.count(values.length, "value") + " do not fill the shape " + Arrays.toString(shape) + ".");
        }
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(values);
        return new NdArray(DataType.FLOAT32, shape.clone(), bytes.array());
    }

    public DataType type() {
        return type;
    }

    public int[] shape() {
        return shape.clone();
    }

    /** The number of elements. */
    public int size() {
        return bytes.capacity() / type.size();
    }

    /** One element, with an index for each dimension. */
    public double get(int... index) {
        boolean inside = index.length == shape.length;
        int flat = 0;
        for (int d = 0; inside && d < shape.length; d++) {
            inside = index[d] >= 0 && index[d] < shape[d];
            flat = flat * shape[d] + index[d];
        }
        if (!inside) {
            throw new MuskoxException(
                    "Index " + Arrays.toString(index) + " is outside the shape " + Arrays.toString(shape) + ".");
        }
        return doubleAt(flat);
    }

    public double[] toDoubles() {
        double[] values = new double[size()];
        Arrays.setAll(values, this::doubleAt);
        return values;
    }

    public float[] toFloats() {
        float[] values = new float[size()];
        if (type == DataType.FLOAT16) {
            // A loop of its own, which the JIT turns into vector instructions.
            short[] halves = new short[values.length];
            bytes.asShortBuffer().get(0, halves);
            for (int i = 0; i < values.length; i++) {
                values[i] = Float.float16ToFloat(halves[i]);
            }
        } else {
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) doubleAt(i);
            }
        }
        return values;
    }

    /** Exact for integers and times, where a double would lose digits. Fractions are cut off. */
    public long[] toLongs() {
        long[] values = new long[size()];
        Arrays.setAll(values, this::longAt);
        return values;
    }

    private double doubleAt(int i) {
        return switch (type) {
            case FLOAT16 -> Float.float16ToFloat(bytes.getShort(2 * i));
            case FLOAT32 -> bytes.getFloat(4 * i);
            case FLOAT64 -> bytes.getDouble(8 * i);
            case UINT64 -> longAt(i) < 0 ? 2.0 * (double) (longAt(i) >>> 1 | (longAt(i) & 1)) : (double) longAt(i);
            default -> (double) longAt(i);
        };
    }

    private long longAt(int i) {
        return switch (type) {
            case BOOL, UINT8 -> Byte.toUnsignedLong(bytes.get(i));
            case INT8 -> bytes.get(i);
            case INT16 -> bytes.getShort(2 * i);
            case UINT16 -> Short.toUnsignedLong(bytes.getShort(2 * i));
            case INT32 -> bytes.getInt(4 * i);
            case UINT32 -> Integer.toUnsignedLong(bytes.getInt(4 * i));
            case INT64, UINT64, DATETIME64, TIMEDELTA64 -> bytes.getLong(8 * i);
            case FLOAT16, FLOAT32, FLOAT64 -> (long) doubleAt(i);
        };
    }

    @Override
    public String toString() {
        String first = IntStream.range(0, Math.min(6, size()))
                .mapToObj(i -> type.isFloating() ? Text.format("%.4g", doubleAt(i)) : Long.toString(longAt(i)))
                .collect(Collectors.joining(", "));
        return type + " " + Arrays.toString(shape) + ": " + first + (size() > 6 ? ", ..." : "");
    }
}
