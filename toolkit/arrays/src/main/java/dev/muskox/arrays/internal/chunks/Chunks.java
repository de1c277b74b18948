package dev.muskox.arrays.internal.chunks;

import dev.muskox.arrays.internal.codec.CodecChain;
import dev.muskox.arrays.internal.codec.Pages;
import dev.muskox.arrays.internal.codec.PieceSink;
import dev.muskox.arrays.internal.layout.ChunkLayout;
import dev.muskox.arrays.internal.layout.Shards;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.store.ByteSource;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.values.Buffers;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.arrays.internal.values.Indices;
import dev.muskox.arrays.internal.values.Selection;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.internal.values.Strings;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Moves the elements of one read or write between memory and an array's chunks, on several threads. */
public final class Chunks {
    private static final long BYTES_IN_FLIGHT =
            Math.min(512 << 20, Runtime.getRuntime().maxMemory() / 3);
    /** Writers of the same key wait for each other, since a write reads the chunk first. */
    private static final Object[] LOCKS = Stream.generate(Object::new).limit(64).toArray();

    /** Takes one chunk's share. The bytes are only lent, and hold only what the part asks for. */
    private interface Reader {
        void accept(Selection.ChunkSlice part, byte @Nullable [] chunk);

        /** A way to take this share piece by piece instead, which spares a pass through main memory. */
        @SuppressWarnings("UnusedVariable")
        default Optional<PieceSink> inPieces(Selection.ChunkSlice part) {
            return Optional.empty();
        }
    }

    private final Store store;
    private final String path;
    private final ArrayMetadata metadata;
    private final ChunkLayout layout;
    private final boolean strict;
    private Consumer<String> onAbsent = _ -> {};
    private byte[] absentValue;
    private final int size;
    private final Strings strings;
    private final Map<String, Optional<byte[]>> shardIndices = new ConcurrentHashMap<>();

    public Chunks(Store store, String path, ArrayMetadata metadata, boolean strict) {
        this.store = store;
        this.path = path;
        this.metadata = metadata;
        this.strict = strict;
        absentValue = metadata.fill();
        layout = metadata.layout();
        size = metadata.element().type().size();
        strings = new Strings(metadata.fillText());
    }

    /** Makes reads give this element where a chunk is absent, and tell its key. */
    public Chunks whenAbsent(byte[] element, Consumer<String> listener) {
        absentValue = element;
        onAbsent = listener;
        return this;
    }

    public Strings strings() {
        return strings;
    }

    public int threads() {
        return threads(layout.codecs().decodedSize());
    }

    /** More, if a read of these indices fetches only a little of each chunk. */
    public int threads(Indices[] indices) {
        var selection = new Selection(indices, layout.chunkShape());
        if (store.connections() == 1
                || layout.shards() != null
                || !layout.codecs().decodesInPart()
                || selection.chunkCount() == 0) {
            return threads();
        }
        Pages wanted = pages(selection.part(0));
        return layout.codecs().readsLittleFor(wanted)
                ? threads(4 * layout.codecs().bytesAround(wanted))
                : threads();
    }

    private int threads(long bytesEach) {
        return Math.max(Runtime.getRuntime().availableProcessors(), (int)
                Math.min(store.connections(), BYTES_IN_FLIGHT / bytesEach));
    }

    private Pages pages(Selection.ChunkSlice part) {
        var wanted = new Pages();
        part.forEachSpan((from, _, length) -> wanted.add(from * size, length * size));
        return wanted;
    }

    public byte[] read(Indices[] indices, int bytes) {
        byte[] result = new byte[bytes];
        forEachChunk(
                indices,
                (part, chunk) -> part.forEachSpan(
                        chunk == null
                                ? (_, to, length) -> repeat(absentValue, result, (int) to * size, length)
                                : (from, to, length) ->
                                        System.arraycopy(chunk, from * size, result, (int) to * size, length * size)));
        return result;
    }

    public void readFloats(Indices[] indices, float[] result) {
        DataType type = metadata.element().type();
        forEachChunk(indices, new Reader() {
            @Override
            public void accept(Selection.ChunkSlice part, byte @Nullable [] chunk) {
                var values = new Values(type, chunk == null ? absentValue : chunk, false);
                part.forEachSpan(
                        chunk == null
                                ? (_, to, length) ->
                                        Arrays.fill(result, (int) to, (int) to + length, (float) values.getDouble(0))
                                : (from, to, length) -> values.toFloats(from, result, (int) to, length));
            }

            @Override
            public Optional<PieceSink> inPieces(Selection.ChunkSlice part) {
                OptionalLong start = part.wholeAt();
                return start.isEmpty()
                        ? Optional.empty()
                        : Optional.of((piece, at) -> new Values(type, piece)
                                .toFloats(0, result, (int) start.getAsLong() + at / size, piece.limit() / size));
            }
        });
    }

    private void forEachChunk(Indices[] indices, Reader reader) {
        var selection = new Selection(indices, layout.chunkShape());
        Parallel.forEachUnlessNested(selection.chunkCount(), Parallel.isNested() ? 1 : threads(indices), number -> {
            Selection.ChunkSlice part = selection.part(number);
            String key = key(layout.storedPosition(part.position()));
            if (!naming(key, () -> readChunk(key, part, reader))) {
                if (strict) {
                    throw new MuskoxException(store + ": chunk " + key + " is missing. Copy or download it again.");
                }
                onAbsent.accept(key);
                reader.accept(part, null);
            }
        });
    }

    private boolean readChunk(String key, Selection.ChunkSlice part, Reader reader) {
        CodecChain codecs = layout.codecs();
        Shards shards = layout.shards();
        if (shards != null || !codecs.decodesInPart()) {
            Optional<byte[]> stored = shards == null
                    ? store.get(key, codecs.mostStoredBytes())
                    : shardIndex(shards, key).flatMap(index -> shards.read(store, key, index, part.position()));
            stored.ifPresent(bytes -> reader.accept(part, codecs.decode(bytes, strings)));
            return stored.isPresent();
        }
        Pages wanted = pages(part);
        boolean little = codecs.readsLittleFor(wanted);
        Optional<ByteSource> opened = store.open(key, codecs.mostStoredBytes(), little);
        if (opened.isPresent()) {
            try (ByteSource source = opened.get()) {
                Runnable decode =
                        () -> reader.inPieces(part).ifPresentOrElse(sink -> codecs.decodePieces(source, sink), () -> {
                            byte[] chunk = Buffers.borrow(codecs.decodedSize());
                            codecs.decodeInto(source, wanted, chunk);
                            reader.accept(part, chunk);
                            Buffers.giveBack(chunk);
                        });
                if (little && store.connections() > 1) {
                    codecs.prefetch(source, wanted);
                    Buffers.rationed(codecs.decodedSize(), decode);
                } else {
                    decode.run();
                }
            }
        }
        return opened.isPresent();
    }

    private Optional<byte[]> shardIndex(Shards shards, String key) {
        return shardIndices.computeIfAbsent(key, _ -> shards.readIndex(store, key));
    }

    /** One chunk as it is stored, without decoding it. */
    public Optional<byte[]> encoded(long[] chunk) {
        String key = key(layout.storedPosition(chunk));
        Shards shards = layout.shards();
        return naming(
                key,
                () -> shards == null
                        ? store.get(key, layout.codecs().mostStoredBytes())
                        : shardIndex(shards, key).flatMap(index -> shards.read(store, key, index, chunk)));
    }

    /** The positions of all chunks, by the key that holds them. */
    public Map<String, List<long[]>> chunksByKey() {
        var all = new Selection(
                LongStream.of(metadata.shape())
                        .mapToObj(length -> Indices.range(0, length))
                        .toArray(Indices[]::new),
                layout.chunkShape());
        return IntStream.range(0, all.chunkCount())
                .mapToObj(number -> all.part(number).position())
                .collect(Collectors.groupingBy(chunk -> key(layout.storedPosition(chunk))));
    }

    /** Fills one key with chunks that are encoded already. */
    public void putEncoded(String key, List<long[]> chunks, Function<long[], byte[]> encoded) {
        Shards shards = layout.shards();
        store.put(
                key,
                shards == null
                        ? encoded.apply(chunks.getFirst())
                        : shards.join(new TreeMap<>(chunks.stream().collect(Collectors.toMap(shards::entry, encoded)))),
                false);
    }

    public void write(Indices[] indices, byte[] values) {
        change(
                indices,
                (part, chunk) -> part.forEachSpan((to, from, length) ->
                        System.arraycopy(values, (int) from * size, chunk, to * size, length * size)),
                false);
    }

    public void fill(Indices[] indices, byte[] element) {
        change(indices, filling(element), false);
    }

    /** After a shrink: deletes the keys that lie wholly beyond the new shape, and refills the rest of those on its edge. */
    public void clearBeyond(long[] shape) {
        long[] old = metadata.shape();
        int[] stored = layout.storedShape();
        for (int d = 0; d < old.length; d++) {
            Indices[] cut = LongStream.of(old)
                    .mapToObj(length -> Indices.range(0, length))
                    .toArray(Indices[]::new);
            long edge = Math.min(old[d], Math.ceilDiv(shape[d], stored[d]) * stored[d]);
            cut[d] = Indices.range(edge, old[d]);
            keys(cut).forEach(store::delete);
            cut[d] = Indices.range(shape[d], edge);
            change(cut, filling(metadata.fill()), true);
        }
    }

    private BiConsumer<Selection.ChunkSlice, byte[]> filling(byte[] element) {
        return (part, chunk) -> part.forEachSpan((to, _, length) -> repeat(element, chunk, to * size, length));
    }

    private void change(Indices[] indices, BiConsumer<Selection.ChunkSlice, byte[]> edit, boolean onlyExisting) {
        store.requireWritable();
        var selection = new Selection(indices, layout.chunkShape());
        List<Map.Entry<String, List<Selection.ChunkSlice>>> byKey =
                List.copyOf(IntStream.range(0, selection.chunkCount())
                        .mapToObj(selection::part)
                        .collect(Collectors.groupingBy(part -> key(layout.storedPosition(part.position()))))
                        .entrySet());
        try (var progress = new Progress("Writing chunks", byKey.size())) {
            Parallel.forEachUnlessNested(byKey.size(), threads(), number -> {
                String key = byKey.get(number).getKey();
                synchronized (LOCKS[Math.floorMod(key.hashCode(), LOCKS.length)]) {
                    if (!onlyExisting || store.stamp(key).isPresent()) {
                        store.put(
                                key,
                                naming(key, () -> changed(key, byKey.get(number).getValue(), edit)),
                                false);
                    }
                }
                progress.advance(1);
            });
        }
    }

    private byte[] changed(
            String key, List<Selection.ChunkSlice> parts, BiConsumer<Selection.ChunkSlice, byte[]> edit) {
        Shards shards = layout.shards();
        if (shards == null) {
            return changed(() -> store.get(key, layout.codecs().mostStoredBytes()), parts.getFirst(), edit);
        }
        Map<Integer, byte[]> inner =
                store.get(key, Sizes.LARGEST).map(shards::split).orElseGet(TreeMap::new);
        for (Selection.ChunkSlice part : parts) {
            int entry = shards.entry(part.position());
            inner.put(entry, changed(() -> Optional.ofNullable(inner.get(entry)), part, edit));
        }
        return shards.join(inner);
    }

    private byte[] changed(
            Supplier<Optional<byte[]>> stored,
            Selection.ChunkSlice part,
            BiConsumer<Selection.ChunkSlice, byte[]> edit) {
        CodecChain codecs = layout.codecs();
        byte[] chunk = (part.coversChunk() ? Optional.<byte[]>empty() : stored.get())
                .map(bytes -> codecs.decode(bytes, strings))
                .orElseGet(() -> {
                    byte[] fresh = new byte[codecs.decodedSize()];
                    repeat(metadata.fill(), fresh, 0, fresh.length / size);
                    return fresh;
                });
        edit.accept(part, chunk);
        return codecs.encode(chunk, strings);
    }

    /** Each key under the indices, with a text that changes when it is rewritten, or empty if it is absent. */
    public Map<String, Optional<String>> stamps(Indices[] indices) {
        List<String> keys = keys(indices);
        Map<String, Optional<String>> stamps = new ConcurrentHashMap<>();
        Parallel.forEachUnlessNested(
                keys.size(),
                store.connections(),
                number -> stamps.put(keys.get(number), store.stamp(keys.get(number))));
        return new TreeMap<>(stamps);
    }

    private List<String> keys(Indices[] indices) {
        var selection = new Selection(indices, layout.storedShape());
        return IntStream.range(0, selection.chunkCount())
                .mapToObj(number -> key(selection.part(number).position()))
                .toList();
    }

    private String key(long[] storedPosition) {
        return Store.join(path, layout.keys().of(storedPosition));
    }

    private <T> T naming(String key, Supplier<T> work) {
        try {
            return work.get();
        } catch (DamagedDataException e) {
            throw new MuskoxException(
                    store + ": chunk " + key + " is damaged (" + e.getMessage() + "). Copy or download it again.", e);
        }
    }

    public static void repeat(byte[] element, byte[] into, int at, int count) {
        int total = count * element.length;
        System.arraycopy(element, 0, into, at, element.length);
        for (int done = element.length; done < total; done += Math.min(done, total - done)) {
            System.arraycopy(into, at, into, at + done, Math.min(done, total - done));
        }
    }
}
