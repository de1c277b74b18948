package dev.muskox.core.internal.work;

import dev.muskox.core.internal.text.Text;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Counts the steps of long work. Work that ends within a second shows nothing. Safe to share between threads. */
public final class Progress implements AutoCloseable {
    /** Where one piece of work shows its progress. */
    public interface Display {
        /** Any lines after the first are details. {@code share} is what is done, from 0 to 1. */
        void show(String text, double share);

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
    // Work within a task is part of that task's progress.
    private boolean closed = Parallel.isNested();

    public Progress(String label, long total) {
        this.label = label;
        this.total = total;
    }

    public static void showOn(Supplier<Display> factory) {
        displays = factory;
    }

    public synchronized void advance(long steps) {
        if (done + steps > 0) {
            reach(done + steps, List.of());
        }
    }

    /** Sets the count, and shows these lines below it. */
    public synchronized void reach(long count, List<String> details) {
        done = count;
        long now = System.nanoTime();
        if (!closed && now - nextDraw >= 0 && done < total) {
            nextDraw = now + REDRAW_NANOS;
            String left =
                    done == 0 ? "" : ", about " + Math.round((now - started) / 1e9 * (total - done) / done) + " s left";
            display.show(
                    Text.format("%s: %,d of %,d%s", label, done, total, left)
                            + details.stream().map(line -> "\n" + line).collect(Collectors.joining()),
                    (double) done / (double) total);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        display.clear();
    }
}
