package dev.muskox.atoms.internal.store;

import dev.muskox.arrays.ArraySpec;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrCodec;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.types.DataType;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.internal.store.StoreLayout.Field;
import dev.muskox.atoms.internal.store.StoreLayout.Level;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.FolderDraft;
import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.work.Parallel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One addition to a store, by the holder of its lock. Readers see none of it before {@link #commit}. */
public final class Appending {
    private final Path folder;
    private final boolean single;
    private final int chunkRows;
    private final StoreArrays arrays;
    private final List<Runnable> deletions = new ArrayList<>();
    private final Map<Level, Long> ends = new EnumMap<>(Level.class);

    private final Map<ZarrArray, GrowingArray> growing = new LinkedHashMap<>();

    public Appending(Path folder, boolean single, int chunkRows) throws IOException {
        this.folder = folder;
        this.single = single;
        this.chunkRows = chunkRows;
        if (folder instanceof RemotePath) {
            FolderDraft.recover(Objects.requireNonNull(folder.getParent()), scratch());
        }
        if (!Files.exists(folder.resolve("zarr.json")) && !Files.exists(folder.resolve(".zgroup"))) {
            create();
        }
        arrays = new StoreArrays(ZarrStore.at(folder));
        for (Level level : Level.values()) {
            ends.put(level, arrays.starts(level, arrays.samples)[0]);
        }
        // A killed append may have left rows. The mask of the samples goes first, since nvalchemi counts by it.
        Stream.of(Level.SYSTEM, Level.ATOM, Level.EDGE).forEach(level -> resize(arrays.mask(level), end(level)));
        arrays.pointers.values().forEach(array -> resize(array, arrays.samples + 1L));
        arrays.fields.forEach((field, array) -> resize(array, Math.min(array.shape()[0], end(field.level()))));
    }

    private void create() throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> entries = Files.isDirectory(folder) ? Files.list(folder) : Stream.of(folder)) {
                if (entries.findAny().isPresent()) {
                    throw new MuskoxException(
                            folder + " exists, and is not a store of structures. Choose another place.");
                }
            }
        }
        if (folder instanceof RemotePath) {
            try (var draft = new FolderDraft(folder, scratch())) {
                layOut(draft.folder());
                draft.commit();
            }
        } else {
            AtomicFiles.createFolder(folder, this::layOut);
        }
    }

    private Path scratch() {
        return Lock.folderBeside(folder).resolve("scratch");
    }

    private void layOut(Path draft) {
        ZarrGroup root = ZarrStore.at(draft)
                .createGroup()
                .putAttributes(Map.of(
                        StoreArrays.SAMPLES,
                        0,
                        StoreArrays.VERSION,
                        1,
                        StoreArrays.FIELDS,
                        Map.of("core", Map.of(), "custom", Map.of())));
        StoreArrays.GROUPS.forEach(root::createGroup);
        for (Level level : Level.values()) {
            root.createArray(StoreArrays.maskPath(level), spec(DataType.BOOL, level, 0));
            if (level != Level.SYSTEM) {
                root.createArray(StoreArrays.pointerPath(level), spec(DataType.INT64, Level.SYSTEM, 1));
            }
        }
    }

    /** A structure has dozens of atoms, so its own arrays get shorter chunks. */
    private ArraySpec spec(DataType type, Level level, long... shape) {
        return ArraySpec.of(type, shape)
                .codecs(ZarrCodec.blosc("lz4", 5, ZarrCodec.Shuffle.BYTES))
                .chunks(IntStream.range(0, shape.length)
                        .map(d ->
                                d > 0 ? (int) shape[d] : level == Level.SYSTEM ? Math.ceilDiv(chunkRows, 8) : chunkRows)
                        .toArray());
    }

    public long end(Level level) {
        return Objects.requireNonNull(ends.get(level));
    }

    public Map<String, Object> attributes() {
        return arrays.root.attributes();
    }

    private static void resize(ZarrArray array, long rows) {
        long[] shape = array.shape();
        if (shape[0] != rows) {
            shape[0] = rows;
            array.resize(shape);
        }
    }

    public void add(StoreRows rows) {
        for (Field field : rows.arrays().keySet()) {
            for (Field stored : arrays.fields.keySet()) {
                if (stored.name().equals(field.name()) && !stored.equals(field)) {
                    throw StoreRows.mismatch(field, stored);
                }
            }
        }
        rows.arrays().keySet().stream()
                .filter(field -> !arrays.fields.containsKey(field))
                .forEach(this::createField);
        List<Field> fields = List.copyOf(arrays.fields.keySet());
        fields.forEach(field -> grow(Objects.requireNonNull(arrays.fields.get(field)), end(field.level())));
        Parallel.forEachUnlessNested(
                fields.size(),
                rows.atoms().length < 100 ? 1 : Runtime.getRuntime().availableProcessors(),
                i -> addField(fields.get(i), rows));
        arrays.pointers.forEach((level, array) -> {
            double[] pointers = IntStream.of(level == Level.ATOM ? rows.atoms() : rows.edges())
                    .asDoubleStream()
                    .toArray();
            Arrays.setAll(pointers, i -> pointers[i] + (i == 0 ? (double) end(level) : pointers[i - 1]));
            grow(array, end(Level.SYSTEM) + 1).add(pointers);
        });
        for (Level level : Level.values()) {
            grow(arrays.mask(level), end(level)).repeat(1, rows.count(level));
            ends.put(level, end(level) + rows.count(level));
        }
    }

    private GrowingArray grow(ZarrArray array, long rows) {
        return growing.computeIfAbsent(array, _ -> new GrowingArray(array, rows));
    }

    /** Its level is named first, or a reader would guess it. */
    private void createField(Field field) {
        String group = field.level().isCore(field.name()) ? "core" : "custom";
        Map<Object, Object> levels = new LinkedHashMap<>(
                (Map<?, ?>) Objects.requireNonNull(attributes().get(StoreArrays.FIELDS)));
        Map<Object, Object> named =
                new LinkedHashMap<>(levels.get(group) instanceof Map<?, ?> known ? known : Map.of());
        named.put(field.name(), field.level().label());
        levels.put(group, named);
        arrays.root.putAttributes(Map.of(StoreArrays.FIELDS, levels));
        String path = group + "/" + field.name();
        if (arrays.root.findArray(path).isEmpty()) {
            AtomicFiles.discard(folder.resolve(path));
        }
        arrays.fields.put(
                field,
                arrays.root.createArray(
                        path,
                        spec(field.type(single), field.level(), field.shape(end(field.level())))
                                .fill(field.fill())));
    }

    private void addField(Field field, StoreRows rows) {
        ZarrArray array = Objects.requireNonNull(arrays.fields.get(field));
        GrowingArray target = Objects.requireNonNull(growing.get(array));
        ByteBuffer values = rows.arrays().get(field);
        if (values == null) {
            target.repeat(
                    array.type().isFloating() || !Double.isNaN(field.fill()) ? field.fill() : 0,
                    rows.count(field.level()));
        } else if (field.name().equals(Structure.NEIGHBOUR_LIST)) {
            target.add(throughTheStore(values, rows));
        } else {
            target.addDoubles(values);
        }
    }

    /** A store's edges count the atoms of all structures. */
    private double[] throughTheStore(ByteBuffer pairs, StoreRows rows) {
        double[] shifted = NdArray.of(DataType.FLOAT64, pairs).toDoubles();
        long firstAtom = end(Level.ATOM);
        for (int sample = 0, at = 0; sample < rows.atoms().length; firstAtom += rows.atoms()[sample++]) {
            for (int left = 2 * rows.edges()[sample]; left > 0; left--) {
                shifted[at++] += (double) firstAtom;
            }
        }
        return shifted;
    }

    /** Marks these samples as deleted. */
    public void delete(long first, long end) {
        for (Level level : List.of(Level.SYSTEM, Level.ATOM, Level.EDGE)) {
            long[] rows = arrays.starts(level, first, end);
            if (rows[1] > rows[0]) {
                deletions.add(() -> arrays.mask(level).fill(0, Slice.range(rows[0], rows[1])));
            }
        }
    }

    public void commit(Map<String, ?> moreAttributes) {
        GrowingArray samples = grow(arrays.mask(Level.SYSTEM), end(Level.SYSTEM));
        growing.values().forEach(GrowingArray::flush);
        growing.values().stream().filter(array -> !array.equals(samples)).forEach(GrowingArray::show);
        samples.show();
        deletions.forEach(Runnable::run);
        Map<String, Object> all = new HashMap<>(moreAttributes);
        all.put(StoreArrays.SAMPLES, end(Level.SYSTEM));
        arrays.root.putAttributes(all);
    }
}
