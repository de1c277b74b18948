package dev.muskox.pipeline;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * A filter that passes its items on, and sums them up over all indices. The run merges the partial states in index order
 * on every back end, leaves out indices that fail, and stores the total with each checkpoint.
 *
 * @param <S> the state
 */
public interface Accumulator<T, S extends Serializable> extends Filter<T, T> {
    /** The state of this item alone. */
    S summarise(T item);

    /** It may change and return {@code earlier}, but must not change it and then throw. */
    S merge(S earlier, S later);

    /** Writes the result to {@link #output()}, at the end of each run. {@code scratch} is a folder on the same disk or in the same bucket. */
    void finish(S total, Path scratch) throws IOException;

    /** Java's serialization by default, which may not outlast a change to the state's class. */
    default void save(S state, OutputStream out) throws IOException {
        var objects = new ObjectOutputStream(out);
        objects.writeObject(state);
        objects.flush();
    }

    @SuppressWarnings("unchecked")
    default S restore(InputStream in) throws IOException {
        ClassLoader loader = getClass().getClassLoader();
        try {
            return (S)
                    new ObjectInputStream(in) {
                        @Override
                        protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
                            return Class.forName(type.getName(), false, loader);
                        }
                    }.readObject();
        } catch (ClassNotFoundException e) {
            throw new IOException(e);
        }
    }

    @Override
    default void apply(T item, Consumer<T> next, Task task) throws IOException {
        task.accumulate(summarise(item));
        next.accept(item);
    }
}
