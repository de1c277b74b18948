package dev.muskox.arrays.internal.netcdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.arrays.internal.store.FileSource;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads the header of NetCDF 3, in its three variants: https://docs.unidata.ucar.edu/netcdf-c/current/file_format_specifications.html. */
public final class ClassicNetcdf {
    private static final List<String> TYPES =
            List.of("", "|i1", "|S1", ">i2", ">i4", ">f4", ">f8", "|u1", ">u2", ">u4", ">i8", ">u8");
    private static final int LARGEST_ATTRIBUTE = 16 << 20;

    private record Dimension(String name, long length) {}

    private record Entry(
            String name, List<Dimension> dimensions, Map<String, Object> attributes, String dtype, long begin) {
        /** A length of 0 marks the dimension that grows, a record at a time. */
        boolean hasRecords() {
            return !dimensions.isEmpty() && dimensions.getFirst().length() == 0;
        }

        /** Of the whole variable, or of one record of it. */
        long bytes() {
            return dimensions.stream()
                    .skip(hasRecords() ? 1 : 0)
                    .mapToLong(Dimension::length)
                    .reduce(dtype.charAt(2) - '0', Math::multiplyExact);
        }
    }

    private final DataInputStream in;
    private final int variant;

    private ClassicNetcdf(DataInputStream in) throws IOException {
        this.in = in;
        variant = in.readInt() & 0xff;
        require(variant == 1 || variant == 2 || variant == 5);
    }

    public static Store open(Path file) {
        try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            return new ClassicNetcdf(in).read(file);
        } catch (IOException | ArithmeticException e) {
            throw new MuskoxException(
                    file + " is not a sound NetCDF file: its header is damaged, or it is cut short. Download it again.",
                    e);
        }
    }

    private Store read(Path file) throws IOException {
        long records = variant == 5 ? in.readLong() : in.readInt();
        List<Dimension> dimensions = new ArrayList<>();
        for (long left = listLength(); left > 0; left--) {
            dimensions.add(new Dimension(name(), count()));
        }
        var store = new NetcdfStore(file, "NetCDF 3");
        store.addGroup("", attributes());
        List<Entry> entries = new ArrayList<>();
        for (long left = listLength(); left > 0; left--) {
            entries.add(entry(dimensions));
        }
        // Records interleave the variables, each padded to four bytes unless it is the only one.
        List<Entry> growing = entries.stream().filter(Entry::hasRecords).toList();
        long stride = growing.stream()
                .mapToLong(entry -> growing.size() == 1 ? entry.bytes() : Math.ceilDiv(entry.bytes(), 4) * 4)
                .reduce(0, Math::addExact);
        long recordCount = records >= 0 || stride == 0
                ? Math.max(0, records)
                : (Files.size(file) - growing.getFirst().begin()) / stride;
        for (Entry entry : entries) {
            long before = entry.hasRecords() ? Math.multiplyExact(recordCount - 1, stride) : 0;
            require(before < 0
                    || Math.addExact(Math.addExact(entry.begin(), before), entry.bytes()) <= Files.size(file));
            long[] shape = entry.dimensions().stream()
                    .mapToLong(dimension -> dimension.length() == 0 ? recordCount : dimension.length())
                    .toArray();
            store.add(
                    entry.name(),
                    NetcdfStore.flat(
                            entry.dtype(),
                            entry.dimensions().stream().map(Dimension::name).toList(),
                            shape,
                            entry.attributes(),
                            entry.hasRecords() ? stride : 0,
                            (offset, into, length) -> FileSource.read(file, entry.begin() + offset, into, length)));
        }
        return store;
    }

    private Entry entry(List<Dimension> all) throws IOException {
        String name = name();
        List<Dimension> dimensions = new ArrayList<>();
        for (long left = count(); left > 0; left--) {
            long id = count();
            require(id < all.size()
                    && dimensions.size() < 1024
                    && (dimensions.isEmpty() || all.get((int) id).length() > 0));
            dimensions.add(all.get((int) id));
        }
        Map<String, Object> attributes = attributes();
        String dtype = dtype();
        in.skipNBytes(variant == 5 ? 8 : 4);
        long begin = variant == 1 ? in.readInt() : in.readLong();
        require(begin >= 0);
        return new Entry(name, dimensions, attributes, dtype, begin);
    }

    private Map<String, Object> attributes() throws IOException {
        Map<String, Object> attributes = new LinkedHashMap<>();
        for (long left = listLength(); left > 0; left--) {
            String name = name();
            String dtype = dtype();
            byte[] bytes = padded(Math.multiplyExact(count(), dtype.charAt(2) - '0'));
            if (dtype.equals("|S1")) {
                attributes.put(name, new String(bytes, UTF_8).replace("\0", ""));
                continue;
            }
            DataType type = Element.ofNumpy(dtype).type();
            var values = new Values(type, bytes, true);
            List<Number> numbers = IntStream.range(0, values.size())
                    .mapToObj(i -> type.isFloating() ? (Number) values.getDouble(i) : (Number) values.getLong(i))
                    .toList();
            attributes.put(name, numbers.size() == 1 ? numbers.getFirst() : numbers);
        }
        return attributes;
    }

    private long listLength() throws IOException {
        in.skipNBytes(Integer.BYTES);
        return count();
    }

    private long count() throws IOException {
        long count = variant == 5 ? in.readLong() : in.readInt();
        require(count >= 0);
        return count;
    }

    private String name() throws IOException {
        return new String(padded(count()), UTF_8);
    }

    private String dtype() throws IOException {
        int code = in.readInt();
        require(code >= 1 && code < TYPES.size());
        return TYPES.get(code);
    }

    private byte[] padded(long length) throws IOException {
        require(length <= LARGEST_ATTRIBUTE);
        byte[] bytes = in.readNBytes((int) length);
        in.skipNBytes(Math.floorMod(-length, 4));
        require(bytes.length == length);
        return bytes;
    }

    private static void require(boolean sound) throws IOException {
        if (!sound) {
            throw new IOException("damaged header");
        }
    }
}
