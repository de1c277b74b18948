package dev.muskox.arrays;

import dev.muskox.arrays.internal.chunks.Chunks;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.layout.ChunkLayout;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.metadata.Hierarchy;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.time.TimeAxis;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.internal.values.Indices;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Text;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A lazy Zarr array: a read decodes only what it touches. Threads may share it. Each chunk is written whole or not at
 * all, but two processes must not write to the same chunk or shard at once.
 *
 * {@snippet :
 * array.fill(42, Slice.range(0, 500));
 * NdArray everyTenth = array.read(Slice.all().step(10));
 * }
 */
public final class ZarrArray extends Wrapper<OpenArray> {
    private final Hierarchy hierarchy;
    private final String path;
    private final AtomicReference<ArrayMetadata> current;
    private final Function<ArrayMetadata, Chunks> chunksOf;

    private ZarrArray(
            Hierarchy hierarchy,
            String path,
            AtomicReference<ArrayMetadata> current,
            Function<ArrayMetadata, Chunks> chunksOf) {
        this.hierarchy = hierarchy;
        this.path = path;
        this.current = current;
        this.chunksOf = chunksOf;
    }

    /** For the toolkit: the same array, with its chunks read another way. */
    public ZarrArray(ZarrArray original, UnaryOperator<Chunks> change) {
        this(original.hierarchy, original.path, original.current, original.chunksOf.andThen(change));
    }

    static Optional<ZarrArray> open(Hierarchy hierarchy, String path) {
        return hierarchy
                .array(path)
                .map(metadata -> new ZarrArray(
                        hierarchy,
                        path,
                        new AtomicReference<>(metadata),
                        now -> new Chunks(hierarchy.store(), path, now, false)));
    }

    static ZarrArray create(Hierarchy hierarchy, String path, ArraySpec spec, int defaultVersion) {
        int version = spec.version == 0 ? defaultVersion : spec.version;
        hierarchy.createArray(
                path,
                version == 2 ? SpecDocuments.version2(spec) : SpecDocuments.version3(spec),
                SpecDocuments.attributes(spec, version));
        return open(hierarchy, path).orElseThrow();
    }

    /** The same array, except that an absent chunk is an error instead of fill values. */
    public ZarrArray strict() {
        return new ZarrArray(hierarchy, path, current, now -> new Chunks(hierarchy.store(), path, now, true));
    }

    public long[] shape() {
        return metadata().shape().clone();
    }

    /** The shape of the blocks that are encoded whole. In a sharded array these are the inner chunks. */
    public int[] chunkShape() {
        return metadata().layout().chunkShape().clone();
    }

    public DataType type() {
        return metadata().element().type();
    }

    /** The names of the dimensions, or an empty list if the store has none. */
    public List<String> dimensions() {
        return metadata().dimensions();
    }

    /** The array's attributes, as JSON's strings, numbers, lists and maps. */
    public Map<String, Object> attributes() {
        return Json.toMap(metadata().attributes());
    }

    /** Reads the stored values, up to 2 GB. Dimensions after the last slice are read whole. */
    public NdArray read(Slice... slices) {
        Indices[] indices = resolve(slices, shape());
        int[] shape = readableShape(indices, type().size());
        Chunks chunks = chunks();
        byte[] values = chunks.read(indices, Sizes.bytes(shape, type().size()));
        return type() == DataType.STRING
                ? NdArray.of(chunks.strings().lookUp(values)).reshape(shape)
                : new NdArray(type(), shape, values, List.of());
    }

    /** Reads as float32 into the start of an array that can be used again, which is the fastest way to read much. */
    public void readInto(float[] target, Slice... slices) {
        Indices[] indices = resolve(slices, shape());
        int count = Sizes.bytes(readableShape(indices, 1), 1);
        if (count > target.length || type() == DataType.STRING) {
            throw new MuskoxException(
                    Text.format("%,d values of %s do not fit into %,d floats.", count, type(), target.length));
        }
        chunks().readFloats(indices, target);
    }

    /** Reads datetime64 values, or numbers with CF units such as "hours since 2023-01-01". A missing time is empty. */
    public List<Optional<Instant>> readTimes(Slice... slices) {
        NdArray stored = read(slices);
        try {
            return TimeAxis.of(metadata()).instants(stored.numbers(), metadata().missingValues());
        } catch (MuskoxException e) {
            throw new MuskoxException(location() + ": " + e.getMessage(), e);
        }
    }

    /** Assigns values, converted to the array's type. Their shape must be the slices', apart from lengths of 1. */
    public ZarrArray write(NdArray values, Slice... slices) {
        write(metadata(), values, resolve(slices, shape()));
        return this;
    }

    /** Assigns one value to everything under the slices, however much that is. */
    public ZarrArray fill(double value, Slice... slices) {
        Chunks chunks = chunks();
        chunks.fill(
                resolve(slices, shape()),
                NdArray.of(new double[] {value}).as(type()).bytes(chunks.strings()));
        return this;
    }

    /** What is cut off is gone for good, and what is added holds the fill value. It refuses to cut off what another handle has added since. */
    public ZarrArray resize(long... shape) {
        return changing(seen -> {
            long[] old = shape();
            if (shape.length != old.length || LongStream.of(shape).anyMatch(length -> length < 0)) {
                throw new MuskoxException(location() + " has " + Text.count(old.length, "dimension")
                        + ", so it cannot take the shape " + Arrays.toString(shape) + ".");
            }
            if (IntStream.range(0, old.length)
                    .anyMatch(d -> shape[d] < old[d] && (seen.length != old.length || seen[d] < old[d]))) {
                throw new MuskoxException(location() + " has grown from " + Arrays.toString(seen) + " to "
                        + Arrays.toString(old) + " through another handle, and " + Arrays.toString(shape)
                        + " would cut that off. Look at shape(), and resize again if you mean it.");
            }
            Chunks before = chunks();
            current.set(hierarchy.putShape(path, shape));
            before.clearBeyond(shape);
        });
    }

    /** With the metadata as it is now, and other writers kept out. The change gets the shape that this handle had seen. */
    private ZarrArray changing(Consumer<long[]> change) {
        return hierarchy.changing(path, () -> {
            long[] seen = shape();
            current.set(hierarchy.array(path).orElseThrow(() -> hierarchy.notFound(path, "array")));
            change.accept(seen);
            return this;
        });
    }

    /** Grows the first dimension by these values. */
    public ZarrArray append(NdArray values) {
        return append(values, 0);
    }

    /** The shape changes only once the values are stored, so readers never see half an append. Appends from other handles and processes take turns. */
    public ZarrArray append(NdArray values, int dimension) {
        return changing(_ -> {
            long[] shape = shape();
            if (dimension < 0
                    || dimension >= shape.length
                    || values.shape().length != shape.length
                    || IntStream.range(0, shape.length)
                            .anyMatch(d -> d != dimension && values.shape()[d] != shape[d])) {
                throw new MuskoxException("Values of shape " + Arrays.toString(values.shape())
                        + " cannot be appended to " + Arrays.toString(shape) + " along dimension " + dimension + ".");
            }
            Slice[] slices = new Slice[dimension + 1];
            Arrays.fill(slices, Slice.all());
            slices[dimension] = Slice.from(shape[dimension]);
            shape[dimension] += values.shape()[dimension];
            write(metadata(), values, resolve(slices, shape));
            current.set(hierarchy.putShape(path, shape));
        });
    }

    /** Adds these attributes to the stored ones, replacing any with the same names. */
    public ZarrArray putAttributes(Map<String, ?> values) {
        return changing(_ -> {
            hierarchy.putAttributes(path, metadata().version(), values);
            current.set(hierarchy.array(path).orElseThrow());
        });
    }

    /** All that the metadata says, a line each. */
    public String info() {
        ArrayMetadata metadata = metadata();
        double bytes = LongStream.of(shape()).asDoubleStream().reduce(type().size(), (a, b) -> a * b);
        return Stream.of(
                        toString(),
                        "Format: " + hierarchy.store().format(metadata.version()),
                        "Codecs: "
                                + String.join(", ", metadata.layout().codecs().names()),
                        "Fill value: " + metadata.source().path("fill_value"),
                        Text.format("Size in memory: %,.1f MB", bytes / 1e6),
                        "Attributes: " + metadata.attributes())
                .map(Text::printable)
                .collect(Collectors.joining("\n"));
    }

    String summary() {
        ChunkLayout layout = metadata().layout();
        Element element = metadata().element();
        return type()
                + (element.timeUnit().isEmpty()
                        ? ""
                        : "[" + (element.timeScale() == 1 ? "" : element.timeScale()) + element.timeUnit() + "]")
                + " " + Arrays.toString(shape())
                + (dimensions().isEmpty() ? "" : " (" + String.join(", ", dimensions()) + ")") + " in chunks of "
                + Arrays.toString(chunkShape())
                + (layout.shards() == null ? "" : " and shards of " + Arrays.toString(layout.storedShape()));
    }

    ArrayMetadata metadata() {
        return Objects.requireNonNull(current.get());
    }

    private Chunks chunks() {
        return chunksOf.apply(metadata());
    }

    private void write(ArrayMetadata metadata, NdArray values, Indices[] indices) {
        long[] wanted = Stream.of(indices).mapToLong(Indices::count).toArray();
        if (!Arrays.equals(
                LongStream.of(wanted).filter(length -> length != 1).toArray(),
                IntStream.of(values.shape())
                        .asLongStream()
                        .filter(length -> length != 1)
                        .toArray())) {
            throw new MuskoxException("Values of shape " + Arrays.toString(values.shape())
                    + " do not fit slices of shape " + Arrays.toString(wanted) + ".");
        }
        Chunks chunks = chunks();
        chunks.write(indices, values.as(metadata.element().type()).bytes(chunks.strings()));
    }

    private Indices[] resolve(Slice[] slices, long[] shape) {
        if (slices.length > shape.length) {
            throw new MuskoxException(location() + " has " + Text.count(shape.length, "dimension") + ", but got "
                    + Text.count(slices.length, "slice") + ".");
        }
        Indices[] indices = new Indices[shape.length];
        Arrays.setAll(indices, d -> (d < slices.length ? slices[d] : Slice.all()).resolve(shape[d], String.valueOf(d)));
        return indices;
    }

    private int[] readableShape(Indices[] indices, int elementSize) {
        double bytes = Stream.of(indices)
                .mapToDouble(along -> (double) Math.max(1, along.count()))
                .reduce(elementSize, (a, b) -> a * b);
        if (bytes > Sizes.LARGEST) {
            throw new MuskoxException(Text.format(
                    "%s: this read is %,.1f GB, and one read is limited to 2 GB. Read it in slices.",
                    location(), bytes / 1e9));
        }
        return Stream.of(indices).mapToInt(along -> (int) along.count()).toArray();
    }

    private String location() {
        return hierarchy.location(path);
    }

    @Override
    public String toString() {
        return location() + ": " + summary();
    }

    @Override
    protected OpenArray unwrap() {
        return new OpenArray(hierarchy.store(), metadata(), chunks(), slices -> resolve(slices, shape()));
    }
}
