package dev.muskox.spark.internal.cluster;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.code.Parcel;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Each task is a Spark job of its own, so its result arrives as soon as it is there. Spark repeats the tasks of a worker that it loses. */
public final class SparkSession<T, R> implements Backend.Session<T, R> {
    private static final long PATIENCE_NANOS = 30_000_000_000L;

    private final JavaSparkContext context;
    private final Parcel work;
    private final Broadcast<Parcel> shared;
    private final RemoteWork remote;
    private final Queue<Future<?>> running = new ConcurrentLinkedQueue<>();
    private final long started = System.nanoTime();
    private boolean warned;

    public SparkSession(JavaSparkContext context, Parcel work) {
        this.context = context;
        this.work = work;
        shared = context.broadcast(work);
        remote = new RemoteWork(shared);
    }

    @Override
    public int workers() {
        // The list includes the driver.
        if (!warned
                && !context.isLocal()
                && System.nanoTime() - started > PATIENCE_NANOS
                && context.sc().statusTracker().getExecutorInfos().length < 2) {
            warned = true;
            Warnings.warn(
                    "Spark has no executor running. Check that its workers are up, have Java 25, and have the cores and memory that are asked for.");
        }
        return context.defaultParallelism();
    }

    @Override
    public Future<R> submit(T task) {
        JavaFutureAction<List<Parcel>> job =
                context.parallelize(List.of(new Parcel(task)), 1).map(remote).collectAsync();
        running.removeIf(Future::isDone);
        running.add(job);
        var result = new FutureTask<>(() -> await(job));
        Thread.ofVirtual().start(result);
        return result;
    }

    @SuppressWarnings("unchecked")
    private R await(JavaFutureAction<List<Parcel>> job) throws InterruptedException {
        try {
            Object reply = work.openReply(job.get().getFirst());
            if (reply instanceof RemoteWork.Failure failure) {
                throw new MuskoxException(failure.message());
            }
            return (R) reply;
        } catch (ExecutionException e) {
            throw new MuskoxException(
                    "Spark gave up: " + Contexts.firstLine(Objects.requireNonNullElse(e.getCause(), e))
                            + " Its workers need Java 25 and the toolkit's jars.");
        }
    }

    @Override
    public void close() {
        Cancellation.shielded(() -> {
            if (!context.sc().isStopped()) {
                running.forEach(job -> job.cancel(true));
                shared.destroy();
            }
        });
    }
}
