package dev.muskox.internal.kernel;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.plot.internal.page.Html;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** A bar in the cell's output that updates in place, and is emptied at the end. */
final class CellProgress implements Progress.Display {
    private static final Set<CellProgress> SHOWN = ConcurrentHashMap.newKeySet();
    private static final AtomicInteger FAILED_CELLS = new AtomicInteger();

    private final Output output;
    private final String id = UUID.randomUUID().toString();
    private final int failedBefore = FAILED_CELLS.get();

    /** Puts formats into the running cell, or replaces those that were shown under this id. */
    interface Output {
        void send(Map<String, String> formats, String id, boolean isNew);
    }

    CellProgress(Output output) {
        this.output = output;
    }

    /** An interrupted cell ends before its work has noticed, and after that its output cannot be changed. */
    static void clearAll() {
        synchronized (SHOWN) {
            FAILED_CELLS.incrementAndGet();
            SHOWN.forEach(CellProgress::clear);
        }
    }

    @Override
    public void show(String text, double share) {
        Map<String, String> data = Map.of(
                Displays.TEXT,
                text,
                Displays.HTML,
                Text.format(
                        "<progress value=\"%.3f\" style=\"width: 16em\"></progress> %s",
                        share, text.lines().map(Html::escape).collect(Collectors.joining("<br>"))));
        synchronized (SHOWN) {
            if (failedBefore == FAILED_CELLS.get()) {
                send(data, SHOWN.add(this));
            }
        }
    }

    @Override
    public void clear() {
        synchronized (SHOWN) {
            if (SHOWN.remove(this)) {
                send(Map.of(Displays.TEXT, ""), false);
            }
        }
    }

    private void send(Map<String, String> data, boolean isNew) {
        // An interrupted thread's message is lost, so another thread sends it. join() waits in spite of an interrupt.
        CompletableFuture.runAsync(
                        () -> output.send(data, id, isNew),
                        task -> Thread.ofPlatform().daemon().start(task))
                .join();
    }
}
