package dev.muskox.arrays.internal.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.zip.CRC32C;

/** Zarr 3's {@code crc32c} codec: the bytes, then their checksum, little-endian. */
final class Crc32cCodec implements Codec {
    @Override
    public byte[] decode(byte[] encoded, int limit) {
        int length = encoded.length - Integer.BYTES;
        DamagedDataException.unless(length >= 0, "it is too short for its checksum");
        var checksum = new CRC32C();
        checksum.update(encoded, 0, length);
        int stored = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
        DamagedDataException.unless(stored == (int) checksum.getValue(), "its checksum does not match");
        return Arrays.copyOf(encoded, length);
    }

    @Override
    public OptionalInt overhead() {
        return OptionalInt.of(Integer.BYTES);
    }
}
