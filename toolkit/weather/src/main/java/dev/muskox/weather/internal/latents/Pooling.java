package dev.muskox.weather.internal.latents;

import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.backends.internal.InOrder;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.market.IssuedTable;
import dev.muskox.weather.internal.extract.PoolCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedSet;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Pools states on every core, in bounded memory. Each finished block is cached, so an interrupted run resumes. */
public final class Pooling implements Backend.Work<List<LatentStore.State>, float[]> {
    private static final int STATES_PER_BLOCK = 240;

    private final LatentStore store;
    private final Cut cut;
    private final Reduction reduction;

    public Pooling(LatentStore store, Cut cut, Reduction reduction) {
        this.store = store;
        this.cut = cut;
        this.reduction = reduction;
    }

    public IssuedTable run(List<LatentStore.State> states, @Nullable Backend backend) {
        int width = reduction.width();
        if (13.0 * width * states.size() > (double) Runtime.getRuntime().maxMemory()) {
            throw new MuskoxException(Text.format(
                    "Pooling to %,d columns for %,d states needs more memory than Java has. Choose a coarser grid, or fewer channels or days.",
                    width, states.size()));
        }
        List<IssuedTable.Row> rows = new ArrayList<>();
        var cache = new PoolCache();
        Map<List<LatentStore.State>, String> keysToPool = new LinkedHashMap<>();
        try (var progress = new Progress("Pooling states", states.size())) {
            for (var keyed : keys(states).entrySet()) {
                Cancellation.check();
                List<LatentStore.State> block = keyed.getKey();
                String key = keyed.getValue();
                Optional<float[]> cached = cache.get(key, block.size() * width);
                if (cached.isPresent()) {
                    addRows(block, cached.get(), rows);
                    progress.advance(block.size());
                } else if (backend == null) {
                    addRows(block, cache.put(key, pool(block, progress::advance)), rows);
                } else {
                    keysToPool.put(block, key);
                }
            }
            if (backend != null) {
                InOrder.run(backend, this, List.copyOf(keysToPool.keySet()), (block, pooled) -> {
                    addRows(block, cache.put(Objects.requireNonNull(keysToPool.get(block)), pooled), rows);
                    progress.advance(block.size());
                });
            }
        }
        // A state without values must not hide a longer lead that has some.
        rows.removeIf(row -> IntStream.range(0, width).allMatch(i -> Float.isNaN(row.values()[i])));
        if (rows.isEmpty()) {
            throw new MuskoxException(store.location + " has no values in the chosen region, channels and days.");
        }
        return IssuedTable.of("latent", reduction.names(), rows).labelled(store.labels());
    }

    /** Each block's key in the cache. Lost chunks are named here, since a cached block reads none. */
    private Map<List<LatentStore.State>, String> keys(List<LatentStore.State> states) {
        Map<List<LatentStore.State>, String> keys = new LinkedHashMap<>();
        SequencedSet<String> absent = new LinkedHashSet<>();
        for (List<LatentStore.State> block : groups(states, STATES_PER_BLOCK)) {
            Cancellation.check();
            OpenArray.Inventory chunks = OpenArray.of(store.states).inventory(store.slices(cut, indices(block)));
            absent.addAll(chunks.absent());
            // What 0.1.0 cached has the fill value in place of a lost chunk.
            String method = reduction.key() + (chunks.absent().isEmpty() ? "" : ", without lost chunks");
            keys.put(block, CacheFolder.key(chunks.fingerprint(), Arrays.toString(indices(block)), method));
        }
        if (!absent.isEmpty()) {
            store.warnOfLost(Text.count(absent.size(), "chunk"), absent.getFirst());
        }
        return keys;
    }

    private void addRows(List<LatentStore.State> block, float[] pooled, List<IssuedTable.Row> rows) {
        int width = reduction.width();
        for (int i = 0; i < block.size(); i++) {
            rows.add(new IssuedTable.Row(
                    block.get(i).validAt(),
                    block.get(i).issuedAt(),
                    Arrays.copyOfRange(pooled, i * width, (i + 1) * width)));
        }
    }

    @Override
    public float[] run(List<LatentStore.State> block) {
        return pool(block, _ -> {});
    }

    private float[] pool(List<LatentStore.State> block, IntConsumer progress) {
        float[] pooled = new float[block.size() * reduction.width()];
        List<List<LatentStore.State>> reads = groups(block, store.statesPerRead(cut));
        Parallel.forEachUnlessNested(reads.size(), OpenArray.of(store.states).concurrency(), number -> {
            List<LatentStore.State> read = reads.get(number);
            float[] values = cut.read(store, indices(read));
            int first = block.indexOf(read.getFirst());
            for (int i = 0; i < read.size(); i++) {
                reduction.apply(values, (int) (i * cut.size()), pooled, (first + i) * reduction.width());
            }
            progress.accept(read.size());
        });
        return pooled;
    }

    /** Groups go by position in the store, so that another date range finds most of the same blocks. */
    private static List<List<LatentStore.State>> groups(List<LatentStore.State> states, int size) {
        return List.copyOf(states.stream()
                .collect(Collectors.groupingBy(state -> state.index() / size, TreeMap::new, Collectors.toList()))
                .values());
    }

    private static int[] indices(List<LatentStore.State> states) {
        return states.stream().mapToInt(LatentStore.State::index).toArray();
    }
}
