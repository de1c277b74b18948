package dev.muskox.atoms;

import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.types.DataType;
import dev.muskox.atoms.internal.files.StructureFiles;
import dev.muskox.atoms.internal.store.StoreArrays;
import dev.muskox.atoms.internal.store.StoreLayout;
import dev.muskox.atoms.internal.store.StoreLayout.Field;
import dev.muskox.atoms.internal.store.StoreLayout.Level;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The structures that a Zarr store in nvalchemi's layout had when it was opened, less the deleted ones. It reads only the
 * chunks that are asked for, and threads may share it.
 *
 * {@snippet :
 * for (Batch batch : atomStore("argon.zarr").batches(32).shuffled(1)) { double[] forces = batch.field("forces"); }
 * }
 */
public final class AtomStore implements Dataset {
    private static final int MOST_VALUES = 200_000_000;

    private final ZarrStore store;
    private final int samples;
    /** The samples that are not deleted, if any is. */
    private final int @Nullable [] kept;
    /** Only serialized: it tells this store from another in its place, so that a pipeline over that does not resume. */
    @SuppressWarnings("unused")
    private final String stamp;

    private transient @Nullable StoreArrays arrays;

    private AtomStore(ZarrStore store, StoreArrays arrays) {
        this.store = store;
        this.arrays = arrays;
        samples = arrays.samples;
        ByteBuffer mask = arrays.mask(Level.SYSTEM)
                .read(Slice.range(0, samples))
                .as(DataType.BOOL)
                .toBuffer();
        kept = IntStream.range(0, samples).allMatch(i -> mask.get(i) != 0)
                ? null
                : IntStream.range(0, samples).filter(i -> mask.get(i) != 0).toArray();
        stamp = OpenArray.of(arrays.mask(Level.SYSTEM))
                .inventory(Slice.range(0, Math.min(1, samples)))
                .fingerprint();
    }

    public static AtomStore open(ZarrStore store) {
        return new AtomStore(store, new StoreArrays(store));
    }

    private synchronized StoreArrays arrays() {
        if (arrays == null) {
            arrays = new StoreArrays(store);
        }
        return arrays;
    }

    @Override
    public int size() {
        return kept == null ? samples : kept.length;
    }

    @Override
    public Structure get(int index) {
        return getAll(index).getFirst();
    }

    @Override
    public int atoms(int index) {
        return (int) length(Level.ATOM, index);
    }

    /** Its stored edges. */
    @Override
    public long pairs(int index) {
        return length(Level.EDGE, index);
    }

    private long length(Level level, int index) {
        long[] ends = ends(level, index);
        return ends[1] - ends[0];
    }

    /** For each index, its first row and the one after its last. */
    private long[] ends(Level level, int... indices) {
        long[] ends = arrays().starts(
                        level,
                        IntStream.of(indices)
                                .flatMap(index -> {
                                    if (index < 0 || index >= size()) {
                                        throw new MuskoxException("There is no structure " + index + ": the store has "
                                                + size() + ", counted from 0.");
                                    }
                                    int sample = kept == null ? index : kept[index];
                                    return IntStream.of(sample, sample + 1);
                                })
                                .asLongStream()
                                .toArray());
        if (IntStream.range(0, indices.length)
                .anyMatch(i -> ends[2 * i] < 0
                        || ends[2 * i + 1] < ends[2 * i]
                        || ends[2 * i + 1] > arrays().mask(level).shape()[0])) {
            throw new MuskoxException(
                    store.location() + " is damaged: the pointers to its " + level.label() + "s are out of order.");
        }
        return ends;
    }

    @Override
    public List<Structure> getAll(int... indices) {
        Map<Level, long[]> ends =
                Stream.of(Level.values()).collect(Collectors.toMap(level -> level, level -> ends(level, indices)));
        List<Map<Field, double[]>> found = Stream.<Map<Field, double[]>>generate(LinkedHashMap::new)
                .limit(indices.length)
                .toList();
        arrays().fields.forEach((field, array) -> {
            long[] rows = Objects.requireNonNull(ends.get(field.level()));
            // nvalchemi's own append leaves the custom arrays short.
            int[] present = IntStream.range(0, indices.length)
                    .filter(i -> rows[2 * i] < rows[2 * i + 1] && rows[2 * i + 1] <= array.shape()[0])
                    .toArray();
            if (IntStream.of(present)
                                    .mapToDouble(i -> (double) (rows[2 * i + 1] - rows[2 * i]))
                                    .sum()
                            * Math.max(1, field.width())
                    > MOST_VALUES) {
                throw new MuskoxException("These structures have more than 200 million values of " + field.name()
                        + ". Read fewer at once.");
            }
            double[] values = present.length == 0
                    ? new double[0]
                    : array.read(Slice.at(IntStream.of(present)
                                    .boxed()
                                    .flatMapToLong(i -> LongStream.range(rows[2 * i], rows[2 * i + 1]))
                                    .toArray()))
                            .toDoubles();
            int at = 0;
            for (int i : present) {
                double[] own =
                        Arrays.copyOfRange(values, at, at + (int) (rows[2 * i + 1] - rows[2 * i]) * field.width());
                at += own.length;
                long firstAtom = Objects.requireNonNull(ends.get(Level.ATOM))[2 * i];
                found.get(i)
                        .put(
                                field,
                                field.name().equals(Structure.NEIGHBOUR_LIST)
                                        ? DoubleStream.of(own)
                                                .map(atom -> atom - (double) firstAtom)
                                                .toArray()
                                        : own);
            }
        });
        return IntStream.range(0, indices.length)
                .mapToObj(i -> StructureFiles.within(
                        store.location() + ", structure " + indices[i], () -> StoreLayout.structure(found.get(i))))
                .toList();
    }

    /** All of them, in memory. */
    public Batch load() {
        return Batch.of(getAll(IntStream.range(0, size()).toArray()));
    }

    @Override
    public String toString() {
        return store.location() + ": " + Text.count(size(), "structure")
                + arrays().fields.keySet().stream()
                        .collect(Collectors.groupingBy(
                                Field::level,
                                TreeMap::new,
                                Collectors.mapping(field -> Text.printable(field.name()), Collectors.joining(", "))))
                        .entrySet()
                        .stream()
                        .map(level -> "\nFor each " + level.getKey().label() + ": " + level.getValue())
                        .collect(Collectors.joining());
    }
}
