package dev.muskox.pipeline;

import dev.muskox.core.internal.code.Fingerprints;
import dev.muskox.pipeline.internal.stages.Chain;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A source and its filters so far. Nothing is read until the finished {@link Pipeline} runs. */
public final class Flow<T> {
    /** A function that can be sent to another process. */
    @FunctionalInterface
    public interface Mapper<T, R> extends Serializable {
        R apply(T item) throws IOException;
    }

    private record Mapping<T, R>(Mapper<? super T, R> function) implements Filter<T, R> {
        @Override
        public String name() {
            return "map";
        }

        @Override
        public Map<String, ?> settings() {
            return Map.of("fingerprint", Fingerprints.of(function));
        }

        @Override
        public void apply(T item, Consumer<R> next, Task task) throws IOException {
            next.accept(function.apply(item));
        }
    }

    private final List<Stage> stages;

    Flow(List<Stage> stages) {
        this.stages = stages;
    }

    public <R> Flow<R> filter(Filter<? super T, R> filter) {
        return new Flow<>(with(filter));
    }

    /** A filter that makes one item of each. */
    public <R> Flow<R> map(Mapper<? super T, R> function) {
        return filter(new Mapping<T, R>(function));
    }

    public Pipeline write(Sink<? super T> sink) {
        return new Pipeline(new Chain(with(sink)));
    }

    private List<Stage> with(Stage next) {
        return Stream.concat(stages.stream(), Stream.of(next)).toList();
    }

    @Override
    public String toString() {
        return stages.stream().map(Stage::name).collect(Collectors.joining(" > ")) + ", with no sink yet";
    }
}
