package dev.muskox.pipeline;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Where a pipeline's items come from. Read the list of files up front, and their data only in {@link #read}.
 *
 * {@snippet :
 * Pipeline pipeline = Source.<Integer>of(12, (index, items) -> items.accept(index)).map(month -> month + 1).write(sink);
 * }
 */
public interface Source<T> extends Stage {
    /** The items of one index. */
    @FunctionalInterface
    interface Reader<T> extends Serializable {
        void read(int index, Consumer<T> items) throws IOException;
    }

    /** The number of indices. */
    int size();

    /** Hands over any number of items. Each has passed the whole pipeline by the time the consumer returns. */
    void read(int index, Consumer<T> items) throws IOException;

    /** Override this one too if the source has something to {@linkplain Task#log log}. */
    default void read(int index, Consumer<T> items, Task task) throws IOException {
        read(index, items);
    }

    /** What to tell the user before these indices are read, such as the size of a download. */
    default Optional<String> notice(int[] indices) {
        return Optional.empty();
    }

    static <T> Source<T> of(int size, Reader<T> reader) {
        return new Source<>() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public void read(int index, Consumer<T> items) throws IOException {
                reader.read(index, items);
            }
        };
    }

    default <R> Flow<R> filter(Filter<? super T, R> filter) {
        return new Flow<T>(List.of(this)).filter(filter);
    }

    default <R> Flow<R> map(Flow.Mapper<? super T, R> function) {
        return new Flow<T>(List.of(this)).map(function);
    }

    default Pipeline write(Sink<? super T> sink) {
        return new Flow<T>(List.of(this)).write(sink);
    }
}
