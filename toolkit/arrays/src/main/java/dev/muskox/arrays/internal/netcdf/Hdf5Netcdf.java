package dev.muskox.arrays.internal.netcdf;

import dev.muskox.arrays.internal.codec.TextCodec;
import dev.muskox.arrays.internal.store.FileSource;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.lang.ref.Cleaner;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads NetCDF-4, which is HDF5 with dimension scales, through jHDF. */
public final class Hdf5Netcdf {
    private static final Cleaner CLOSER = Cleaner.create();
    private static final Pattern BOOKKEEPING =
            Pattern.compile("CLASS|NAME|DIMENSION_LIST|REFERENCE_LIST|_Netcdf4\\w+|_NCProperties|_nc3_strict");
    private static final int MOST_DEPTH = 32;

    private final Path file;
    private final NetcdfStore store;
    private final Map<Long, String> nameByAddress = new HashMap<>();

    private Hdf5Netcdf(Path file) {
        this.file = file;
        store = new NetcdfStore(file, "NetCDF-4");
    }

    public static Store open(Path file) {
        try {
            var hdf = new HdfFile(file);
            var reader = new Hdf5Netcdf(file);
            CLOSER.register(reader.store, hdf::close);
            reader.addGroup("", hdf, 0);
            return reader.store;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            // jHDF allocates whatever a header claims, and follows links in circles.

            Cancellation.check();
            throw new MuskoxException(
                    file + " is not a sound NetCDF-4 file: it is damaged, or cut short. Download it again.", e);
        }
    }

    private void addGroup(String path, Group group, int depth) {
        store.addGroup(path, attributes(group));
        group.forEach(node -> nameByAddress.put(node.getAddress(), node.getName()));
        for (Node node : group) {
            String below = Store.join(path, node.getName().replace("_nc4_non_coord_", ""));
            if (node instanceof Group inner && depth < MOST_DEPTH) {
                addGroup(below, inner, depth + 1);
            } else if (node instanceof Dataset data
                    && !String.valueOf(value(data, "NAME")).startsWith("This is a netCDF dimension but not")) {
                store.add(below, variable(data));
            }
        }
    }

    private NetcdfStore.Variable variable(Dataset data) {
        String dtype = dtype(data);
        long[] shape = data.getDimensionsAsLong();
        List<String> dimensions = dimensions(data);
        if (data instanceof ChunkedDataset chunked && !dtype.equals("|O")) {
            int[] chunks = chunked.getChunkDimensions();
            return new NetcdfStore.Variable(
                    dtype,
                    dimensions,
                    shape,
                    chunks,
                    attributes(data),
                    position -> guarded(() -> chunk(
                            chunked,
                            IntStream.range(0, chunks.length)
                                    .map(d -> (int) position[d] * chunks[d])
                                    .toArray())));
        }
        if (data instanceof ContiguousDataset flat && !dtype.equals("|O") && !data.isEmpty()) {
            Path path = file;
            return NetcdfStore.flat(
                    dtype,
                    dimensions,
                    shape,
                    attributes(data),
                    0,
                    (offset, into, length) -> FileSource.read(path, flat.getDataAddress() + offset, into, length));
        }
        // Strings, and the tiny variables that HDF5 keeps in their header, are read whole.
        int[] whole = LongStream.of(shape)
                .mapToInt(length -> Math.toIntExact(Math.max(1, length)))
                .toArray();
        return new NetcdfStore.Variable(
                dtype,
                dimensions,
                shape,
                whole,
                attributes(data),
                _ -> guarded(
                        () -> data.isEmpty() ? Optional.empty() : Optional.of(bytes(dtype, elements(data.getData())))));
    }

    private static Optional<byte[]> chunk(ChunkedDataset data, int[] offset) {
        try {
            return data.isEmpty() ? Optional.empty() : Optional.of(data.getDecompressedChunk(offset));
        } catch (HdfException e) {
            // jHDF has no other way to say that a chunk was never written.
            if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private static Optional<byte[]> guarded(Supplier<Optional<byte[]>> read) {
        try {
            return read.get();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            Cancellation.check();
            throw new DamagedDataException("HDF5: " + Text.printable(String.valueOf(e.getMessage())), e);
        }
    }

    private static byte[] bytes(String dtype, List<Object> elements) {
        Element element = Element.ofNumpy(dtype);
        if (element.type() == DataType.STRING) {
            return (dtype.equals("|O") ? TextCodec.VARIABLE : TextCodec.fixed(element.fixedText(), false))
                    .encode(elements.stream().map(String::valueOf).toList());
        }
        byte[] bytes = new byte[elements.size() * element.type().size()];
        var values = new Values(element.type(), bytes, element.bigEndian());
        for (int i = 0; i < elements.size(); i++) {
            if (element.type().isFloating()) {
                values.setDouble(i, ((Number) elements.get(i)).doubleValue());
            } else {
                values.setLong(i, ((Number) elements.get(i)).longValue());
            }
        }
        return bytes;
    }

    private static String dtype(Dataset data) {
        var type = data.getDataType();
        String order = type instanceof OrderedDataType ordered
                        && ordered.getByteOrder().equals(ByteOrder.BIG_ENDIAN)
                ? ">"
                : "<";
        return switch (type) {
            case FloatingPoint _ -> order + "f" + type.getSize();
            case FixedPoint whole -> order + (whole.isSigned() ? "i" : "u") + type.getSize();
            default ->
                data.getJavaType() != String.class
                        ? "|V" + type.getSize()
                        : data.isVariableLength() ? "|O" : "|S" + type.getSize();
        };
    }

    /** Each dimension is a reference to the dataset that is its scale. A scale's own dimension is itself. */
    private List<String> dimensions(Dataset data) {
        List<Object> scales = elements(value(data, "DIMENSION_LIST"));
        int rank = data.getDimensions().length;
        return IntStream.range(0, rank)
                .mapToObj(d -> scales.size() == rank
                        ? nameByAddress.getOrDefault(((Number) scales.get(d)).longValue(), "dim_" + d)
                        : d == 0 && "DIMENSION_SCALE".equals(value(data, "CLASS")) ? data.getName() : "dim_" + d)
                .toList();
    }

    private static Map<String, Object> attributes(Node node) {
        Map<String, Object> attributes = new TreeMap<>();
        for (String name : node.getAttributes().keySet()) {
            if (!BOOKKEEPING.matcher(name).matches()) {
                List<Object> elements = elements(value(node, name));
                attributes.put(name, elements.isEmpty() ? "" : elements.size() == 1 ? elements.getFirst() : elements);
            }
        }
        return attributes;
    }

    private static @Nullable Object value(Node node, String name) {
        Attribute attribute = node.getAttribute(name);
        return attribute == null || attribute.isEmpty() ? null : attribute.getData();
    }

    /** The leaves of nested Java arrays. Floats become doubles, so that JSON keeps their exact values. */
    private static List<Object> elements(@Nullable Object data) {
        if (data != null && data.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(data))
                    .mapToObj(i -> elements(Array.get(data, i)))
                    .flatMap(List::stream)
                    .toList();
        }
        return data == null
                ? List.of()
                : List.of(data instanceof Float single ? Double.valueOf(single.doubleValue()) : data);
    }
}
