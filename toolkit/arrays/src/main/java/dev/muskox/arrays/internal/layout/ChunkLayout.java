package dev.muskox.arrays.internal.layout;

import dev.muskox.arrays.internal.codec.CodecChain;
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

    private int chunksPerKey(int dimension) {
        return shards == null ? 1 : shards.chunksAlong(dimension);
    }
}
