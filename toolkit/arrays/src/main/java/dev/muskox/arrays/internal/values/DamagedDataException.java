package dev.muskox.arrays.internal.values;

/** Encoded bytes that cannot be what their codec wrote. The array adds the chunk's name. */
public final class DamagedDataException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public DamagedDataException(String reason) {
        super(reason);
    }

    public DamagedDataException(String reason, Throwable cause) {
        super(reason, cause);
    }

    public static void unless(boolean sound, String reason) {
        if (!sound) {
            throw new DamagedDataException(reason);
        }
    }
}
