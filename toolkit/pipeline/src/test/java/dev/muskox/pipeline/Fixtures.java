package dev.muskox.pipeline;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Small stages with declared settings, so that what a test counts does not change their configuration. */
final class Fixtures {
    private Fixtures() {}

    /** Index i yields 10 i, 10 i + 1 and so on: i % 3 items, so some yield none. */
    static final class Numbers implements Source<Integer> {
        final Map<Integer, Integer> reads = new ConcurrentHashMap<>();
        volatile IntConsumer afterItems = _ -> {};
        private final int size;

        Numbers(int size) {
            this.size = size;
        }

        static IntStream itemsOf(int index) {
            return IntStream.range(10 * index, 10 * index + index % 3);
        }

        @Override
        public Map<String, ?> settings() {
            return Map.of();
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public void read(int index, Consumer<Integer> items) {
            reads.merge(index, 1, Integer::sum);
            itemsOf(index).forEach(items::accept);
            afterItems.accept(index);
        }
    }

    /** A file for each item. */
    record Filing(Path folder) implements Sink<Object> {
        @Override
        public Map<String, ?> settings() {
            return Map.of();
        }

        @Override
        public Optional<Path> output() {
            return Optional.of(folder);
        }

        @Override
        public void write(Object item, Task task) throws IOException {
            task.wrote(Files.writeString(Files.createDirectories(folder).resolve(item.toString()), item.toString()));
        }
    }

    /** Lists the items, so that one that is lost, doubled or out of order shows. */
    record Listing(Path file) implements Accumulator<Integer, ArrayList<Integer>> {
        @Override
        public Map<String, ?> settings() {
            return Map.of();
        }

        @Override
        public Optional<Path> output() {
            return Optional.of(file);
        }

        @Override
        public ArrayList<Integer> summarise(Integer item) {
            return new ArrayList<>(List.of(item));
        }

        @Override
        public ArrayList<Integer> merge(ArrayList<Integer> earlier, ArrayList<Integer> later) {
            earlier.addAll(later);
            return earlier;
        }

        @Override
        public void finish(ArrayList<Integer> total, Path scratch) {
            AtomicFiles.write(file, total.toString());
        }
    }

    static String listOf(IntStream indices) {
        return indices.flatMap(Numbers::itemsOf).boxed().toList().toString();
    }

    static void failAt(int index, int... failing) {
        if (IntStream.of(failing).anyMatch(each -> each == index)) {
            throw new IllegalStateException("broken " + index);
        }
    }

    static void sleep(int millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }
}
