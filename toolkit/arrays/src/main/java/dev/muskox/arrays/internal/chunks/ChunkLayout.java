package dev.muskox.arrays.internal.chunks;

import dev.muskox.arrays.internal.codec.CodecChain;
import dev.muskox.arrays.internal.store.Store;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where an array's chunks lie in the store, one to a key or many to a shard, and how they are encoded. */
@SuppressWarnings("ArrayRecordComponent")
public record ChunkLayout(
        int[] chunkShape,
        ChunkKeys keys,
        CodecChain codecs,
        @Nullable Shards shards) {
    /** The shape of what one key holds. */
    public int[] storedShape() {
        return IntStream.range(0, chunkShape.length)
                .map(d -> chunkShape[d] * chunksPerKey(d))
                .toArray();
    }

    /** The position, among the keys, of the one that holds a chunk. */
    public long[] storedPosition(long[] chunk) {
        return IntStream.range(0, chunk.length)
                .mapToLong(d -> chunk[d] / chunksPerKey(d))
                .toArray();
    }

    public String key(long[] storedPosition) {
        return keys.of(storedPosition);
    }

    /** A chunk's elements, little-endian and in C order, or empty if it was never written. */
    public Optional<byte[]> read(Store store, String key, long[] chunk) {
        return (shards == null ? store.get(key) : shards.read(store, key, chunk)).map(codecs::decode);
    }

    private int chunksPerKey(int dimension) {
        return shards == null ? 1 : shards.chunksAlong(dimension);
    }
}
