package dev.muskox.spark.internal.cluster;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.code.Parcel;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Parallel;
import java.io.Serializable;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;

/** An executor's side. It opens the work once, and its threads share that. */
final class RemoteWork implements Function<Parcel, Parcel> {
    /** An entry goes when Spark lets go of the broadcast. */
    private static final Map<Parcel, Object> OPENED = new WeakHashMap<>();

    /** It would fail the same way again, so it goes back as a result and Spark does not repeat it. */
    record Failure(String message) implements Serializable {}

    private final Broadcast<Parcel> work;

    RemoteWork(Broadcast<Parcel> work) {
        this.work = work;
    }

    @Override
    @SuppressWarnings("unchecked")
    public Parcel call(Parcel task) {
        ClassLoader loader = RemoteWork.class.getClassLoader();
        try {
            return new Parcel(
                    Parallel.asTask(() -> ((Backend.Work<Object, Object>) opened(loader)).run(task.open(loader))));
        } catch (RuntimeException e) {
            Cancellation.check();
            return new Parcel(new Failure(Secrets.hide(
                    e instanceof MuskoxException ? String.valueOf(e.getMessage()) : "A task failed on Spark: " + e)));
        }
    }

    private Object opened(ClassLoader loader) {
        Parcel parcel = work.value();
        synchronized (OPENED) {
            return OPENED.computeIfAbsent(parcel, _ -> parcel.open(loader));
        }
    }
}
