package dev.muskox.atoms.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.atoms.Structure;
import dev.muskox.atoms.internal.geometry.StructureArrays;
import dev.muskox.atoms.internal.store.StoreLayout.Field;
import dev.muskox.atoms.internal.store.StoreLayout.Level;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some structures as the rows that they add to a store. Edges count atoms within their own structure. As little-endian bytes
 * they are the numbers of structures and fields, the sizes, and then each field's name, level, width and values.
 */
@SuppressWarnings("ArrayRecordComponent")
public record StoreRows(int[] atoms, int[] edges, Map<Field, ByteBuffer> arrays) {
    private static final int MOST_BYTES = 2_000_000_000;

    public static StoreRows of(List<Structure> structures) {
        var rows = new StoreRows(
                structures.stream().mapToInt(Structure::size).toArray(),
                structures.stream()
                        .mapToInt(each -> StructureArrays.of(each).edgeCount())
                        .toArray(),
                new LinkedHashMap<>());
        Level[] levels = Level.values();
        int[] done = new int[levels.length];
        Map<String, Field> known = new HashMap<>();
        for (Structure structure : structures) {
            StoreLayout.forEach(structure, (field, values) -> {
                ByteBuffer array =
                        rows.arrays.computeIfAbsent(field, _ -> rows.blank(field, known.put(field.name(), field)));
                padTo(array, field, done[field.level().code]).asDoubleBuffer().put(values);
                array.position(array.position() + Double.BYTES * values.length);
            });
            for (Level level : levels) {
                done[level.code] += level.rows(structure);
            }
        }
        rows.arrays.forEach(
                (field, array) -> padTo(array, field, done[field.level().code]).flip());
        return rows;
    }

    private static ByteBuffer padTo(ByteBuffer array, Field field, int rows) {
        while (array.position() < Double.BYTES * rows * field.width()) {
            array.putDouble(field.fill());
        }
        return array;
    }

    private ByteBuffer blank(Field field, @Nullable Field namesake) {
        if (!field.name().matches("[\\p{L}\\d][\\p{L}\\w .+-]{0,99}")
                || field.name().equals("zarr.json")
                || field.width() == 0) {
            throw new MuskoxException(
                    Text.quote(field.name())
                            + " cannot be an array of a store. It needs values, and a name of letters, digits and underscores.");
        }
        if (namesake != null) {
            throw mismatch(field, namesake);
        }
        long bytes = (long) count(field.level()) * field.width() * Double.BYTES;
        if (bytes + arrays.values().stream().mapToLong(ByteBuffer::capacity).sum() > MOST_BYTES) {
            throw new MuskoxException("These structures are past the limit of 2 GB for a batch. Write fewer at once.");
        }
        return buffer((int) bytes);
    }

    private static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    static MuskoxException mismatch(Field field, Field earlier) {
        return new MuskoxException(field.name() + " has " + Text.count(field.width(), "value") + " for each "
                + field.level().label() + " here, but " + earlier.width() + " for each "
                + earlier.level().label() + " in earlier structures.");
    }

    int count(Level level) {
        return level == Level.SYSTEM
                ? atoms.length
                : IntStream.of(level == Level.ATOM ? atoms : edges).reduce(0, Math::addExact);
    }

    @SuppressWarnings("ByteBufferBackingArray")
    public List<byte[]> toBytes() {
        ByteBuffer sizes = buffer(2 * Integer.BYTES * (1 + atoms.length))
                .putInt(atoms.length)
                .putInt(arrays.size());
        IntStream.range(0, atoms.length).forEach(i -> sizes.putInt(atoms[i]).putInt(edges[i]));
        List<byte[]> pieces = new ArrayList<>(List.of(sizes.array()));
        arrays.forEach((field, values) -> {
            byte[] name = field.name().getBytes(UTF_8);
            pieces.add(buffer(3 * Integer.BYTES + name.length)
                    .putInt(name.length)
                    .put(name)
                    .putInt(field.level().code)
                    .putInt(field.width())
                    .array());
            pieces.add(values.array());
        });
        return pieces;
    }

    /** The bytes must have been checked. */
    public static StoreRows fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int size = in.getInt();
        int fields = in.getInt();
        var rows = new StoreRows(new int[size], new int[size], new LinkedHashMap<>());
        for (int i = 0; i < size; i++) {
            rows.atoms[i] = in.getInt();
            rows.edges[i] = in.getInt();
        }
        while (rows.arrays.size() < fields) {
            byte[] name = new byte[in.getInt()];
            in.get(name);
            var field = new Field(new String(name, UTF_8), Level.of(in.getInt()), in.getInt());
            int length = Double.BYTES * rows.count(field.level()) * field.width();
            rows.arrays.put(field, in.slice(in.position(), length).order(ByteOrder.LITTLE_ENDIAN));
            in.position(in.position() + length);
        }
        return rows;
    }
}
