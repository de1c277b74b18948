package dev.muskox.arrays.internal;

import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.internal.chunks.Chunks;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.store.Store;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The ways from arrays and groups to what lies beneath them, for the toolkit alone. Their classes open these when they are loaded. */
public final class Internals {
    private static volatile @Nullable Function<ZarrArray, ArrayMetadata> metadataOf;
    private static volatile @Nullable Function<ZarrArray, Chunks> chunksOf;

    private static volatile @Nullable Function<ZarrGroup, Store> storeOf;

    private Internals() {}

    public static void openArrays(Function<ZarrArray, ArrayMetadata> metadata, Function<ZarrArray, Chunks> chunks) {
        metadataOf = metadata;
        chunksOf = chunks;
    }

    public static void openGroups(Function<ZarrGroup, Store> accessor) {
        storeOf = accessor;
    }

    public static ArrayMetadata metadata(ZarrArray array) {
        return Objects.requireNonNull(metadataOf).apply(array);
    }

    public static Store store(ZarrGroup group) {
        return Objects.requireNonNull(storeOf).apply(group);
    }

    public static Chunks chunks(ZarrArray array) {
        return Objects.requireNonNull(chunksOf).apply(array);
    }
}
