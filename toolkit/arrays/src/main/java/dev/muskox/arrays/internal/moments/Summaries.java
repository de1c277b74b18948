package dev.muskox.arrays.internal.moments;

import dev.muskox.arrays.ArraySpec;
import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.ZarrCodec;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.internal.steps.Grid;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.work.Parallel;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/** The moments of several variables. Where time is not reduced, each time has its own, and they are stacked in the end. */
public final class Summaries implements Serializable {
    private static final int VERSION = 1;

    /** The dimension and the calendar are empty where time is reduced or absent. */
    private record Key(String variable, String dimension, String calendar, double time)
            implements Serializable, Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            return variable.equals(other.variable)
                    ? Double.compare(time, other.time)
                    : variable.compareTo(other.variable);
        }
    }

    private final Map<Key, Summary> all = new TreeMap<>();

    private Summaries() {}

    /** With no dimensions named, it reduces over time. */
    public static Summaries of(LabelledArray item, List<String> named) {
        var summaries = new Summaries();
        for (LabelledArray variable : Fields.variables(item)) {
            List<String> over = named.isEmpty() ? List.of(Fields.times(variable).dimension()) : named;
            Fields.requireDimensions(variable, over);
            if (Fields.findTimes(variable)
                    .filter(times -> !over.contains(times.dimension()))
                    .isEmpty()) {
                summaries.add(new Key(variable.name(), "", "", 0), Summary.of(variable, over));
                continue;
            }
            Coordinate times = Fields.times(variable);
            double[] seconds = times.seconds();
            for (int i = 0; i < seconds.length; i++) {
                summaries.add(
                        new Key(
                                variable.name(),
                                times.dimension(),
                                times.calendar().orElseThrow(),
                                seconds[i]),
                        Summary.of(variable.index(times.dimension(), i), over));
            }
        }
        return summaries;
    }

    private void add(Key key, Summary summary) {
        Summary mine = all.putIfAbsent(key, summary);
        if (mine != null) {
            mine.merge(summary);
        }
    }

    public Summaries merge(Summaries later) {
        later.all.forEach((key, summary) -> Optional.ofNullable(all.get(key))
                .ifPresent(mine -> mine.grid.requireSame(summary.grid, "in a later item")));
        later.all.forEach(this::add);
        return this;
    }

    /** A new Zarr store with a group for each variable. It sums what is waiting. */
    public void write(Path folder) {

        Map<String, List<Key>> byVariable = all.keySet().stream().collect(Collectors.groupingBy(Key::variable));
        List<List<Key>> variables = List.copyOf(byVariable.values());
        Parallel.forEach(variables.size(), number -> write(variables.get(number), folder));
        // The root comes last, or the groups would take it for theirs while they are written.
        AtomicFiles.write(
                folder.resolve("zarr.json"),
                Json.write(Map.of(
                        "zarr_format",
                        3,
                        "node_type",
                        "group",
                        "attributes",
                        all.values().stream()
                                .findFirst()
                                .map(summary -> summary.grid.title())
                                .orElse(Map.of()))));
        ZarrStore.at(folder).group().consolidate();
    }

    private void write(List<Key> keys, Path folder) {
        Key first = keys.getFirst();
        List<Summary> steps =
                keys.stream().map(key -> Objects.requireNonNull(all.get(key))).toList();
        Grid step = steps.getFirst().grid;
        steps.forEach(other -> step.requireSame(other.grid, "at another time"));
        Grid grid = first.dimension().isEmpty()
                ? step
                : step.over(new Grid.Labels(
                        first.dimension(),
                        first.dimension(),
                        keys.stream().mapToDouble(Key::time).toArray(),
                        List.of(),
                        first.calendar()));
        ZarrGroup group = grid.createGroup(folder.resolve(first.variable()))
                .putAttributes(Map.of("count", steps.getFirst().samples));
        List<Map<String, IntToDoubleFunction>> statistics =
                steps.stream().map(summary -> summary.sum().statistics()).toList();
        int cells = step.cells();
        double[] values = new double[grid.cells()];
        for (String name : statistics.getFirst().keySet()) {
            for (int i = 0; i < steps.size(); i++) {
                IntToDoubleFunction statistic =
                        Objects.requireNonNull(statistics.get(i).get(name));
                for (int cell = 0; cell < cells; cell++) {
                    values[i * cells + cell] = statistic.applyAsDouble(cell);
                }
            }
            NdArray array = NdArray.of(values).reshape(grid.shape());
            Map<String, Object> units =
                    name.matches("mean|min|max") && grid.attributes().get("units") instanceof String text
                            ? Map.of("units", text)
                            : Map.of();
            ArraySpec spec = name.equals("count")
                    ? ArraySpec.like(array.as(DataType.INT64))
                    : ArraySpec.like(array).fill(Double.NaN);
            group.createArray(
                            name,
                            spec.codecs(ZarrCodec.zstd(-1))
                                    .dimensions(grid.dimensions().toArray(String[]::new))
                                    .attributes(grid.linking(units)))
                    .write(array);
        }
        group.consolidate();
    }

    public void save(OutputStream stream) throws IOException {
        var out = new DataOutputStream(stream);
        out.writeInt(VERSION);
        out.writeInt(all.size());
        for (var entry : all.entrySet()) {
            out.writeUTF(entry.getKey().variable());
            out.writeUTF(entry.getKey().dimension());
            out.writeUTF(entry.getKey().calendar());
            out.writeDouble(entry.getKey().time());
            entry.getValue().save(out);
        }
    }

    public static Summaries restore(InputStream stream) throws IOException {
        var in = new DataInputStream(stream);
        if (in.readInt() != VERSION) {
            throw new MuskoxException(
                    "The stored moments are from a later version of Muskox. Upgrade to resume this run.");
        }
        var summaries = new Summaries();
        for (int left = in.readInt(); left > 0; left--) {
            summaries.all.put(new Key(in.readUTF(), in.readUTF(), in.readUTF(), in.readDouble()), Summary.restore(in));
        }
        return summaries;
    }
}
