package dev.muskox.core.backends;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Parallel;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Threads of this process. A count of 0 is one for each core. */
record LocalBackend(Kind kind, int count) implements Backend {
    private static final int MOST_THREADS = 1024;
    private static final int SECONDS_TO_STOP = 10;

    enum Kind {
        SEQUENTIAL,
        THREADS,
        AUTO
    }

    @Override
    public String name() {
        return Text.lower(kind.name());
    }

    @Override
    public String description() {
        return switch (kind) {
            case SEQUENTIAL -> "One task at a time";
            case THREADS -> "Threads of this process, one for each core unless you say";
            case AUTO -> "Spark under spark-submit, and otherwise threads";
        };
    }

    @Override
    public Backend workers(int wanted) {
        if (wanted < 1 || wanted > (kind == Kind.SEQUENTIAL ? 1 : MOST_THREADS)) {
            throw new MuskoxException("The back end " + name() + " takes "
                    + (kind == Kind.SEQUENTIAL ? "1 worker" : "1 to " + MOST_THREADS + " workers") + ", not " + wanted
                    + ".");
        }
        return new LocalBackend(kind, wanted);
    }

    @Override
    public <T, R> Session<T, R> start(Work<T, R> work) {
        Optional<Backend> preferred = kind != Kind.AUTO
                ? Optional.empty()
                : Backends.all().stream()
                        .filter(other -> other.isPreferred() && other.obstacle().isEmpty())
                        .findFirst();
        if (preferred.isPresent()) {
            return (count == 0 ? preferred.get() : preferred.get().workers(count)).start(work);
        }
        int threads = count == 0 ? Runtime.getRuntime().availableProcessors() : count;
        ExecutorService pool = Executors.newFixedThreadPool(
                threads, Thread.ofPlatform().daemon().name("muskox-worker-", 0).factory());
        return new Session<>() {
            @Override
            public int workers() {
                return threads;
            }

            @Override
            public Future<R> submit(T task) {
                return pool.submit(() -> Parallel.asTask(() -> work.run(task)));
            }

            @Override
            public void close() {
                pool.shutdownNow();
                Cancellation.shielded(() -> {
                    try {
                        if (!pool.awaitTermination(SECONDS_TO_STOP, TimeUnit.SECONDS)) {
                            Warnings.warn("A task takes no notice of interrupts, and is still running.");
                        }
                    } catch (InterruptedException e) {
                        throw Cancellation.interrupted();
                    }
                });
            }
        };
    }

    @Override
    public String toString() {
        return name() + (count == 0 || kind == Kind.SEQUENTIAL ? "" : " with " + Text.count(count, "worker"));
    }
}
