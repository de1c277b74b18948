package dev.muskox.arrays.internal.codec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.muskox.arrays.internal.Buffers;
import dev.muskox.arrays.internal.store.Source;
import java.util.Arrays;

/** Zstandard frames, RFC 8878. */
record ZstdCodec(int level, boolean checksum) implements PartialCodec {
    /** A limit above this is a bound and not a size, so the result grows as it is decoded. */
    private static final int LARGEST_UNSEEN = 64 << 20;

    @Override
    public byte[] encode(byte[] decoded) {
        try (var context = new ZstdCompressCtx()) {
            return context.setLevel(level).setChecksum(checksum).compress(decoded);
        }
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        if (limit > LARGEST_UNSEEN) {
            return new StreamCodec("zstd", out -> out, ZstdInputStreamNoFinalizer::new).decode(encoded, limit);
        }
        byte[] decoded = new byte[limit];
        int length = decompress(encoded, encoded.length, decoded, 0, limit);
        return length == limit ? decoded : Arrays.copyOf(decoded, length);
    }

    /** A frame cannot be entered in the middle, so this saves only the buffers. */
    @Override
    public void decodeInto(Source source, Pages wanted, byte[] target, int size) {
        int stored = (int) source.size();
        byte[] encoded = Buffers.borrow(Math.max(stored, size));
        try {
            source.read(0, encoded, 0, stored);
            CodecChain.requireSize(decompress(encoded, stored, target, 0, size), size);
        } finally {
            Buffers.giveBack(encoded);
        }
    }

    /** Returns the number of bytes written. */
    static int decompress(byte[] source, int length, byte[] target, int to, int room) {
        try {
            return (int) Zstd.decompressByteArray(target, to, room, source, 0, length);
        } catch (ZstdException e) {
            throw new DamagedDataException("zstd: " + e.getMessage(), e);
        }
    }
}
