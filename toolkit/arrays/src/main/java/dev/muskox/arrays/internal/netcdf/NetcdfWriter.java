package dev.muskox.arrays.internal.netcdf;

import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A NetCDF-4 file that is open for writing, through the C library. */
public final class NetcdfWriter implements AutoCloseable {
    public static final int GLOBAL = -1;
    private static final int CREATE_NETCDF4 = 0x1000;
    private static final int OPEN_TO_WRITE = 1;
    private static final int CHUNKED = 0;
    private static final int FLOAT = 5;
    private static final int DOUBLE = 6;
    private static final int INT64 = 10;
    private static final int STRING = 12;

    private final Arena arena = Arena.ofAuto();
    private final Path file;
    private final int id;

    /** Opens the file if it exists. */
    public NetcdfWriter(Path file) {
        this.file = file;
        boolean exists = Files.exists(file);
        id = answer(exists ? "nc_open" : "nc_create", text(file.toString()), exists ? OPEN_TO_WRITE : CREATE_NETCDF4);
    }

    /** A length of 0 is unlimited. */
    public void defineDimension(String name, long length) {
        answer("nc_def_dim", id, text(name), length);
    }

    public int define(String name, DataType type, List<String> dimensions) {
        int[] ids = dimensions.stream()
                .mapToInt(dimension -> answer("nc_inq_dimid", id, text(dimension)))
                .toArray();
        int variable = answer(
                "nc_def_var",
                id,
                text(name),
                type == DataType.STRING ? STRING : type == DataType.FLOAT32 ? FLOAT : DOUBLE,
                ids.length,
                arena.allocateFrom(ValueLayout.JAVA_INT, ids));
        if (type != DataType.STRING) {
            call(
                    "nc_def_var_fill",
                    id,
                    variable,
                    0,
                    type == DataType.FLOAT32
                            ? arena.allocateFrom(ValueLayout.JAVA_FLOAT, Float.NaN)
                            : arena.allocateFrom(ValueLayout.JAVA_DOUBLE, Double.NaN));
        }
        return variable;
    }

    public void chunk(int variable, int[] lengths, int level) {
        call("nc_def_var_chunking", id, variable, CHUNKED, sizes(lengths));
        if (level > 0) {
            call("nc_def_var_deflate", id, variable, 1, 1, level);
        }
    }

    /** Numbers and lists of them stay numbers, and all else becomes text. */
    public void attributes(int variable, Map<String, Object> attributes) {
        attributes.forEach((name, value) -> {
            List<?> items = value instanceof List<?> list && !list.isEmpty() ? list : List.of(value);
            MemorySegment key = text(name.replaceAll("(?U)[^\\w .+@-]", "_").strip());
            if (items.stream().allMatch(item -> item instanceof Integer || item instanceof Long)) {
                call(
                        "nc_put_att",
                        id,
                        variable,
                        key,
                        INT64,
                        (long) items.size(),
                        arena.allocateFrom(
                                ValueLayout.JAVA_LONG,
                                items.stream()
                                        .mapToLong(item -> ((Number) item).longValue())
                                        .toArray()));
            } else if (items.stream().allMatch(Number.class::isInstance)) {
                call(
                        "nc_put_att",
                        id,
                        variable,
                        key,
                        DOUBLE,
                        (long) items.size(),
                        arena.allocateFrom(
                                ValueLayout.JAVA_DOUBLE,
                                items.stream()
                                        .mapToDouble(item -> ((Number) item).doubleValue())
                                        .toArray()));
            } else {
                MemorySegment content = text(
                        value instanceof String plain ? plain : Json.tree(value).toString());
                call("nc_put_att_text", id, variable, key, content.byteSize() - 1, content);
            }
        });
    }

    public int variable(String name) {
        return answer("nc_inq_varid", id, text(name));
    }

    /** Values in the variable's own type, from this index of its first dimension on. */
    public void put(int variable, int first, int[] shape, MemorySegment values) {
        int[] start = new int[shape.length];
        start[0] = first;
        call("nc_put_vara", id, variable, sizes(start), sizes(shape), values);
    }

    public void put(int variable, double[] values) {
        put(variable, 0, new int[] {values.length}, arena.allocateFrom(ValueLayout.JAVA_DOUBLE, values));
    }

    public void put(int variable, List<String> values) {
        MemorySegment pointers = arena.allocate(ValueLayout.ADDRESS, values.size());
        IntStream.range(0, values.size())
                .forEach(i -> pointers.setAtIndex(ValueLayout.ADDRESS, i, text(values.get(i))));
        put(variable, 0, new int[] {values.size()}, pointers);
    }

    private MemorySegment text(String text) {
        return arena.allocateFrom(text);
    }

    private MemorySegment sizes(int[] lengths) {
        return arena.allocateFrom(
                ValueLayout.JAVA_LONG, IntStream.of(lengths).asLongStream().toArray());
    }

    /** For functions whose last argument takes their answer. */
    private int answer(String function, Object... arguments) {
        MemorySegment answer = arena.allocate(ValueLayout.JAVA_INT);
        call(function, Stream.concat(Stream.of(arguments), Stream.of(answer)).toArray());
        return answer.get(ValueLayout.JAVA_INT, 0);
    }

    private void call(String function, Object... arguments) {
        int status = NetcdfLibrary.status(function, arguments);
        if (status != 0) {
            // HDF5 does not pass on why a write failed.
            boolean full = Objects.requireNonNull(file.getParent()).toFile().getUsableSpace() < 1 << 20;
            throw new MuskoxException("Cannot write " + file + ": "
                    + (full ? "no space left on device" : NetcdfLibrary.explain(status) + ", in " + function) + ".");
        }
    }

    @Override
    public void close() {
        call("nc_close", id);
    }
}
