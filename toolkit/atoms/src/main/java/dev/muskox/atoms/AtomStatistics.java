package dev.muskox.atoms;

import dev.muskox.atoms.internal.statistics.Welford;
import dev.muskox.atoms.internal.store.StoreLayout;
import dev.muskox.atoms.internal.store.StoreLayout.Field;
import dev.muskox.atoms.internal.store.StoreLayout.Level;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.ParquetWriter;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.pipeline.Accumulator;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A filter that writes a Parquet row for each component of each field, under the names and in the units of a store. The
 * variance is the population's, the kurtosis is the excess, and the median is a sketch's, within 0.1% of each middle value.
 */
public final class AtomStatistics implements Accumulator<Structure, AtomStatistics.State> {
    private static final int VERSION = 2;
    private static final Set<String> NOT_QUANTITIES =
            Set.of(StoreLayout.ID, StoreLayout.PERIODIC, Structure.NEIGHBOUR_LIST);

    /** The sums so far. */
    public static final class State implements Serializable {
        private final Map<Field, Welford[]> sums = new HashMap<>();

        private State() {}
    }

    private record Row(Field field, int component, Welford sums) {}

    private final Path output;

    private AtomStatistics(Path output) {
        this.output = output;
    }

    public static AtomStatistics to(String file) {
        return new AtomStatistics(UserPaths.output(file));
    }

    @Override
    public String name() {
        return "atom-statistics";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of();
    }

    @Override
    public Optional<Path> output() {
        return Optional.of(output);
    }

    @Override
    public State summarise(Structure structure) {
        var state = new State();
        StoreLayout.forEach(structure, (field, values) -> {
            if (!NOT_QUANTITIES.contains(field.name())) {
                Welford[] components = new Welford[field.width()];
                Arrays.setAll(components, component -> Welford.of(values, component, components.length));
                state.sums.put(field, components);
            }
        });
        return state;
    }

    @Override
    public State merge(State earlier, State later) {
        later.sums.forEach((field, components) -> {
            Welford[] totals = earlier.sums.putIfAbsent(field, components);
            for (int component = 0; totals != null && component < totals.length; component++) {
                totals[component].add(components[component]);
            }
        });
        return earlier;
    }

    @Override
    public void save(State state, OutputStream stream) throws IOException {
        var out = new DataOutputStream(stream);
        out.writeInt(state.sums.size());
        for (var entry : state.sums.entrySet()) {
            out.writeUTF(entry.getKey().name());
            out.writeUTF(entry.getKey().level().name());
            out.writeInt(entry.getKey().width());
            for (Welford component : entry.getValue()) {
                component.write(out);
            }
        }
        // The medians come last, since version 1 ends here.
        out.writeByte(VERSION);
        for (Welford[] components : state.sums.values()) {
            for (Welford component : components) {
                component.median.write(out);
            }
        }
    }

    @Override
    public State restore(InputStream stream) throws IOException {
        var in = new DataInputStream(stream);
        List<Welford> inOrder = new ArrayList<>();
        var state = new State();
        for (int left = in.readInt(); left > 0; left--) {
            var field = new Field(in.readUTF(), Level.valueOf(in.readUTF()), in.readInt());
            List<Welford> components = new ArrayList<>();
            while (components.size() < field.width()) {
                components.add(Welford.read(in));
            }
            inOrder.addAll(components);
            state.sums.put(field, components.toArray(Welford[]::new));
        }
        if (in.read() == VERSION) {
            for (Welford component : inOrder) {
                component.median.read(in);
            }
        }
        return state;
    }

    @Override
    public void finish(State total, Path scratch) {
        List<Row> rows = total.sums.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Comparator.comparing(Field::level)
                        .thenComparing(Field::name)
                        .thenComparingInt(Field::width)))
                .flatMap(entry -> IntStream.range(0, entry.getValue().length)
                        .mapToObj(i ->
                                new Row(entry.getKey(), entry.getValue().length == 1 ? -1 : i, entry.getValue()[i])))
                .filter(row -> row.sums().count > 0)
                .toList();
        Function<ToDoubleFunction<Welford>, double[]> column =
                value -> rows.stream().map(Row::sums).mapToDouble(value).toArray();
        long[] counts = rows.stream().mapToLong(row -> (long) row.sums().count).toArray();
        double[] medians = column.apply(sums -> sums.median.value(sums));
        if (DoubleStream.of(medians).anyMatch(Double::isNaN)) {
            Warnings.warn(
                    "The medians are empty, since 0.1.0 began this run and kept none. To get them, reset the run and start it again.");
        }
        AtomicFiles.write(
                output,
                new ParquetWriter(rows.size())
                        .texts(
                                "field_key",
                                rows.stream().map(row -> row.field().name()).toList())
                        .texts(
                                "level",
                                rows.stream()
                                        .map(row -> row.field().level().label().replace("atom", "node"))
                                        .toList())
                        .ints(
                                "component",
                                rows.stream().mapToInt(Row::component).toArray())
                        .longs("n_values", counts)
                        .ints(
                                "n_components",
                                rows.stream()
                                        .mapToInt(row -> row.field().width())
                                        .toArray())
                        .doubles("mean", column.apply(sums -> sums.mean))
                        .doubles("std", column.apply(sums -> Math.sqrt(sums.m2 / sums.count)))
                        .doubles("var", column.apply(sums -> sums.m2 / sums.count))
                        .doubles("min", column.apply(sums -> sums.min))
                        .doubles("max", column.apply(sums -> sums.max))
                        .doubles("median", medians)
                        .doubles("abs_mean", column.apply(sums -> sums.absoluteSum / sums.count))
                        .doubles("abs_max", column.apply(sums -> Math.max(-sums.min, sums.max)))
                        .doubles("skewness", column.apply(Welford::skewness))
                        .doubles("kurtosis", column.apply(Welford::kurtosis))
                        .longs("welford_n", counts)
                        .doubles("welford_mean", column.apply(sums -> sums.mean))
                        .doubles("welford_m2", column.apply(sums -> sums.m2))
                        .doubles("welford_m3", column.apply(sums -> sums.m3))
                        .doubles("welford_m4", column.apply(sums -> sums.m4))
                        .doubles("welford_abs_sum", column.apply(sums -> sums.absoluteSum))
                        .toBytes(Map.of()));
    }
}
