package dev.muskox.core.internal.work;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs numbered tasks on every core, and stops them all on a failure or an interrupt. */
public final class Parallel {
    private static final ScopedValue<Boolean> IN_WORKER = ScopedValue.newInstance();

    private Parallel() {}

    /** The results come back in task order. */
    public static <T> List<T> map(int count, IntFunction<T> task) {
        Map<Integer, T> results = new ConcurrentHashMap<>();
        forEach(count, index -> results.put(index, task.apply(index)));
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }

    /** Like {@link #map}, but warnings and the fault are those that one thread would give, whichever task is quicker. */
    public static <T> List<T> mapAsIfInOrder(int count, IntFunction<T> task) {
        List<List<String>> said =
                Stream.<List<String>>generate(ArrayList::new).limit(count).toList();
        Map<Integer, T> results = new ConcurrentHashMap<>();
        var faults = new ConcurrentSkipListMap<Integer, MuskoxException>();
        forEach(count, index -> {
            try {
                if (faults.floorKey(index) == null) {
                    results.put(index, Warnings.heldIn(said.get(index), () -> task.apply(index)));
                }
            } catch (MuskoxException e) {
                Cancellation.check();
                faults.put(index, e);
            }
        });
        said.stream()
                .limit(faults.isEmpty() ? count : faults.firstKey() + 1L)
                .flatMap(List::stream)
                .forEach(Warnings::warn);
        if (!faults.isEmpty()) {
            throw faults.firstEntry().getValue();
        }
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }

    /** A call from inside a task runs in that task's thread, since the cores are already busy. */
    public static void forEach(int count, IntConsumer task) {
        forEachUnlessNested(count, Runtime.getRuntime().availableProcessors(), task);
    }

    /** On this many threads, or on the caller's if that is a task already. */
    public static void forEachUnlessNested(int count, int mostThreads, IntConsumer task) {
        forEach(count, isNested() ? 1 : mostThreads, task);
    }

    /** Runs work as one task among others, so that it starts no threads of its own. */
    public static <T> T asTask(Supplier<T> work) {
        return ScopedValue.where(IN_WORKER, true).call(work::get);
    }

    public static boolean isNested() {
        return IN_WORKER.isBound();
    }

    /** For tasks that mostly wait, such as downloads, where the number of cores is no guide. */
    public static void forEach(int count, int mostThreads, IntConsumer task) {
        int threads = Math.min(count, mostThreads);
        if (threads <= 1) {
            for (int index = 0; index < count; index++) {
                Cancellation.check();
                task.accept(index);
            }
            return;
        }
        Cancellation.check();
        var next = new AtomicInteger();
        var failure = new AtomicReference<Throwable>();
        List<Thread> workers = new ArrayList<>();
        Runnable work = () -> {
            try {
                for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                    Cancellation.check();
                    task.accept(index);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                next.set(count);
                workers.forEach(Thread::interrupt);
            }
        };
        // Fresh threads inherit the caller's context class loader, which ServiceLoader needs in a notebook.
        for (int i = 0; i < threads; i++) {
            workers.add(Thread.ofPlatform()
                    .daemon()
                    .name("muskox-worker-" + i)
                    .unstarted(() -> ScopedValue.where(IN_WORKER, true).run(work)));
        }
        workers.forEach(Thread::start);
        await(workers);
        switch (failure.get()) {
            case null -> {}
            case Error error -> throw error;
            case Throwable exception -> throw (RuntimeException) exception;
        }
    }

    private static void await(List<Thread> workers) {
        try {
            for (Thread worker : workers) {
                worker.join();
            }
        } catch (InterruptedException e) {
            workers.forEach(Thread::interrupt);
            throw Cancellation.interrupted();
        }
    }
}
