package dev.muskox.arrays.internal.codec;

import java.nio.ByteBuffer;

/** Takes a chunk's decoded bytes in order, in pieces that are small enough to stay in the processor's cache. */
public interface PieceSink {
    /** The piece is lent. It lies at {@code at} in the chunk, and all but the last hold whole elements. */
    void accept(ByteBuffer piece, int at);
}
