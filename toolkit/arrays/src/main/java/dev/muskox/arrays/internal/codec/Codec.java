package dev.muskox.arrays.internal.codec;

import java.util.OptionalLong;

/** One step between a chunk's elements and its stored bytes. Either direction may overwrite its input. */
public interface Codec {
    byte[] encode(byte[] decoded);

    /** Never allocates more than {@code limit} bytes for the result. */
    byte[] decode(byte[] encoded, int limit);

    /** The size after encoding, or empty if that depends on the data. */
    default OptionalLong encodedSize(long decodedSize) {
        return OptionalLong.empty();
    }
}
