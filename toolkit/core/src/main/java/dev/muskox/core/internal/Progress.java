package dev.muskox.core.internal;

import java.util.function.Supplier;

/** Counts the steps of long work. Work that ends within a second shows nothing. Safe to share between threads. */
public final class Progress implements AutoCloseable {
    /** Where one piece of work shows its progress. */
    public interface Display {
        /** {@code share} is what is done, from 0 to 1. */
        void show(String line, double share);

        void clear();
    }

    private static final long QUIET_NANOS = 1_000_000_000L;
    private static final long REDRAW_NANOS = 200_000_000L;
    private static volatile Supplier<Display> displays = ConsoleProgress::new;

    private final String label;
    private final long total;
    private final Display display = displays.get();
    private final long started = System.nanoTime();
    private long nextDraw = started + QUIET_NANOS;
    private long done;
    private boolean closed;

    public Progress(String label, long total) {
        this.label = label;
        this.total = total;
    }

    public static void showOn(Supplier<Display> factory) {
        displays = factory;
    }

    public synchronized void advance(long steps) {
        done += steps;
        long now = System.nanoTime();
        if (!closed && now - nextDraw >= 0 && done > 0 && done < total) {
            nextDraw = now + REDRAW_NANOS;
            long secondsLeft = Math.round((now - started) / 1e9 * (total - done) / done);
            display.show(
                    Text.format("%s: %,d of %,d, about %d s left", label, done, total, secondsLeft),
                    (double) done / (double) total);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        display.clear();
    }
}
