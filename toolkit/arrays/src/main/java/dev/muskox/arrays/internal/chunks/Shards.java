package dev.muskox.arrays.internal.chunks;

import dev.muskox.arrays.internal.Sizes;
import dev.muskox.arrays.internal.codec.CodecChain;
import dev.muskox.arrays.internal.codec.DamagedDataException;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** Finds an inner chunk through its shard's index, as the {@code sharding_indexed} codec of Zarr 3 lays it out. */
public final class Shards {
    private static final long ABSENT = -1;

    private final int[] counts;
    private final CodecChain indexCodecs;
    private final int indexSize;
    private final boolean indexAtEnd;

    public Shards(int[] counts, CodecChain indexCodecs, boolean indexAtEnd) {
        this.counts = counts;
        this.indexCodecs = indexCodecs;
        this.indexSize = indexCodecs
                .encodedSize()
                .orElseThrow(() -> new MuskoxException("a shard's index cannot be compressed"));
        this.indexAtEnd = indexAtEnd;
    }

    int chunksAlong(int dimension) {
        return counts[dimension];
    }

    Optional<byte[]> read(Store store, String key, long[] chunk) {
        return store.get(key, indexAtEnd ? -indexSize : 0, indexSize).flatMap(encodedIndex -> {
            ByteBuffer index = ByteBuffer.wrap(indexCodecs.decode(encodedIndex)).order(ByteOrder.LITTLE_ENDIAN);
            int entry = 0;
            for (int d = 0; d < counts.length; d++) {
                entry = entry * counts[d] + (int) (chunk[d] % counts[d]);
            }
            long offset = index.getLong(16 * entry);
            long length = index.getLong(16 * entry + 8);
            if (offset == ABSENT && length == ABSENT) {
                return Optional.empty();
            }
            DamagedDataException.unless(offset >= 0 && length >= 0 && length <= Sizes.LARGEST, "its index is invalid");
            byte[] bytes = store.get(key, offset, (int) length).orElse(new byte[0]);
            DamagedDataException.unless(bytes.length == length, "its index points past its end");
            return Optional.of(bytes);
        });
    }
}
