package dev.muskox.torch.internal.training;

import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.muskox.core.internal.work.Cancellation;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hands rows to PyTorch batch by batch. Two sets of buffers take turns, so the next batch is read while this one is
 * worked on, and native memory stays flat.
 */
final class Batches implements AutoCloseable {
    private static final int MOST_VALUES = 16 << 20;

    final int size;
    private final List<Feed> feeds;
    private final List<List<ByteBuffer>> buffers;
    private final @Nullable ExecutorService reader;

    /** A batch has fewer rows than wanted if they are large. */
    Batches(List<Feed> feeds, int wanted) {
        this.feeds = feeds;
        size = Math.clamp(
                MOST_VALUES
                        / feeds.stream().mapToLong(feed -> feed.shape().size()).sum(),
                1,
                wanted);
        buffers = Stream.generate(() -> feeds.stream()
                        .map(feed ->
                                ByteBuffer.allocateDirect(bytes(feed, size)).order(ByteOrder.nativeOrder()))
                        .toList())
                .limit(2)
                .toList();
        reader = feeds.stream().anyMatch(Feed::isSlow)
                ? Executors.newSingleThreadExecutor(
                        Thread.ofPlatform().daemon().name("muskox-prefetch").factory())
                : null;
    }

    /** The work gets one array for each feed. They, and all that is made from them, are freed when it returns. */
    void forEach(int[] rows, NDManager manager, Consumer<NDList> work) {
        forEach(rows, manager, () -> false, work);
    }

    /** The same, until it is told to stop. */
    void forEach(int[] rows, NDManager manager, BooleanSupplier stop, Consumer<NDList> work) {
        Supplier<List<ByteBuffer>> next = read(rows, 0);
        for (int first = 0; first < rows.length; first += size) {
            Cancellation.check();
            List<ByteBuffer> batch = next.get();
            // Asked only now, so that no read is left running.
            if (stop.getAsBoolean()) {
                return;
            }
            next = first + size < rows.length ? read(rows, first + size) : next;
            int count = Math.min(size, rows.length - first);
            try (NDManager scratch = manager.newSubManager()) {
                var arrays = new NDList();
                for (int i = 0; i < feeds.size(); i++) {
                    ByteBuffer filled =
                            batch.get(i).slice(0, bytes(feeds.get(i), count)).order(ByteOrder.nativeOrder());
                    arrays.add(scratch.create(
                            filled, new Shape(count).addAll(feeds.get(i).shape()), DataType.FLOAT32));
                }
                work.accept(arrays);
            }
        }
    }

    private Supplier<List<ByteBuffer>> read(int[] rows, int first) {
        int[] chosen = Arrays.copyOfRange(rows, first, Math.min(first + size, rows.length));
        Supplier<List<ByteBuffer>> fill = () -> {
            List<ByteBuffer> batch = buffers.get(first / size % 2);
            for (int i = 0; i < feeds.size(); i++) {
                feeds.get(i).put(chosen, batch.get(i).asFloatBuffer());
            }
            return batch;
        };
        if (reader == null) {
            return fill;
        }
        Future<List<ByteBuffer>> ahead = reader.submit(fill::get);
        return () -> await(ahead);
    }

    private static <T> T await(Future<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            throw new IllegalStateException(e);
        }
    }

    private static int bytes(Feed feed, int rows) {
        return Math.toIntExact(feed.shape().size() * rows * Float.BYTES);
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.shutdownNow();
        }
    }
}
