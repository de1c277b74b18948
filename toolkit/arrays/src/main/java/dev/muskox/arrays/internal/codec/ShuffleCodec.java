package dev.muskox.arrays.internal.codec;

import java.util.OptionalLong;

/** numcodecs' {@code shuffle}: the first byte of every element, then the second, and so on. */
record ShuffleCodec(int elementSize) implements Codec {
    @Override
    public byte[] encode(byte[] decoded) {
        return Shuffles.bytes(decoded, 0, decoded.length, elementSize);
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        byte[] decoded = new byte[encoded.length];
        Shuffles.undoBytes(encoded, encoded.length, elementSize, 0, encoded.length, decoded, 0);
        return decoded;
    }

    @Override
    public OptionalLong encodedSize(long decodedSize) {
        return OptionalLong.of(decodedSize);
    }
}
