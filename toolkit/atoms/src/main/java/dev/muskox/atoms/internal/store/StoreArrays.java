package dev.muskox.atoms.internal.store;

import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.types.DataType;
import dev.muskox.atoms.internal.store.StoreLayout.Field;
import dev.muskox.atoms.internal.store.StoreLayout.Level;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The arrays of an open store. Whatever they hold past {@link #samples} is an append that did not finish. */
public final class StoreArrays {
    static final String SAMPLES = "num_samples";
    static final String FIELDS = "fields";
    static final String VERSION = "muskox_version";
    static final List<String> GROUPS = List.of("core", "custom");

    final ZarrGroup root;
    public final Map<Field, ZarrArray> fields = new LinkedHashMap<>();
    final Map<Level, ZarrArray> pointers = new EnumMap<>(Level.class);
    final Map<Level, ZarrArray> masks = new EnumMap<>(Level.class);
    /** With the deleted ones. */
    public final int samples;

    public StoreArrays(ZarrStore store) {
        root = store.group();
        Map<String, Object> attributes = root.attributes();
        if (!(attributes.get(SAMPLES) instanceof Number count)
                || count.longValue() < 0
                || !(attributes.get(FIELDS) instanceof Map<?, ?> levels)) {
            throw new MuskoxException(store.location()
                    + " is not a store of structures: it needs the attributes num_samples and fields.");
        }
        if (attributes.get(VERSION) instanceof Number version && version.intValue() > 1) {
            throw new MuskoxException(store.location() + " was written by a later Muskox. Upgrade to open it.");
        }
        for (Level level : Level.values()) {
            masks.put(level, root.array(maskPath(level)));
            if (level != Level.SYSTEM) {
                pointers.put(level, root.array(pointerPath(level)));
            }
        }
        if (Stream.concat(masks.values().stream(), pointers.values().stream())
                        .anyMatch(array -> array.shape().length != 1)
                || pointers.values().stream().anyMatch(array -> array.shape()[0] <= count.longValue())
                || count.longValue() >= Integer.MAX_VALUE) {
            throw new MuskoxException(store.location() + " is damaged: its pointers do not fit its "
                    + Text.count(count.longValue(), "structure") + ".");
        }
        samples = (int) Math.min(count.longValue(), mask(Level.SYSTEM).shape()[0]);
        for (String group : GROUPS) {
            if (levels.get(group) instanceof Map<?, ?> named) {
                named.forEach((name, label) -> root.findArray(group + "/" + name)
                        .filter(array -> array.shape().length > 0 && array.type() != DataType.STRING)
                        .ifPresent(array -> {
                            Level level = Stream.of(Level.values())
                                    .filter(each -> each.label().equals(label))
                                    .findFirst()
                                    .orElseThrow(() -> new MuskoxException(store.location() + ": the level of " + name
                                            + " must be atom, edge or system."));
                            fields.put(
                                    new Field(String.valueOf(name), level, (int) LongStream.of(array.shape())
                                            .skip(1)
                                            .asDoubleStream()
                                            .reduce(1, (a, b) -> a * b)),
                                    array);
                        }));
            }
        }
    }

    static String maskPath(Level level) {
        return "meta/" + (level == Level.SYSTEM ? "sample" : level.label()) + "s_mask";
    }

    static String pointerPath(Level level) {
        return "meta/" + level.label() + "s_ptr";
    }

    public ZarrArray mask(Level level) {
        return Objects.requireNonNull(masks.get(level));
    }

    /** The first row of each of these samples. */
    public long[] starts(Level level, long... chosen) {
        return level == Level.SYSTEM
                ? chosen
                : Objects.requireNonNull(pointers.get(level))
                        .read(Slice.at(chosen))
                        .toLongs();
    }
}
