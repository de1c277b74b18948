package dev.muskox.core.backends;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.util.Optional;
import java.util.concurrent.Future;

/**
 * Where the pieces of long work run: a pipeline's indices, a backtest's fits, or blocks of latent states. Add your own
 * with {@link Backends#register}, or name its class in {@code META-INF/services/dev.muskox.core.backends.Backend}.
 *
 * {@snippet :
 * Backend four = Backends.named("threads").workers(4);
 * }
 */
public interface Backend {
    /** What to do with each task. Threads share it, and another process gets a copy. */
    @FunctionalInterface
    interface Work<T, R> extends Serializable {
        R run(T task);
    }

    /** One piece of work under way. Closing it stops the tasks that are left. */
    interface Session<T, R> extends AutoCloseable {
        /** How many tasks can run at once just now. */
        int workers();

        Future<R> submit(T task);

        @Override
        void close();
    }

    String name();

    String description();

    /** What is missing and how to get it, or empty if the back end can be used. */
    default Optional<String> obstacle() {
        return Optional.empty();
    }

    /** Whether "auto" should choose it, as it does Spark under spark-submit. */
    default boolean isPreferred() {
        return false;
    }

    /** The same back end with this many workers. */
    default Backend workers(int count) {
        throw new MuskoxException("The back end " + name() + " has no choice of workers.");
    }

    /** The same back end with one of its own settings, such as Spark's "spark.master". */
    default Backend option(String option, String value) {
        throw new MuskoxException("The back end " + name() + " has no option " + Text.quote(option) + ".");
    }

    <T, R> Session<T, R> start(Work<T, R> work);
}
