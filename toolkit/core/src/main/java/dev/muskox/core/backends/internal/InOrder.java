package dev.muskox.core.backends.internal;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.work.Cancellation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Keeps a back end busy, and hands over its results in the order of the tasks. Few wait at once, so memory stays flat. */
public final class InOrder {
    private static final int TICK_MILLIS = 100;

    private InOrder() {}

    public static <T, R> void run(Backend backend, Backend.Work<T, R> work, List<T> tasks, BiConsumer<T, R> results) {
        run(backend, work, tasks.iterator(), results, () -> {});
    }

    /** {@code tick} is called often, also while no result comes. All but the work happens on the caller's thread. */
    public static <T, R> void run(
            Backend backend, Backend.Work<T, R> work, Iterator<T> tasks, BiConsumer<T, R> results, Runnable tick) {
        if (!tasks.hasNext()) {
            return;
        }
        try (Backend.Session<T, R> session = backend.start(work)) {
            Deque<Map.Entry<T, Future<R>>> waiting = new ArrayDeque<>();
            while (tasks.hasNext() || !waiting.isEmpty()) {
                Cancellation.check();
                while (tasks.hasNext() && waiting.size() < 2 * Math.max(1, session.workers())) {
                    T task = tasks.next();
                    waiting.add(Map.entry(task, session.submit(task)));
                }
                await(waiting.getFirst().getValue())
                        .ifPresent(
                                result -> results.accept(waiting.removeFirst().getKey(), result));
                tick.run();
            }
        }
    }

    /** Waits for a result, and throws what its task threw. */
    public static <R> R join(Future<R> result) {
        return Stream.generate(() -> await(result))
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow();
    }

    private static <R> Optional<R> await(Future<R> result) {
        try {
            return Optional.of(result.get(TICK_MILLIS, TimeUnit.MILLISECONDS));
        } catch (TimeoutException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        } catch (ExecutionException e) {
            switch (e.getCause()) {
                case RuntimeException failure -> throw failure;
                case Error error -> throw error;
                case null, default -> throw new MuskoxException("A task failed: " + e.getMessage(), e);
            }
        }
    }
}
