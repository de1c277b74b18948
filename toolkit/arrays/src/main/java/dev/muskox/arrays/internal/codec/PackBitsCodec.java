package dev.muskox.arrays.internal.codec;

import dev.muskox.arrays.internal.values.DamagedDataException;
import java.util.OptionalLong;

/** numcodecs' {@code packbits}: the number of unused bits, then eight booleans to a byte, the first one highest. */
final class PackBitsCodec implements Codec {
    @Override
    public byte[] encode(byte[] decoded) {
        byte[] packed = new byte[1 + Math.ceilDiv(decoded.length, 8)];
        packed[0] = (byte) Math.floorMod(-decoded.length, 8);
        for (int i = 0; i < decoded.length; i++) {
            packed[1 + i / 8] |= (byte) (decoded[i] == 0 ? 0 : 0x80 >> (i % 8));
        }
        return packed;
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        long count = encoded.length == 0 ? -1 : 8L * (encoded.length - 1) - (encoded[0] & 0xff);
        DamagedDataException.unless(count >= 0 && count <= limit, "its number of bits is invalid");
        byte[] decoded = new byte[(int) count];
        for (int i = 0; i < decoded.length; i++) {
            decoded[i] = (byte) (encoded[1 + i / 8] >> (7 - i % 8) & 1);
        }
        return decoded;
    }

    @Override
    public OptionalLong encodedSize(long decodedSize) {
        return OptionalLong.of(1 + Math.ceilDiv(decodedSize, 8));
    }
}
