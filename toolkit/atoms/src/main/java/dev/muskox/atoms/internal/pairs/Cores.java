package dev.muskox.atoms.internal.pairs;

import dev.muskox.core.internal.work.Parallel;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** Shares short work among the cores. A step may last microseconds, so it uses threads that exist already. */
public final class Cores {
    private Cores() {}

    public static <T> void forEach(List<T> items, boolean worthSharing, Consumer<T> work) {
        if (!worthSharing || items.size() < 2 || Parallel.isNested()) {
            items.forEach(work);
            return;
        }
        // The pool would wrap an error in a copy of itself.
        var failure = new AtomicReference<RuntimeException>();
        items.parallelStream().forEach(item -> {
            try {
                work.accept(item);
            } catch (RuntimeException e) {
                failure.compareAndSet(null, e);
            }
        });
        if (failure.get() != null) {
            throw Objects.requireNonNull(failure.get());
        }
    }
}
