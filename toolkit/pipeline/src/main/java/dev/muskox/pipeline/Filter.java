package dev.muskox.pipeline;

import java.io.IOException;
import java.util.function.Consumer;

/** A step between the source and the sink. It may change an item, drop it, or make several of it. */
@FunctionalInterface
public interface Filter<T, R> extends Stage {
    void apply(T item, Consumer<R> next, Task task) throws IOException;

    /** Called after an index's last item, for a filter that has held some back. */
    default void endIndex(Consumer<R> next, Task task) throws IOException {}
}
