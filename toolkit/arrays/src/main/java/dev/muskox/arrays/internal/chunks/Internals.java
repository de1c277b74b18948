package dev.muskox.arrays.internal.chunks;

import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.store.Store;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The ways from arrays and groups to what lies beneath them, for the toolkit alone. They take a ZarrArray or a ZarrGroup, which this package must not name. Their classes open these when they are loaded. */
public final class Internals {
    private static volatile @Nullable Function<Object, ArrayMetadata> metadataOf;
    private static volatile @Nullable Function<Object, Chunks> chunksOf;

    private static volatile @Nullable Function<Object, Store> storeOf;

    private Internals() {}

    public static void openArrays(Function<Object, ArrayMetadata> metadata, Function<Object, Chunks> chunks) {
        metadataOf = metadata;
        chunksOf = chunks;
    }

    public static void openGroups(Function<Object, Store> accessor) {
        storeOf = accessor;
    }

    public static ArrayMetadata metadata(Object array) {
        return Objects.requireNonNull(metadataOf).apply(array);
    }

    public static Store store(Object group) {
        return Objects.requireNonNull(storeOf).apply(group);
    }

    public static Chunks chunks(Object array) {
        return Objects.requireNonNull(chunksOf).apply(array);
    }
}
