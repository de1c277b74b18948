package dev.muskox.arrays.internal.steps;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.bucket.Bucket;
import dev.muskox.arrays.internal.chunks.Chunks;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.codec.CodecChain;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.store.FolderStore;
import dev.muskox.arrays.internal.values.Strings;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.FolderDraft;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a variable's next group from its old one and new steps, in order of time. Files that do not change are not copied. */
final class ZarrStack {
    private final StepFolder.Batch batch;
    private final Tiling tiling;
    private final Path target;
    private final List<Double> times;
    private final Map<Double, Integer> oldPositions;
    private final @Nullable Chunks old;
    private final ArrayMetadata metadata;
    private final int stepsInChunk;

    ZarrStack(StepFolder.Batch batch, ZarrLayout layout, Path target, Path draft) {
        this.batch = batch;
        this.target = target;
        String name = batch.grid().name();
        tiling = layout.tiling(batch.grid());
        boolean exists = Files.exists(target);
        oldPositions = exists ? batch.positionsIn(ZarrStore.at(target).group().variable(name), target) : Map.of();
        times = Stream.concat(oldPositions.keySet().stream(), batch.steps().keySet().stream())
                .distinct()
                .sorted()
                .toList();
        ZarrGroup group = batch.grid().over(batch.at(times)).createGroup(draft);
        metadata = OpenArray.of(group.createArray(name, layout.spec(batch.grid(), batch.at(times))))
                .metadata();
        stepsInChunk = metadata.layout().chunkShape()[0];
        old = exists ? keep(ZarrStore.at(target).group(), group) : null;
        group.consolidate();
    }

    /** Carries the old attributes over, and refuses whatever else would not survive. */
    private Chunks keep(ZarrGroup stored, ZarrGroup fresh) {
        String name = batch.grid().name();
        ArrayMetadata before = OpenArray.of(stored.array(name)).metadata();
        if (Stream.of("data_type", "chunk_grid", "chunk_key_encoding", "codecs", "fill_value")
                .anyMatch(key -> !comparable(before, key).equals(comparable(metadata, key)))) {
            throw new MuskoxException(target + " has other chunks, shards or codecs than the sink ("
                    + stored.array(name) + "). Give the sink the same, or another output.");
        }
        if (!stored.groupNames().isEmpty() || !fresh.arrayNames().containsAll(stored.arrayNames())) {
            throw new MuskoxException(
                    target + " holds more than " + name + " and its coordinates, so it cannot be added to.");
        }
        fresh.putAttributes(stored.attributes());
        fresh.array(name).putAttributes(stored.array(name).attributes());
        return new Chunks(Bucket.storeAt(target), name, before, false);
    }

    /** An empty configuration is the same as none, and 0.1.0 wrote those. */
    private static JsonNode comparable(ArrayMetadata metadata, String key) {
        JsonNode copy = metadata.source().path(key).deepCopy();
        dropEmptyConfigurations(copy);
        return copy;
    }

    private static void dropEmptyConfigurations(JsonNode node) {
        if (node instanceof ObjectNode codec && codec.path("configuration").isEmpty()) {
            codec.remove("configuration");
        }
        node.forEach(ZarrStack::dropEmptyConfigurations);
    }

    void fill(FolderDraft draft) {
        var fresh = new Chunks(new FolderStore(draft.folder()), batch.grid().name(), metadata, false);
        List<Map.Entry<String, List<long[]>>> keys =
                List.copyOf(fresh.chunksByKey().entrySet());
        try (var progress = new Progress("Publishing " + batch.grid().name(), keys.size())) {
            Parallel.forEach(keys.size(), number -> {
                String key = keys.get(number).getKey();
                List<long[]> chunks = keys.get(number).getValue();
                if (!reuse(key, chunks, draft)) {
                    fresh.putEncoded(key, chunks, this::encoded);
                }
                progress.advance(1);
            });
        }
    }

    /** Takes a file that holds the key's bytes already, if there is one. */
    private boolean reuse(String key, List<long[]> chunks, FolderDraft draft) {
        if (chunks.stream().mapToLong(chunk -> chunk[0]).distinct().allMatch(this::isUnchanged)) {
            return draft.keep(key);
        }
        long[] only = chunks.getFirst();
        StepFolder.Step step = stepsInChunk > 1 || metadata.layout().shards() != null
                ? null
                : batch.steps().get(times.get((int) only[0]));
        return step != null && draft.link(step.ownFile(tiling.numberOf(only)), key);
    }

    private List<Double> timesOf(long chunk) {
        return times.subList((int) chunk * stepsInChunk, (int) Math.min(times.size(), (chunk + 1) * stepsInChunk));
    }

    private boolean isUnchanged(long chunk) {
        List<Double> held = timesOf(chunk);
        return IntStream.range(0, held.size())
                .allMatch(i -> !batch.steps().containsKey(held.get(i))
                        && oldPosition(held.get(i)) == chunk * stepsInChunk + i);
    }

    private int oldPosition(double time) {
        return Objects.requireNonNull(oldPositions.get(time));
    }

    private byte[] encoded(long[] chunk) {
        List<Double> held = timesOf(chunk[0]);
        int tile = tiling.numberOf(chunk);
        if (stepsInChunk == 1) {
            StepFolder.Step step = batch.steps().get(held.getFirst());
            Optional<byte[]> ready = step != null
                    ? Optional.of(step.tile(tile, tiling.count()))
                    : oldChunk(chunk, oldPosition(held.getFirst()));
            if (ready.isPresent()) {
                return ready.get();
            }
        }
        CodecChain codecs = metadata.layout().codecs();
        byte[] joined = new byte[codecs.decodedSize()];
        Chunks.repeat(metadata.fill(), joined, 0, joined.length / metadata.fill().length);
        Map<Integer, Optional<byte[]>> decoded = new HashMap<>();
        int length = tiling.tileBytes();
        for (int i = 0; i < held.size(); i++) {
            StepFolder.Step step = batch.steps().get(held.get(i));
            int to = i * length;
            if (step != null) {
                System.arraycopy(tiling.decode(step.tile(tile, tiling.count())), 0, joined, to, length);
            } else {
                int position = oldPosition(held.get(i));
                decoded.computeIfAbsent(
                                position / stepsInChunk,
                                number -> oldChunk(chunk, number).map(bytes -> codecs.decode(bytes, new Strings(""))))
                        .ifPresent(
                                bytes -> System.arraycopy(bytes, position % stepsInChunk * length, joined, to, length));
            }
        }
        return codecs.encode(joined, new Strings(""));
    }

    private Optional<byte[]> oldChunk(long[] like, int alongTime) {
        long[] chunk = like.clone();
        chunk[0] = alongTime;
        return Objects.requireNonNull(old).encoded(chunk);
    }
}
