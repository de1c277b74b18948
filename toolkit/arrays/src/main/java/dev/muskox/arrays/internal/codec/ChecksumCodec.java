package dev.muskox.arrays.internal.codec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.values.DamagedDataException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/** The bytes with a little-endian 32-bit checksum before or after them. */
record ChecksumCodec(ToLongFunction<byte[]> checksum, boolean atStart) implements Codec {
    static ChecksumCodec of(String name, JsonNode settings) {
        boolean atStart = settings.path("location")
                .asText(name.matches("crc32|adler32") ? "start" : "end")
                .equals("start");
        return new ChecksumCodec(
                switch (name) {
                    case "crc32c" -> bytes -> value(new CRC32C(), bytes);
                    case "crc32" -> bytes -> value(new CRC32(), bytes);
                    case "adler32" -> bytes -> value(new Adler32(), bytes);
                    default -> ChecksumCodec::fletcher32;
                },
                atStart);
    }

    private static long value(Checksum checksum, byte[] bytes) {
        checksum.update(bytes);
        return checksum.getValue();
    }

    /** As HDF5 has it: over big-endian 16-bit words, with sums from 1 to 65535 once they are not zero. */
    private static long fletcher32(byte[] bytes) {
        long sum = 0;
        long sumOfSums = 0;
        for (int i = 0; i < bytes.length; i += 2) {
            sum += (bytes[i] & 0xff) << 8 | (i + 1 < bytes.length ? bytes[i + 1] & 0xff : 0);
            sum = (sum & 0xffff) + (sum >> 16);
            sumOfSums += sum;
            sumOfSums = (sumOfSums & 0xffff) + (sumOfSums >> 16);
        }
        return sumOfSums << 16 | sum;
    }

    @Override
    public byte[] encode(byte[] decoded) {
        byte[] encoded = new byte[decoded.length + Integer.BYTES];
        ByteBuffer.wrap(encoded)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(atStart ? Integer.BYTES : 0, decoded)
                .putInt(atStart ? 0 : decoded.length, (int) checksum.applyAsLong(decoded));
        return encoded;
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        int length = encoded.length - Integer.BYTES;
        DamagedDataException.unless(length >= 0, "it is too short for its checksum");
        byte[] decoded = Arrays.copyOfRange(encoded, atStart ? Integer.BYTES : 0, atStart ? encoded.length : length);
        int stored = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN).getInt(atStart ? 0 : length);
        DamagedDataException.unless(stored == (int) checksum.applyAsLong(decoded), "its checksum does not match");
        return decoded;
    }

    @Override
    public OptionalLong encodedSize(long decodedSize) {
        return OptionalLong.of(decodedSize + Integer.BYTES);
    }
}
