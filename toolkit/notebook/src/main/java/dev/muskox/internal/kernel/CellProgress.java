package dev.muskox.internal.kernel;

import dev.muskox.core.internal.Progress;
import dev.muskox.core.internal.Text;
import dev.muskox.plot.internal.Html;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;

/** A bar in the cell's output that updates in place, and is emptied at the end. */
final class CellProgress implements Progress.Display {
    private static final Set<CellProgress> SHOWN = ConcurrentHashMap.newKeySet();
    private static final AtomicInteger FAILED_CELLS = new AtomicInteger();

    private final BaseKernel kernel;
    private final String id = UUID.randomUUID().toString();
    private final int failedBefore = FAILED_CELLS.get();

    CellProgress(BaseKernel kernel) {
        this.kernel = kernel;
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
        var data = new DisplayData(text);
        data.putData(
                "text/html",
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
                send(new DisplayData(""), false);
            }
        }
    }

    private void send(DisplayData data, boolean isNew) {
        // setDisplayId returns another type in the kernel that runs than in the library that we compile against.
        data.putTransientData("display_id", id);
        // An interrupted thread's message is lost, so another thread sends it. join() waits in spite of an interrupt.
        CompletableFuture.runAsync(
                        isNew
                                ? () -> kernel.display(data)
                                : () -> kernel.getIO().display.updateDisplay(data),
                        task -> Thread.ofPlatform().daemon().start(task))
                .join();
    }
}
