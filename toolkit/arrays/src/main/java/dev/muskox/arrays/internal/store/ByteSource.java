package dev.muskox.arrays.internal.store;

import java.nio.ByteBuffer;

/** The bytes under one key, open for reading in pieces. */
public interface ByteSource extends AutoCloseable {
    long size();

    /** The caller keeps within {@link #size()}. */
    void read(long offset, byte[] into, int at, int length);

    /** Fills the rest of the buffer. */
    default void read(long offset, ByteBuffer into) {
        byte[] bytes = new byte[into.remaining()];
        read(offset, bytes, 0, bytes.length);
        into.put(bytes);
    }

    /** Says that these bytes will be read, so that any waiting happens now. */
    default void prefetch(long from, long to) {}

    @Override
    default void close() {}

    static ByteSource of(byte[] bytes) {
        return new ByteSource() {
            @Override
            public long size() {
                return bytes.length;
            }

            @Override
            public void read(long offset, byte[] into, int at, int length) {
                System.arraycopy(bytes, (int) offset, into, at, length);
            }
        };
    }
}
