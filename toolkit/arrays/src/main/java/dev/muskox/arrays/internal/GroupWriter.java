package dev.muskox.arrays.internal;

import com.github.luben.zstd.Zstd;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Parallel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Writes a new Zarr 2 group as xarray would: zstd chunks along the first dimension, and consolidated metadata. */
public final class GroupWriter {
    private final Path folder;
    private final Map<String, Object> documents = new TreeMap<>();

    public GroupWriter(Path folder, Map<String, Object> attributes) {
        this.folder = folder;
        documents.put(".zgroup", Map.of("zarr_format", 2));
        documents.put(".zattrs", attributes);
    }

    /**
     * Adds an array with {@code rowsPerChunk} indices of the first dimension in each chunk.
     *
     * @param dtype a little-endian NumPy type: {@code <f2}, {@code <f4}, or one of eight bytes that holds whole numbers
     * @param row the values at one index of the first dimension; called from several threads
     */
    public void add(
            String name,
            String dtype,
            List<String> dimensions,
            int[] shape,
            int rowsPerChunk,
            IntFunction<double[]> row) {
        int[] chunkShape = shape.clone();
        chunkShape[0] = rowsPerChunk;
        Map<String, @Nullable Object> array = new TreeMap<>(Map.of(
                "zarr_format",
                2,
                "shape",
                shape,
                "chunks",
                chunkShape,
                "dtype",
                dtype,
                "order",
                "C",
                "compressor",
                Map.of("id", "zstd", "level", 1)));
        array.put("filters", null);
        array.put("fill_value", dtype.startsWith("<f") ? "NaN" : null);
        documents.put(name + "/.zarray", array);
        documents.put(name + "/.zattrs", Map.of("_ARRAY_DIMENSIONS", dimensions));
        Parallel.forEach(Math.ceilDiv(shape[0], rowsPerChunk), number -> {
            ByteBuffer chunk = ByteBuffer.allocate(Sizes.bytes(chunkShape, dtype.charAt(2) - '0'))
                    .order(ByteOrder.LITTLE_ENDIAN);
            for (int i = number * rowsPerChunk; i < Math.min(shape[0], (number + 1) * rowsPerChunk); i++) {
                put(chunk, dtype, row.apply(i));
            }
            AtomicFiles.write(
                    folder.resolve(name, number + ".0".repeat(shape.length - 1)), Zstd.compress(chunk.array(), 1));
        });
    }

    private static void put(ByteBuffer chunk, String dtype, double[] values) {
        for (double value : values) {
            switch (dtype) {
                case "<f2" -> chunk.putShort(Float.floatToFloat16((float) value));
                case "<f4" -> chunk.putFloat((float) value);
                default -> chunk.putLong((long) value);
            }
        }
    }

    /** Writes the metadata, which makes the group readable. */
    public void finish() {
        documents.forEach((key, document) -> AtomicFiles.write(folder.resolve(key), Json.write(document)));
        AtomicFiles.write(
                folder.resolve(".zmetadata"), Json.write(Map.of("zarr_consolidated_format", 1, "metadata", documents)));
    }
}
