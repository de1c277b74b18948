package dev.muskox.arrays.internal.netcdf;

import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.values.Sizes;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shows a NetCDF file as a Zarr 2 store: its variables get metadata documents, and their chunks are made on demand. */
final class NetcdfStore implements Store {
    private static final int CHUNK_BYTES = 1 << 20;

    /**
     * One variable.
     *
     * @param dtype NumPy's, or "|O" for strings of any length
     * @param chunk the bytes of the chunk at a position, or empty if it was never written
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Variable(
            String dtype,
            List<String> dimensions,
            long[] shape,
            int[] chunks,
            Map<String, Object> attributes,
            Function<long[], Optional<byte[]>> chunk) {}

    /** Reads bytes of a variable that lies in one piece. */
    interface Flat {
        void read(long offset, byte[] into, int length);
    }

    private final Path file;
    private final String format;
    private final Map<String, byte[]> documents = new HashMap<>();
    private final Map<String, Variable> variables = new HashMap<>();

    NetcdfStore(Path file, String format) {
        this.file = file;
        this.format = format;
    }

    void addGroup(String path, Map<String, Object> attributes) {
        documents.put(Store.join(path, ".zgroup"), Json.write(Map.of("zarr_format", 2)));
        documents.put(Store.join(path, ".zattrs"), Json.write(attributes));
    }

    void add(String path, Variable variable) {
        Map<String, Object> array = new HashMap<>(Map.of(
                "zarr_format",
                2,
                "shape",
                variable.shape(),
                "chunks",
                variable.chunks(),
                "dtype",
                variable.dtype(),
                "order",
                "C"));
        if (variable.dtype().equals("|O")) {
            array.put("filters", List.of(Map.of("id", "vlen-utf8")));
        } else if (variable.attributes().get("_FillValue") instanceof Number fill) {
            array.put("fill_value", fill);
        }
        Map<String, Object> attributes = new LinkedHashMap<>(variable.attributes());
        attributes.put("_ARRAY_DIMENSIONS", variable.dimensions());
        documents.put(path + "/.zarray", Json.write(array));
        documents.put(path + "/.zattrs", Json.write(attributes));
        variables.put(path, variable);
    }

    /**
     * A variable without chunks of its own, cut into pieces of about a megabyte that each lie together in the file.
     *
     * @param recordStride the bytes from one index of the first dimension to the next, or 0 if nothing lies between
     */
    static Variable flat(
            String dtype,
            List<String> dimensions,
            long[] shape,
            Map<String, Object> attributes,
            long recordStride,
            Flat data) {
        // A last dimension of characters is one string.
        if (dtype.equals("|S1")
                && shape.length > 0
                && shape[shape.length - 1] > 1
                && (shape.length > 1 || recordStride == 0)) {
            return flat(
                    "|S" + shape[shape.length - 1],
                    dimensions.subList(0, shape.length - 1),
                    Arrays.copyOf(shape, shape.length - 1),
                    attributes,
                    recordStride,
                    data);
        }
        int size = Integer.parseInt(dtype.substring(2));
        int[] chunks = new int[shape.length];
        long[] strides = new long[shape.length];
        long stride = size;
        for (int d = shape.length - 1; d >= 0; stride *= Math.max(1, shape[d--])) {
            strides[d] = d == 0 && recordStride > 0 ? recordStride : stride;
            chunks[d] = strides[d] != stride ? 1 : Math.clamp(shape[d], 1, (int) Math.max(1, CHUNK_BYTES / stride));
        }
        return new Variable(dtype, dimensions, shape, chunks, attributes, position -> {
            int[] inside = IntStream.range(0, shape.length)
                    .map(d -> (int) Math.min(chunks[d], shape[d] - position[d] * chunks[d]))
                    .toArray();
            byte[] bytes = new byte[Sizes.bytes(chunks, size)];
            data.read(
                    IntStream.range(0, shape.length)
                            .mapToLong(d -> position[d] * chunks[d] * strides[d])
                            .sum(),
                    bytes,
                    Sizes.bytes(inside, size));
            return Optional.of(bytes);
        });
    }

    @Override
    public Optional<byte[]> get(String key, long offset, int length) {
        int slash = key.lastIndexOf('/');
        Variable variable = slash < 0 ? null : variables.get(key.substring(0, slash));
        boolean isChunk = variable != null && Character.isDigit(key.charAt(slash + 1));
        return (isChunk
                        ? Objects.requireNonNull(variable)
                                .chunk()
                                .apply(Stream.of(key.substring(slash + 1).split("\\.", -1))
                                        .mapToLong(Long::parseLong)
                                        .toArray())
                        : Optional.ofNullable(documents.get(key)))
                .map(bytes -> Store.slice(bytes, offset, length));
    }

    @Override
    public List<String> children(String path) {
        return Store.children(documents.keySet(), path);
    }

    @Override
    public Optional<String> stamp(String key) {
        return Optional.of(file.toFile().length() + "@" + file.toFile().lastModified());
    }

    @Override
    public String identity() {
        return file.toAbsolutePath().normalize().toString();
    }

    @Override
    public String format(int version) {
        return format;
    }

    @Override
    public String toString() {
        return file.toString();
    }
}
