package dev.muskox.arrays.internal.codec;

import dev.muskox.arrays.internal.values.DamagedDataException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** numcodecs' {@code lz4}: the decoded size as a little-endian int32, then one LZ4 block. */
final class Lz4Codec implements Codec {
    @Override
    public byte[] encode(byte[] decoded) {
        byte[] block = BloscStreams.compress("lz4", 5, decoded);
        byte[] encoded = new byte[Integer.BYTES + block.length];
        ByteBuffer.wrap(encoded)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(decoded.length)
                .put(block);
        return encoded;
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        int size = encoded.length < Integer.BYTES
                ? -1
                : ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN).getInt();
        DamagedDataException.unless(size >= 0 && size <= limit, "its lz4 header is invalid");
        byte[] decoded = new byte[size];
        byte[] block = Arrays.copyOfRange(encoded, Integer.BYTES, encoded.length);
        BloscStreams.decompress(BloscStreams.format("lz4"), block, block.length, decoded, 0, size);
        return decoded;
    }
}
