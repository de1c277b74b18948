package dev.muskox.arrays.internal;

import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way from an array to its metadata, for the internal packages alone. {@link ZarrArray} opens it when it is loaded. */
public final class Internals {
    private static volatile @Nullable Function<ZarrArray, ArrayMetadata> metadataOf;

    private Internals() {}

    public static void open(Function<ZarrArray, ArrayMetadata> accessor) {
        metadataOf = accessor;
    }

    public static ArrayMetadata metadata(ZarrArray array) {
        return Objects.requireNonNull(metadataOf).apply(array);
    }
}
