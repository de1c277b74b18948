package dev.muskox.arrays.internal.layout;

import dev.muskox.arrays.internal.codec.CodecChain;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.internal.values.Strings;
import dev.muskox.core.MuskoxException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Inner chunks behind an index of offsets and lengths, as the {@code sharding_indexed} codec of Zarr 3 lays them out. */
public final class Shards {
    private static final long ABSENT = -1;
    private static final int ENTRY_BYTES = 16;

    private record Extent(long offset, int length) {}

    private final int[] counts;
    private final CodecChain indexCodecs;
    private final int indexSize;
    private final boolean indexAtEnd;
    private final int mostChunkBytes;

    public Shards(int[] counts, CodecChain indexCodecs, boolean indexAtEnd, int mostChunkBytes) {
        this.counts = counts;
        this.indexCodecs = indexCodecs;
        this.indexSize = indexCodecs
                .encodedSize()
                .orElseThrow(() -> new MuskoxException("a shard's index cannot be compressed"));
        this.indexAtEnd = indexAtEnd;
        this.mostChunkBytes = mostChunkBytes;
    }

    int chunksAlong(int dimension) {
        return counts[dimension];
    }

    /** A chunk's place in its shard's index. */
    public int entry(long[] chunk) {
        int entry = 0;
        for (int d = 0; d < counts.length; d++) {
            entry = entry * counts[d] + (int) (chunk[d] % counts[d]);
        }
        return entry;
    }

    public Optional<byte[]> readIndex(Store store, String key) {
        return store.get(key, indexAtEnd ? -indexSize : 0, indexSize).map(this::decodeIndex);
    }

    public Optional<byte[]> read(Store store, String key, byte[] index, long[] chunk) {
        return extent(index, entry(chunk)).map(extent -> {
            byte[] bytes = store.get(key, extent.offset(), extent.length()).orElse(new byte[0]);
            DamagedDataException.unless(bytes.length == extent.length(), "its index points past its end");
            return bytes;
        });
    }

    /** The encoded chunks of a whole shard, by entry. */
    public Map<Integer, byte[]> split(byte[] shard) {
        DamagedDataException.unless(shard.length >= indexSize, "it is shorter than its index");
        int start = indexAtEnd ? shard.length - indexSize : 0;
        byte[] index = decodeIndex(Arrays.copyOfRange(shard, start, start + indexSize));
        Map<Integer, byte[]> chunks = new TreeMap<>();
        IntStream.range(0, index.length / ENTRY_BYTES)
                .forEach(entry -> extent(index, entry).ifPresent(extent -> {
                    DamagedDataException.unless(
                            extent.offset() <= shard.length - extent.length(), "its index points past its end");
                    chunks.put(
                            entry,
                            Arrays.copyOfRange(shard, (int) extent.offset(), (int) extent.offset() + extent.length()));
                }));
        return chunks;
    }

    public byte[] join(Map<Integer, byte[]> chunks) {
        long total = indexSize
                + chunks.values().stream().mapToLong(chunk -> chunk.length).sum();
        if (total > Sizes.LARGEST) {
            throw new MuskoxException("A shard is past the limit of 2 GB for writing. Choose smaller shards.");
        }
        byte[] shard = new byte[(int) total];
        byte[] index = new byte[indexCodecs.decodedSize()];
        Arrays.fill(index, (byte) ABSENT);
        ByteBuffer out = ByteBuffer.wrap(shard).position(indexAtEnd ? 0 : indexSize);
        chunks.forEach((entry, chunk) -> {
            entries(index)
                    .putLong(ENTRY_BYTES * entry, out.position())
                    .putLong(ENTRY_BYTES * entry + Long.BYTES, chunk.length);
            out.put(chunk);
        });
        out.put(indexAtEnd ? out.position() : 0, indexCodecs.encode(index, new Strings("")));
        return shard;
    }

    private byte[] decodeIndex(byte[] encoded) {
        return indexCodecs.decode(encoded, new Strings(""));
    }

    private Optional<Extent> extent(byte[] index, int entry) {
        long offset = entries(index).getLong(ENTRY_BYTES * entry);
        long length = entries(index).getLong(ENTRY_BYTES * entry + Long.BYTES);
        if (offset == ABSENT && length == ABSENT) {
            return Optional.empty();
        }
        DamagedDataException.unless(offset >= 0 && length > 0 && length <= mostChunkBytes, "its index is invalid");
        return Optional.of(new Extent(offset, (int) length));
    }

    private static ByteBuffer entries(byte[] index) {
        return ByteBuffer.wrap(index).order(ByteOrder.LITTLE_ENDIAN);
    }
}
