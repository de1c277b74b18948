package dev.muskox.arrays.internal.chunks;

import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.values.Indices;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.core.internal.files.CacheFolder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** What lies beneath a {@link ZarrArray}. {@code resolver} checks slices against its shape. */
public record OpenArray(Store store, ArrayMetadata metadata, Chunks chunks, Function<Slice[], Indices[]> resolver) {
    /**
     * The state of some chunks.
     *
     * @param fingerprint changes when the metadata or any of the chunks is rewritten; use it in cache keys
     * @param absent the keys that are not in the store, and so read as the fill value
     */
    public record Inventory(String fingerprint, List<String> absent) {}

    public static OpenArray of(ZarrArray array) {
        return Wrappers.unwrap(array);
    }

    /** The same array for reading, with this number where a chunk is absent. */
    public static ZarrArray whenAbsent(ZarrArray array, double value, Consumer<String> listener) {
        byte[] element = new byte[array.type().size()];
        new Values(array.type(), element, false).setDouble(0, value);
        return new ZarrArray(array, chunks -> chunks.whenAbsent(element, listener));
    }

    /** Looks at the chunks under the slices without reading them. */
    public Inventory inventory(Slice... slices) {
        Map<String, Optional<String>> stamps = chunks.stamps(resolver.apply(slices));
        List<String> absent = stamps.entrySet().stream()
                .filter(entry -> entry.getValue().isEmpty())
                .map(Map.Entry::getKey)
                .toList();
        return new Inventory(
                CacheFolder.key(store.identity(), metadata.source().toString(), stamps.toString()), absent);
    }

    /** How many reads are worth running at once: one for each core, or more where they wait for a network. */
    public int concurrency() {
        return chunks.threads();
    }

    /** The same for reads like this one, which may fetch little of each chunk. */
    public int concurrency(Slice... slices) {
        return chunks.threads(resolver.apply(slices));
    }
}
