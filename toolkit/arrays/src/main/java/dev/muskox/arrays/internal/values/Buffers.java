package dev.muskox.arrays.internal.values;

import dev.muskox.core.internal.work.Cancellation;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.Semaphore;

/** Lends out large byte arrays again and again, since making and clearing one for each chunk costs more than decoding it. */
public final class Buffers {
    private static final int SMALLEST_KEPT = 1 << 14;
    private static final int MOST_KEPT = 4 * Runtime.getRuntime().availableProcessors();
    private static final Deque<SoftReference<byte[]>> FREE = new ArrayDeque<>();

    private static final int RATION_MEGABYTES = Math.clamp(Runtime.getRuntime().maxMemory() >> 24, 1, 1024);
    private static final Semaphore RATION = new Semaphore(RATION_MEGABYTES, true);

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

    /** Runs work that needs a buffer of this size, once few enough others do. Many threads can then wait on a network at once. */
    public static void rationed(int size, Runnable work) {
        int megabytes = Math.clamp(size >> 20, 1, RATION_MEGABYTES);
        try {
            RATION.acquire(megabytes);
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
        try {
            work.run();
        } finally {
            RATION.release(megabytes);
        }
    }
}
