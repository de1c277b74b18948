package dev.muskox.atoms.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** NumPy's zip of arrays: https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html. Pickled ones are left out. */
public final class Npz {
    private static final Pattern HEADER = Pattern.compile(
            "\\{'descr': '[<|](\\w)(\\d{1,4})', 'fortran_order': False, 'shape': \\(([\\d, ]{0,100})\\), ?}\\s*");
    private static final long MOST_BYTES = 2_000_000_000;

    private Npz() {}

    public static Map<String, NdArray> read(Path file) {
        Map<String, NdArray> arrays = new TreeMap<>();
        try (var zip = new ZipFile(UserPaths.onDisk(file).toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    array(in).ifPresent(array -> arrays.put(entry.getName().replaceFirst("\\.npy$", ""), array));
                }
            }
        } catch (IOException | NumberFormatException e) {
            throw Files.exists(file)
                    ? new MuskoxException(file + " cannot be read as an .npz file (" + e.getMessage() + ").", e)
                    : UserPaths.notFound(file);
        }
        return arrays;
    }

    private static Optional<NdArray> array(InputStream in) throws IOException {
        ByteBuffer start = exactly(in, 8);
        int length = Short.toUnsignedInt(
                exactly(in, start.get(6) == 1 ? Short.BYTES : Integer.BYTES).getShort());
        Matcher header = HEADER.matcher(new String(exactly(in, length).array(), UTF_8));
        if (!header.matches()) {
            return Optional.empty();
        }
        int[] shape = Stream.of(header.group(3).split("[, ]+", -1))
                .filter(word -> !word.isEmpty())
                .mapToInt(Integer::parseInt)
                .toArray();
        boolean isText = header.group(1).equals("U");
        int size = Integer.parseInt(header.group(2)) * (isText ? Integer.BYTES : 1);
        double bytes = IntStream.of(shape).asDoubleStream().reduce(size, (a, b) -> a * b);
        if (bytes > MOST_BYTES) {
            throw new IOException("an array is past the limit of 2 GB");
        }
        ByteBuffer values = exactly(in, (int) bytes);
        if (isText && size > 0) {
            return Optional.of(NdArray.of(
                    IntStream.range(0, values.limit() / size)
                            .mapToObj(i -> StandardCharsets.UTF_32LE
                                    .decode(values.slice(i * size, size))
                                    .toString()
                                    .replace("\0", ""))
                            .toList(),
                    shape));
        }
        return Stream.of(DataType.values())
                .filter(type -> type.numpyCode().equals(header.group(1) + size))
                .findFirst()
                .map(type -> NdArray.of(type, values, shape));
    }

    private static ByteBuffer exactly(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException("an array is cut short");
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
