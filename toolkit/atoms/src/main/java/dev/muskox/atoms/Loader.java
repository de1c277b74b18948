package dev.muskox.atoms;

import dev.muskox.core.backends.internal.InOrder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Parallel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/** A data set in batches, the next few of which load in the background. The last may be short. A structure without an id gets its index. */
public final class Loader implements Iterable<Batch> {
    private final Dataset dataset;
    private final int batchSize;
    private final OptionalLong seed;
    private final int ahead;

    Loader(Dataset dataset, int batchSize, OptionalLong seed, int ahead) {
        this.dataset = dataset;
        this.batchSize = Units.atLeastOne(batchSize, "batch size");
        this.seed = seed;
        this.ahead = ahead;
    }

    /** A seed always gives the same order, so take another for each epoch. */
    public Loader shuffled(long newSeed) {
        return new Loader(dataset, batchSize, OptionalLong.of(newSeed), ahead);
    }

    /** How many batches load ahead; 2 by default. */
    public Loader prefetch(int batches) {
        return new Loader(dataset, batchSize, seed, (int) Units.notNegative(batches, "number of batches to prefetch"));
    }

    /** The number of batches. */
    public int size() {
        return Math.ceilDiv(dataset.size(), batchSize);
    }

    private int[] order() {
        int[] order = IntStream.range(0, dataset.size()).toArray();
        seed.ifPresent(value -> {
            var random = new SplittableRandom(value);
            for (int last = order.length - 1; last > 0; last--) {
                int chosen = random.nextInt(last + 1);
                int index = order[chosen];
                order[chosen] = order[last];
                order[last] = index;
            }
        });
        return order;
    }

    private Batch load(int[] indices) {
        List<Structure> found = dataset.getAll(indices);
        return Batch.of(IntStream.range(0, indices.length)
                .mapToObj(i -> found.get(i).id() < 0 ? found.get(i).withId(indices[i]) : found.get(i))
                .toList());
    }

    /** Each batch has a thread that ends with it, so a loop may be left at any time. */
    @Override
    public Iterator<Batch> iterator() {
        int[] order = order();
        return new Iterator<>() {
            private final Deque<FutureTask<Batch>> loading = new ArrayDeque<>();
            private int started;

            @Override
            public boolean hasNext() {
                return !loading.isEmpty() || started < order.length;
            }

            @Override
            public Batch next() {
                while (loading.size() <= ahead && started < order.length) {
                    int[] indices =
                            Arrays.copyOfRange(order, started, started + Math.min(batchSize, order.length - started));
                    started += indices.length;
                    loading.add(new FutureTask<>(() -> Parallel.asTask(() -> load(indices))));
                    Thread.ofPlatform().daemon().name("muskox-loader").start(loading.getLast());
                }
                return InOrder.join(loading.removeFirst());
            }
        };
    }

    @Override
    public String toString() {
        return Text.count(dataset.size(), "structure") + " in " + size() + " batches of up to " + batchSize;
    }
}
