package dev.muskox.arrays.internal;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** Lends out large byte arrays again and again, since making and clearing one for each chunk costs more than decoding it. */
public final class Buffers {
    private static final int SMALLEST_KEPT = 1 << 14;
    private static final int MOST_KEPT = 4 * Runtime.getRuntime().availableProcessors();
    private static final Deque<SoftReference<byte[]>> FREE = new ArrayDeque<>();

    private Buffers() {}

    /** At least this long, and not cleared. */
    public static byte[] borrow(int size) {
        if (size >= SMALLEST_KEPT) {
            synchronized (FREE) {
                for (Iterator<SoftReference<byte[]>> free = FREE.iterator(); free.hasNext(); ) {
                    byte[] buffer = free.next().get();
                    if (buffer != null && buffer.length >= size && buffer.length / 2 <= size) {
                        free.remove();
                        return buffer;
                    }
                }
            }
        }
        return new byte[size];
    }

    public static void giveBack(byte[] buffer) {
        if (buffer.length >= SMALLEST_KEPT) {
            synchronized (FREE) {
                FREE.addFirst(new SoftReference<>(buffer));
                if (FREE.size() > MOST_KEPT) {
                    FREE.removeLast();
                }
            }
        }
    }
}
