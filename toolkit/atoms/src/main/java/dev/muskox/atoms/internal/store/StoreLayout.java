package dev.muskox.atoms.internal.store;

import dev.muskox.arrays.types.DataType;
import dev.muskox.atoms.Cell;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.Units;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.geometry.StructureArrays;
import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A structure as the named arrays of nvalchemi's AtomicData, and back. */
public final class StoreLayout {
    static final String NUMBERS = "atomic_numbers";
    public static final String ID = "system_id";
    static final String CELL = "cell";
    public static final String PERIODIC = "pbc";
    private static final Map<String, String> STORED_NAMES =
            Map.of(Structure.MASSES, "atomic_masses", "categories", "atom_categories");
    private static final Map<String, String> OWN_NAMES =
            STORED_NAMES.entrySet().stream().collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));
    private static final Set<String> WHOLE =
            Set.of(NUMBERS, ID, "atom_categories", Structure.NEIGHBOUR_LIST, "neighbor_list_shifts");
    private static final Set<String> MATRICES = Set.of(CELL, Structure.STRESS, "virial");

    /** What an array has a row for, with the names that nvalchemi itself has there. */
    public enum Level {
        ATOM(
                0,
                "atomic_numbers positions atomic_masses atom_categories forces velocities momenta charges node_embeddings"),
        EDGE(1, "neighbor_list neighbor_list_shifts shifts edge_embeddings"),
        SYSTEM(2, "energy cell pbc stress virial dipole charge spin graph_embeddings");

        final int code;
        private final String core;

        Level(int code, String core) {
            this.code = code;
            this.core = core;
        }

        static Level of(int code) {
            return Stream.of(values())
                    .filter(level -> level.code == code)
                    .findFirst()
                    .orElseThrow();
        }

        boolean isCore(String name) {
            return List.of(core.split(" ", -1)).contains(name);
        }

        public String label() {
            return Text.lower(name());
        }

        int rows(Structure structure) {
            return this == ATOM
                    ? structure.size()
                    : this == EDGE ? StructureArrays.of(structure).edgeCount() : 1;
        }
    }

    /** One array's name, level, and values in a row. */
    public record Field(String name, Level level, int width) implements Serializable {
        DataType type(boolean single) {
            return WHOLE.contains(name)
                    ? DataType.INT64
                    : name.equals(PERIODIC) ? DataType.BOOL : single ? DataType.FLOAT32 : DataType.FLOAT64;
        }

        /** For a structure that lacks it. */
        double fill() {
            return name.equals(ID) ? -1 : name.equals(CELL) || !type(false).isFloating() ? 0 : Double.NaN;
        }

        long[] shape(long rows) {
            return width == 9 && MATRICES.contains(name)
                    ? new long[] {rows, 3, 3}
                    : width == 1 && level != Level.SYSTEM ? new long[] {rows} : new long[] {rows, width};
        }
    }

    private StoreLayout() {}

    /** The arrays may be the structure's own. Velocities are in nvalchemi's unit of time. */
    public static void forEach(Structure structure, BiConsumer<Field, double[]> action) {
        var arrays = StructureArrays.of(structure);
        double[] numbers = new double[structure.size()];
        for (int atom = 0; atom < numbers.length; atom++) {
            numbers[atom] = arrays.numbers()[atom];
        }
        action.accept(new Field(NUMBERS, Level.ATOM, 1), numbers);
        if (!arrays.fields().containsKey(Structure.MASSES)) {
            action.accept(new Field("atomic_masses", Level.ATOM, 1), structure.masses());
        }
        arrays.fields()
                .forEach((name, values) -> action.accept(
                        new Field(STORED_NAMES.getOrDefault(name, name), Level.ATOM, values.length / structure.size()),
                        name.equals(Structure.VELOCITIES)
                                ? DoubleStream.of(values)
                                        .map(value -> value * Units.NATURAL_TIME)
                                        .toArray()
                                : values));
        if (arrays.edgeCount() > 0) {
            arrays.edges()
                    .forEach((name, values) ->
                            action.accept(new Field(name, Level.EDGE, values.length / arrays.edgeCount()), values));
        }
        arrays.properties()
                .forEach((name, values) -> action.accept(new Field(name, Level.SYSTEM, values.length), values));
        if (!structure.cell().equals(Cell.NONE)) {
            action.accept(
                    new Field(CELL, Level.SYSTEM, 9),
                    Lattice.of(structure.cell()).rows());
            action.accept(
                    new Field(PERIODIC, Level.SYSTEM, 3),
                    IntStream.range(0, 3)
                            .mapToDouble(d -> structure.cell().isPeriodic(d) ? 1 : 0)
                            .toArray());
        }
        if (structure.id() >= 0) {
            action.accept(new Field(ID, Level.SYSTEM, 1), new double[] {(double) structure.id()});
        }
    }

    /** A field that is all NaN is one that this structure lacks. */
    public static Structure structure(Map<Field, double[]> arrays) {
        Map<String, double[]> atoms = new LinkedHashMap<>();
        Map<String, double[]> edges = new LinkedHashMap<>();
        Map<String, double[]> system = new LinkedHashMap<>();
        arrays.forEach((field, values) -> {
            if (!DoubleStream.of(values).allMatch(Double::isNaN)) {
                (field.level() == Level.ATOM ? atoms : field.level() == Level.EDGE ? edges : system)
                        .put(OWN_NAMES.getOrDefault(field.name(), field.name()), values);
            }
        });
        atoms.computeIfPresent(
                Structure.VELOCITIES,
                (_, values) -> DoubleStream.of(values)
                        .map(value -> value / Units.NATURAL_TIME)
                        .toArray());
        double[] id = system.remove(ID);
        return StructureArrays.checked(
                Objects.requireNonNullElse(atoms.remove(NUMBERS), new double[0]),
                cell(system.remove(CELL), system.remove(PERIODIC)),
                atoms,
                system,
                edges,
                id == null ? -1 : (long) id[0]);
    }

    public static Cell cell(double @Nullable [] vectors, double @Nullable [] flags) {
        boolean[] periodic = new boolean[3];
        for (int d = 0; flags != null && flags.length > 0 && d < 3; d++) {
            periodic[d] = flags[d % flags.length] != 0;
        }
        double[] rows = vectors == null ? Lattice.of(Cell.NONE).rows() : vectors;
        return Arrays.equals(rows, Lattice.of(Cell.NONE).rows())
                        && Arrays.equals(periodic, Lattice.of(Cell.NONE).periodic())
                ? Cell.NONE
                : Cell.of(rows, periodic);
    }
}
