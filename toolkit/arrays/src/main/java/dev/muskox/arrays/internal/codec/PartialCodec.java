package dev.muskox.arrays.internal.codec;

import dev.muskox.arrays.internal.store.ByteSource;

/** A codec that can decode straight from a store into a borrowed buffer, and skip what is not wanted. */
interface PartialCodec extends Codec {
    /** Leaves at least the wanted pages of the {@code size} decoded bytes in place. */
    void decodeInto(ByteSource source, Pages wanted, byte[] target, int size);

    /** Decodes all the {@code size} bytes. */
    void decodePieces(ByteSource source, int size, PieceSink sink);
}
