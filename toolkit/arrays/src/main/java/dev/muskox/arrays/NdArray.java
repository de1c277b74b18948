package dev.muskox.arrays;

import dev.muskox.arrays.internal.values.Indices;
import dev.muskox.arrays.internal.values.Selection;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.internal.values.Strings;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Immutable values in memory, in C order: the last index changes fastest. */
public final class NdArray {
    private final DataType type;
    private final int[] shape;
    private final byte[] bytes;
    private final Values values;
    private final List<String> texts;

    NdArray(DataType type, int[] shape, byte[] littleEndian, List<String> texts) {
        this.type = type;
        this.shape = shape;
        this.bytes = littleEndian;
        this.values = new Values(type, littleEndian, false);
        this.texts = texts;
    }

    /** A float32 array with a copy of the values. With no shape it has one dimension, as have the others. */
    public static NdArray of(float[] values, int... shape) {
        return of(
                DataType.FLOAT32,
                values.length,
                shape,
                bytes -> bytes.asFloatBuffer().put(values));
    }

    public static NdArray of(double[] values, int... shape) {
        return of(
                DataType.FLOAT64,
                values.length,
                shape,
                bytes -> bytes.asDoubleBuffer().put(values));
    }

    public static NdArray of(int[] values, int... shape) {
        return of(
                DataType.INT32,
                values.length,
                shape,
                bytes -> bytes.asIntBuffer().put(values));
    }

    public static NdArray of(long[] values, int... shape) {
        return of(
                DataType.INT64,
                values.length,
                shape,
                bytes -> bytes.asLongBuffer().put(values));
    }

    /** A copy of little-endian numbers, from the buffer's position to its limit. */
    public static NdArray of(DataType type, ByteBuffer values, int... shape) {
        if (type == DataType.STRING || values.remaining() % type.size() != 0) {
            throw new MuskoxException(
                    Text.count(values.remaining(), "byte") + " are no numbers of the type " + type + ".");
        }
        return of(type, values.remaining() / type.size(), shape, (ByteBuffer bytes) -> bytes.put(values.duplicate()));
    }

    public static NdArray of(List<String> values, int... shape) {
        return new NdArray(
                DataType.STRING,
                checked(shape.length == 0 ? new int[] {values.size()} : shape, values.size()),
                new byte[0],
                List.copyOf(values));
    }

    private static NdArray of(DataType type, int count, int[] shape, Consumer<ByteBuffer> put) {
        int[] checked = checked(shape.length == 0 ? new int[] {count} : shape, count);
        byte[] bytes = new byte[Sizes.bytes(checked, type.size())];
        put.accept(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
        return new NdArray(type, checked, bytes, List.of());
    }

    private static int[] checked(int[] shape, int count) {
        if (IntStream.of(shape).anyMatch(length -> length < 0)
                || IntStream.of(shape).asDoubleStream().reduce(1, (a, b) -> a * b) != count) {
            throw new MuskoxException(
                    Text.count(count, "value") + " do not fill the shape " + Arrays.toString(shape) + ".");
        }
        return shape.clone();
    }

    public DataType type() {
        return type;
    }

    public int[] shape() {
        return shape.clone();
    }

    /** The number of elements. */
    public int size() {
        return type == DataType.STRING ? texts.size() : values.size();
    }

    /** The same elements in another shape. */
    public NdArray reshape(int... lengths) {
        return new NdArray(type, checked(lengths, size()), bytes, texts);
    }

    /** Floating types round. A value that an integer type cannot hold is an error. */
    public NdArray as(DataType other) {
        if (other == type) {
            return this;
        }
        if (other == DataType.STRING) {
            throw new MuskoxException("Numbers cannot be stored as strings.");
        }
        if (other == DataType.FLOAT32) {
            return of(toFloats()).reshape(shape);
        }
        var converted = new NdArray(other, shape, new byte[Sizes.bytes(shape, other.size())], List.of());
        for (int i = 0; i < size(); i++) {
            if (!converted.values.setExactly(i, numbers(), i)) {
                throw new MuskoxException(other + " cannot hold " + element(i) + ".");
            }
        }
        return converted;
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
        return numbers().getDouble(flat);
    }

    public double[] toDoubles() {
        return numbers().toDoubles();
    }

    public float[] toFloats() {
        float[] all = new float[size()];
        numbers().toFloats(0, all, 0, all.length);
        return all;
    }

    /** Exact for integers and times, where a double would lose digits. Fractions are cut off. */
    public long[] toLongs() {
        long[] all = new long[size()];
        Arrays.setAll(all, numbers()::getLong);
        return all;
    }

    /** A read-only view of the numbers, little-endian. */
    public ByteBuffer toBuffer() {
        numbers();
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The numbers at these indices of each dimension. */
    NdArray take(int[][] indices) {
        int[] lengths = Stream.of(indices).mapToInt(along -> along.length).toArray();
        if (Arrays.equals(lengths, shape)
                && Stream.of(indices)
                        .allMatch(along -> IntStream.range(0, along.length).allMatch(i -> along[i] == i))) {
            return this;
        }
        int size = type.size();
        byte[] taken = new byte[Sizes.bytes(lengths, size)];
        if (taken.length > 0) {
            new Selection(
                            Stream.of(indices)
                                    .map(along -> Indices.of(
                                            IntStream.of(along).asLongStream().toArray()))
                                    .toArray(Indices[]::new),
                            shape)
                    .part(0)
                    .forEachSpan((from, to, length) ->
                            System.arraycopy(bytes, from * size, taken, (int) to * size, length * size));
        }
        return new NdArray(type, lengths, taken, List.of());
    }

    /** Strings as they are, and other elements spelt exactly. */
    public List<String> toStrings() {
        return type == DataType.STRING
                ? texts
                : IntStream.range(0, size()).mapToObj(this::element).toList();
    }

    /** Little-endian elements, or for strings their numbers. */
    byte[] bytes(Strings strings) {
        return type == DataType.STRING ? strings.number(texts) : bytes;
    }

    Values numbers() {
        if (type == DataType.STRING) {
            throw new MuskoxException("These are strings, not numbers. Use toStrings().");
        }
        return values;
    }

    private String element(int i) {
        return switch (type) {
            case STRING -> texts.get(i);
            case BOOL -> String.valueOf(values.getLong(i) != 0);
            case UINT64 -> Long.toUnsignedString(values.getLong(i));
            default -> type.isFloating() ? Double.toString(values.getDouble(i)) : Long.toString(values.getLong(i));
        };
    }

    @Override
    public String toString() {
        String first = IntStream.range(0, Math.min(6, size()))
                .mapToObj(
                        i -> type.isFloating() ? Text.format("%.4g", values.getDouble(i)) : Text.printable(element(i)))
                .collect(Collectors.joining(", "));
        return type + " " + Arrays.toString(shape) + ": " + first + (size() > 6 ? ", ..." : "");
    }
}
