package dev.muskox.arrays;

import dev.muskox.arrays.internal.Selection;
import dev.muskox.arrays.internal.Sizes;
import dev.muskox.arrays.internal.StoredTimes;
import dev.muskox.arrays.internal.chunks.ChunkLayout;
import dev.muskox.arrays.internal.codec.DamagedDataException;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.metadata.Hierarchy;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.store.FolderStore;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.CacheFolder;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Text;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A lazy Zarr array: a read decodes only the chunks that it touches. Safe to share between threads. */
public final class ZarrArray {
    private final Store store;
    private final String path;
    private final ArrayMetadata metadata;
    private final boolean strict;

    ZarrArray(Store store, String path, ArrayMetadata metadata, boolean strict) {
        this.store = store;
        this.path = path;
        this.metadata = metadata;
        this.strict = strict;
    }

    /** Opens a folder that holds one array. */
    public static ZarrArray open(Path folder) {
        Store store = FolderStore.open(folder);
        ArrayMetadata metadata = Hierarchy.unconsolidated(store)
                .array("")
                .orElseThrow(() -> new MuskoxException(
                        folder + " is not a Zarr array: it has no .zarray, and no zarr.json of an array."));
        return new ZarrArray(store, "", metadata, false);
    }

    /** The same array, except that an absent chunk is an error instead of fill values. */
    public ZarrArray strict() {
        return new ZarrArray(store, path, metadata, true);
    }

    public long[] shape() {
        return metadata.shape().clone();
    }

    /** The shape of the blocks that are decoded whole. In a sharded array these are the inner chunks. */
    public int[] chunkShape() {
        return metadata.layout().chunkShape().clone();
    }

    public DataType type() {
        return metadata.element().type();
    }

    /** The names of the dimensions, or an empty list if the store has none. */
    public List<String> dimensions() {
        return metadata.dimensions();
    }

    /** The array's attributes, as JSON's strings, numbers, lists and maps. */
    public Map<String, Object> attributes() {
        return Json.toMap(metadata.attributes());
    }

    /** Reads the stored values. Dimensions after the last slice are read whole. */
    public NdArray read(Slice... slices) {
        long[][] indices = resolve(slices, type().size());
        int[] shape = Stream.of(indices).mapToInt(along -> along.length).toArray();
        byte[] values = new byte[Sizes.bytes(shape, type().size())];
        var selection = new Selection(indices, metadata.layout().chunkShape(), type().size());
        Parallel.forEach(selection.chunkCount(), number -> {
            Selection.Part part = selection.part(number);
            readChunk(part.position())
                    .ifPresentOrElse(chunk -> part.copy(chunk, values), () -> part.fill(metadata.fill(), values));
        });
        return new NdArray(type(), shape, values);
    }

    /** Reads datetime64 values, or numbers with CF units such as "hours since 2023-01-01". A missing time is empty. */
    public List<Optional<Instant>> readTimes(Slice... slices) {
        NdArray stored = read(slices);
        try {
            return StoredTimes.decode(stored, metadata);
        } catch (MuskoxException e) {
            throw new MuskoxException(location() + ": " + e.getMessage(), e);
        }
    }

    /**
     * A text that changes when the metadata or any chunk under the slices is rewritten. It comes from the files' sizes
     * and times, so no chunk is read. Use it in cache keys.
     */
    public String fingerprint(Slice... slices) {
        String stamps =
                keys(slices).map(key -> key + "=" + store.stamp(key).orElse("")).collect(Collectors.joining("\n"));
        return CacheFolder.key(store.identity(), metadata.source().toString(), stamps);
    }

    /** The keys under the slices that are not in the store, and so read as the fill value. */
    public List<String> absentChunks(Slice... slices) {
        return keys(slices).filter(key -> store.stamp(key).isEmpty()).toList();
    }

    private Stream<String> keys(Slice[] slices) {
        var selection = new Selection(resolve(slices, 0), metadata.layout().storedShape(), type().size());
        return IntStream.range(0, selection.chunkCount())
                .mapToObj(number -> Store.join(
                        path, metadata.layout().key(selection.part(number).position())));
    }

    /** Refuses a result that would be too large at this many bytes an element. */
    private long[][] resolve(Slice[] slices, int elementSize) {
        long[] shape = metadata.shape();
        if (slices.length > shape.length) {
            throw new MuskoxException(location() + " has " + Text.count(shape.length, "dimension") + ", but got "
                    + Text.count(slices.length, "slice") + ".");
        }
        IntFunction<Slice> along = d -> d < slices.length ? slices[d] : Slice.all();
        double bytes = elementSize;
        for (int d = 0; d < shape.length; d++) {
            bytes *= (double) Math.max(1, along.apply(d).count(shape[d]));
        }
        if (bytes > Sizes.LARGEST) {
            throw new MuskoxException(Text.format(
                    "%s: this read is %,.1f GB, and one read is limited to 2 GB. Read it in slices.",
                    location(), bytes / 1e9));
        }
        return IntStream.range(0, shape.length)
                .mapToObj(d -> along.apply(d).resolve(shape[d], d))
                .toArray(long[][]::new);
    }

    private Optional<byte[]> readChunk(long[] position) {
        ChunkLayout layout = metadata.layout();
        String key = Store.join(path, layout.key(layout.storedPosition(position)));
        Optional<byte[]> chunk;
        try {
            chunk = layout.read(store, key, position);
        } catch (DamagedDataException e) {
            throw new MuskoxException(
                    store + ": chunk " + key + " is damaged (" + e.getMessage() + "). Copy or download it again.", e);
        }
        if (strict && chunk.isEmpty()) {
            throw new MuskoxException(store + ": chunk " + key + " is missing. Copy or download it again.");
        }
        return chunk;
    }

    private String location() {
        return path.isEmpty() ? store.toString() : store + "/" + path;
    }

    @Override
    public String toString() {
        return location() + ": " + type() + " " + Arrays.toString(shape()) + " in chunks of "
                + Arrays.toString(chunkShape());
    }
}
