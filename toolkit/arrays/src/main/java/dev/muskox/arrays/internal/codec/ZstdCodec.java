package dev.muskox.arrays.internal.codec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import java.util.Arrays;

/** Zstandard frames, RFC 8878. */
final class ZstdCodec implements Codec {
    @Override
    public byte[] decode(byte[] encoded, int limit) {
        byte[] decoded = new byte[limit];
        int length = decompress(encoded, 0, encoded.length, decoded, 0, limit);
        return length == limit ? decoded : Arrays.copyOf(decoded, length);
    }

    /** Returns the number of bytes written. */
    static int decompress(byte[] source, int from, int length, byte[] target, int to, int room) {
        try {
            return (int) Zstd.decompressByteArray(target, to, room, source, from, length);
        } catch (ZstdException e) {
            throw new DamagedDataException("zstd: " + e.getMessage(), e);
        }
    }
}
