package dev.muskox.arrays.internal.store;

/** The bytes under one key, open for reading in pieces. */
public interface Source extends AutoCloseable {
    long size();

    /** The caller keeps within {@link #size()}. */
    void read(long offset, byte[] into, int at, int length);

    @Override
    default void close() {}

    static Source of(byte[] bytes) {
        return new Source() {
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
