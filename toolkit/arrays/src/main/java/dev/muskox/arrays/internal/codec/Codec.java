package dev.muskox.arrays.internal.codec;

import java.util.OptionalInt;

/** One step between a chunk's stored bytes and its elements. */
public interface Codec {
    /** Undoes the step. It may overwrite its input, and never allocates more than {@code limit} bytes for the result. */
    byte[] decode(byte[] encoded, int limit);

    /** The bytes that encoding adds, or empty if that depends on the data. */
    default OptionalInt overhead() {
        return OptionalInt.empty();
    }
}
