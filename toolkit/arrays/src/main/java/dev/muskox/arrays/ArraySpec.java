package dev.muskox.arrays;

import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What a new array is like. By default it holds zeros, in zstd chunks of about 4 MB, in its group's format or else Zarr 3.
 *
 * {@snippet :
 * ArraySpec.of(DataType.FLOAT16, 8760, 90, 180).chunks(24, 90, 180).fill(Double.NaN).dimensions("time", "y", "x");
 * }
 */
public final class ArraySpec {
    private static final long CHUNK_BYTES = 4 << 20;

    final long[] shape;
    // These change only in a fresh copy, before it is handed out.
    Element element;
    int[] chunks;
    int[] shards = {};
    boolean indexAtStart;
    boolean fortranOrder;
    String separator = "";
    int version;
    NdArray fill;
    List<ZarrCodec> codecs = List.of(ZarrCodec.zstd(3));
    List<String> dimensions = List.of();
    Map<String, ?> attributes = Map.of();

    private ArraySpec(Element element, long[] shape, int[] chunks, NdArray fill) {
        this.element = element;
        this.shape = shape;
        this.chunks = chunks;
        this.fill = fill;
    }

    /** No lengths make a 0-D array. Times count nanoseconds unless {@link #timeUnit} says otherwise. */
    public static ArraySpec of(DataType type, long... shape) {
        if (LongStream.of(shape).anyMatch(length -> length < 0)) {
            throw new MuskoxException("The shape " + Arrays.toString(shape) + " has a negative length.");
        }
        NdArray zero = type == DataType.STRING
                ? NdArray.of(List.of(""))
                : NdArray.of(new int[1]).as(type);
        return new ArraySpec(Element.of(type), shape.clone(), chunksOf(shape, type, CHUNK_BYTES), zero);
    }

    /** The type and shape of these values. */
    public static ArraySpec like(NdArray values) {
        return of(values.type(), IntStream.of(values.shape()).asLongStream().toArray());
    }

    /** Halves the longest dimension until a chunk is small enough. An empty dimension is there to be appended to. */
    private static int[] chunksOf(long[] shape, DataType type, long bytes) {
        int[] chunks = LongStream.of(shape)
                .mapToInt(length -> length == 0 ? 1024 : (int) Math.min(length, 1 << 30))
                .toArray();
        while (IntStream.of(chunks).asDoubleStream().reduce(1, (a, b) -> a * b)
                > Math.max(1, (double) bytes / type.size())) {
            int longest = IntStream.range(0, chunks.length)
                    .boxed()
                    .max(Comparator.comparingInt(d -> chunks[d]))
                    .orElseThrow();
            chunks[longest] = Math.ceilDiv(chunks[longest], 2);
        }
        return chunks;
    }

    public ArraySpec chunks(int... lengths) {
        return change(copy -> copy.chunks = oneForEachDimension(lengths));
    }

    /** Chooses chunks of at most this size before compression. */
    public ArraySpec chunkBytes(long bytes) {
        return change(copy -> copy.chunks = chunksOf(shape, element.type(), bytes));
    }

    /** Stores blocks of this shape, a multiple of the chunks', in one file each. Zarr 3 only. */
    public ArraySpec shards(int... lengths) {
        return change(copy -> copy.shards = oneForEachDimension(lengths));
    }

    /** Puts each shard's index before its chunks, instead of after. */
    public ArraySpec shardIndexAtStart() {
        return change(copy -> copy.indexAtStart = true);
    }

    /** What is read wherever nothing was written. */
    public ArraySpec fill(double value) {
        return change(copy -> copy.fill = NdArray.of(new double[] {value}).as(element.type()));
    }

    public ArraySpec fill(String value) {
        return change(copy -> copy.fill = NdArray.of(List.of(value)).as(element.type()));
    }

    /** In the order that encodes. None means no compression. */
    public ArraySpec codecs(ZarrCodec... chain) {
        if (IntStream.range(1, chain.length).anyMatch(i -> chain[i].isFilter() && !chain[i - 1].isFilter())) {
            throw new MuskoxException("Put filters, such as delta, before compressors.");
        }
        return change(copy -> copy.codecs = List.of(chain));
    }

    /** Zarr format 2 or 3. */
    public ArraySpec version(int format) {
        return change(copy -> copy.version = checkedVersion(format));
    }

    /** Names the dimensions, which xarray needs. */
    public ArraySpec dimensions(String... names) {
        oneForEachDimension(IntStream.range(0, names.length).map(_ -> 1).toArray());
        return change(copy -> copy.dimensions = List.of(names));
    }

    /** Strings, numbers, booleans, and lists and maps of them. */
    public ArraySpec attributes(Map<String, ?> values) {
        return change(copy -> copy.attributes = new LinkedHashMap<>(values));
    }

    /** For times and time spans: NumPy's unit, such as "s", "h" or "D". */
    public ArraySpec timeUnit(String unit) {
        if (element.timeUnit().isEmpty() || !unit.matches("[YMWDhms]|[munp]s")) {
            throw new MuskoxException("A time unit, such as s, h or D, is for DATETIME64 and TIMEDELTA64 arrays.");
        }
        return change(copy -> copy.element = new Element(element.type(), element.bigEndian(), unit, 1, ""));
    }

    public ArraySpec bigEndian() {
        return change(copy -> copy.element = element.withBigEndian(true));
    }

    /** Within a chunk, the first index changes fastest. */
    public ArraySpec fortranOrder() {
        return change(copy -> copy.fortranOrder = true);
    }

    /** "/" or "." between the numbers in a chunk's key. */
    public ArraySpec keySeparator(String mark) {
        return change(copy -> copy.separator = mark);
    }

    static int checkedVersion(int format) {
        if (format != 2 && format != 3) {
            throw new MuskoxException("The Zarr format is 2 or 3, not " + format + ".");
        }
        return format;
    }

    private int[] oneForEachDimension(int[] lengths) {
        if (lengths.length != shape.length || IntStream.of(lengths).anyMatch(length -> length < 1)) {
            throw new MuskoxException("The shape " + Arrays.toString(shape)
                    + " needs one name, or one length above 0, for each dimension.");
        }
        return lengths.clone();
    }

    private ArraySpec change(Consumer<ArraySpec> edit) {
        var copy = new ArraySpec(element, shape, chunks, fill);
        copy.shards = shards;
        copy.indexAtStart = indexAtStart;
        copy.fortranOrder = fortranOrder;
        copy.separator = separator;
        copy.version = version;
        copy.codecs = codecs;
        copy.dimensions = dimensions;
        copy.attributes = attributes;
        edit.accept(copy);
        return copy;
    }

    @Override
    public String toString() {
        return element.type() + " " + Arrays.toString(shape) + " in chunks of " + Arrays.toString(chunks) + ", "
                + codecs;
    }
}
