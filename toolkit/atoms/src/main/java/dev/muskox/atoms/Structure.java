package dev.muskox.atoms;

import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.geometry.PeriodicTable;
import dev.muskox.atoms.internal.geometry.StructureArrays;
import dev.muskox.atoms.internal.geometry.XyzArrays;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One immutable system of atoms: elements, a cell, and named fields for each atom and for the whole. Vectors are flat,
 * with x, y and z for each atom. Velocities are in Angstrom/fs.
 *
 * {@snippet :
 * Structure argon = fcc("Ar", 5.26).repeat(4, 4, 4).thermalised(90, 1);
 * }
 */
public final class Structure extends Wrapper<StructureArrays> implements Serializable {
    public static final String POSITIONS = "positions";
    public static final String VELOCITIES = "velocities";
    public static final String FORCES = "forces";
    public static final String MASSES = "masses";
    public static final String CHARGES = "charges";
    /** Atoms with the same number here do not feel each other's Lennard-Jones and Coulomb terms. */
    public static final String MOLECULES = "molecules";

    public static final String ENERGY = "energy";
    /** Nine numbers in eV/A3, with tension positive. */
    public static final String STRESS = "stress";

    /** The edge field that has the two atoms of each edge. */
    public static final String NEIGHBOUR_LIST = "neighbor_list";

    private static final int MOST_ATOMS = 100_000_000;
    private static final Map<String, Integer> WIDTHS =
            Map.of(POSITIONS, 3, VELOCITIES, 3, FORCES, 3, MASSES, 1, CHARGES, 1, MOLECULES, 1);

    final int[] numbers;
    final Map<String, double[]> fields;
    final Map<String, double[]> properties;
    final Map<String, double[]> edges;
    private final Map<String, String> texts;
    private final Cell cell;
    private final long id;

    Structure(
            int[] numbers,
            Cell cell,
            Map<String, double[]> fields,
            Map<String, double[]> properties,
            Map<String, double[]> edges,
            Map<String, String> texts,
            long id) {
        this.edges = edges;
        this.numbers = numbers;
        this.cell = cell;
        this.fields = fields;
        this.properties = properties;
        this.texts = texts;
        this.id = id;
    }

    /** For the toolkit's readers: it checks the arrays, and keeps them without a copy. */
    public Structure(StructureArrays arrays) {
        this(
                arrays.numbers(),
                arrays.cell(),
                arrays.fields(),
                arrays.properties(),
                arrays.edges(),
                Map.of(),
                arrays.id());
        if (numbers.length == 0 || !fields.containsKey(POSITIONS)) {
            throw new MuskoxException("A structure needs at least one atom, and positions.");
        }
        fields.forEach((name, values) -> requireField(name, values, numbers.length));
    }

    /** Without a cell. */
    public static Structure of(int[] atomicNumbers, double[] positions) {
        if (atomicNumbers.length == 0) {
            throw new MuskoxException("A structure needs at least one atom.");
        }
        return new Structure(
                        IntStream.of(atomicNumbers).map(PeriodicTable::checked).toArray(),
                        Cell.NONE,
                        Map.of(),
                        Map.of(),
                        Map.of(),
                        Map.of(),
                        -1)
                .withField(POSITIONS, positions);
    }

    /** Symbols with spaces between them, such as "O H H", or one symbol for all atoms. */
    public static Structure of(String symbols, double... positions) {
        int[] numbers = Stream.of(symbols.strip().split("\\s+", -1))
                .mapToInt(Elements::number)
                .toArray();
        return of(
                numbers.length == 1
                        ? IntStream.range(0, Math.max(1, positions.length / 3))
                                .map(_ -> numbers[0])
                                .toArray()
                        : numbers,
                positions);
    }

    public int size() {
        return numbers.length;
    }

    public int[] atomicNumbers() {
        return numbers.clone();
    }

    public Cell cell() {
        return cell;
    }

    /** It stays with the structure through batches and runs. It is -1 until {@link #withId} or a batch gives one. */
    public long id() {
        return id;
    }

    public double[] positions() {
        return field(POSITIONS);
    }

    /** Zeros unless it has some. */
    public double[] velocities() {
        return fields.containsKey(VELOCITIES) ? field(VELOCITIES) : new double[3 * size()];
    }

    /** By element, unless it has its own. */
    public double[] masses() {
        if (fields.containsKey(MASSES)) {
            return field(MASSES);
        }
        double[] masses = new double[size()];
        for (int atom = 0; atom < masses.length; atom++) {
            masses[atom] = Elements.mass(numbers[atom]);
        }
        return masses;
    }

    public double[] forces() {
        return field(FORCES);
    }

    /** The potential energy. */
    public double energy() {
        return property(ENERGY)[0];
    }

    public double[] stress() {
        return property(STRESS);
    }

    public double kineticEnergy() {
        return XyzArrays.kineticEnergy(masses(), velocities());
    }

    /** With three degrees of freedom for each atom. */
    public double temperature() {
        return XyzArrays.temperature(kineticEnergy(), size());
    }

    /** The longest of the atoms' forces. */
    public double maxForce() {
        return XyzArrays.longest(forces());
    }

    public Set<String> fieldNames() {
        return Collections.unmodifiableSet(fields.keySet());
    }

    /** The same number of values for each atom. */
    public double[] field(String name) {
        return find(fields, "field of the atoms named", name).clone();
    }

    public Set<String> propertyNames() {
        return Collections.unmodifiableSet(properties.keySet());
    }

    /** Numbers of the whole structure. */
    public double[] property(String name) {
        return find(properties, "property of the structure named", name).clone();
    }

    public Set<String> edgeFieldNames() {
        return Collections.unmodifiableSet(edges.keySet());
    }

    /** The same number of values for each edge. */
    public double[] edgeField(String name) {
        return find(edges, "field of the edges named", name).clone();
    }

    /** What its file said besides numbers. */
    public Map<String, String> texts() {
        return Collections.unmodifiableMap(texts);
    }

    static double[] find(Map<String, double[]> values, String kind, String name) {
        return Optional.ofNullable(values.get(name))
                .orElseThrow(() -> Suggestions.unknown(kind, name, values.keySet()));
    }

    /** New positions drop the energy, the forces, the stress and the edges, which no longer hold. */
    public Structure withField(String name, double... values) {
        requireField(name, values, size());
        Structure base = name.equals(POSITIONS) ? withoutResults() : this;
        return new Structure(
                numbers, cell, with(base.fields, name, values.clone()), base.properties, base.edges, texts, id);
    }

    private static void requireField(String name, double[] values, int atoms) {
        Integer width = WIDTHS.get(name);
        if (values.length == 0 || values.length % atoms != 0 || (width != null && values.length != width * atoms)) {
            throw new MuskoxException(
                    name + " needs " + (width == null ? "the same number of values" : Text.count(width, "value"))
                            + " for each of " + Text.count(atoms, "atom") + ", but has " + values.length + ".");
        }
        double floor = name.equals(MASSES) ? 0 : Double.NEGATIVE_INFINITY;
        for (int i = 0; width != null && i < values.length; i++) {
            if (!(values[i] > floor && values[i] < Double.POSITIVE_INFINITY)) {
                throw new MuskoxException("Atom " + i / width + " has " + values[i] + " in its " + name + ".");
            }
        }
    }

    public Structure withProperty(String name, double... values) {
        return new Structure(numbers, cell, fields, with(properties, name, values.clone()), edges, texts, id);
    }

    /** With its {@link Neighbours} as the edge fields "neighbor_list" and "neighbor_list_shifts", as graph models want them. */
    public Structure withEdges(double cutoff) {
        Neighbours found = Neighbours.of(this, cutoff);
        int[][] ends = {found.first(), found.second()};
        return new Structure(
                numbers,
                cell,
                fields,
                properties,
                Map.of(
                        NEIGHBOUR_LIST,
                        IntStream.range(0, 2 * found.size())
                                .mapToDouble(i -> ends[i % 2][i / 2])
                                .toArray(),
                        "neighbor_list_shifts",
                        IntStream.of(found.shifts()).asDoubleStream().toArray()),
                texts,
                id);
    }

    public Structure withEdgeField(String name, double... values) {
        if (unwrap().edgeCount() == 0
                || values.length == 0
                || values.length % unwrap().edgeCount() != 0
                || name.equals(NEIGHBOUR_LIST)) {
            throw new MuskoxException(name + " needs the same number of values for each of the " + unwrap().edgeCount()
                    + " edges from withEdges(...), but has " + values.length + ".");
        }
        return new Structure(numbers, cell, fields, properties, with(edges, name, values.clone()), texts, id);
    }

    public Structure withText(String name, String value) {
        return new Structure(numbers, cell, fields, properties, edges, with(texts, name, value), id);
    }

    private static <V> Map<String, V> with(Map<String, V> map, String name, V value) {
        Map<String, V> changed = new LinkedHashMap<>(map);
        changed.put(name, value);
        return changed;
    }

    /** The atoms stay where they are. */
    public Structure withCell(Cell other) {
        Structure base = withoutResults();
        return new Structure(numbers, other, base.fields, base.properties, base.edges, texts, id);
    }

    public Structure withId(long other) {
        return new Structure(numbers, cell, fields, properties, edges, texts, other);
    }

    /** Charges by element, such as {@code Map.of("Na", 1.0, "Cl", -1.0)}. Others get 0. */
    public Structure withCharges(Map<String, Double> bySymbol) {
        Map<Integer, Double> byNumber = bySymbol.entrySet().stream()
                .collect(Collectors.toMap(
                        entry -> Elements.number(entry.getKey()), Map.Entry::getValue, (_, last) -> last));
        return withField(
                CHARGES,
                IntStream.of(numbers)
                        .mapToDouble(number -> byNumber.getOrDefault(number, 0.0))
                        .toArray());
    }

    Structure withoutResults() {
        var plain = new Structure(
                numbers, cell, new LinkedHashMap<>(fields), new LinkedHashMap<>(properties), Map.of(), texts, id);
        plain.fields.remove(FORCES);
        plain.properties.keySet().removeAll(Set.of(ENERGY, STRESS));
        return plain;
    }

    /** So many copies along each of the cell's vectors. The properties of the whole are dropped. */
    public Structure repeat(int a, int b, int c) {
        int[] counts = {a, b, c};
        if (IntStream.range(0, 3)
                        .anyMatch(d -> counts[d] < 1
                                || (counts[d] > 1 && Lattice.of(cell).length(d) == 0))
                || (double) a * b * c * size() > MOST_ATOMS) {
            throw new MuskoxException(
                    "Repeating needs a cell, counts of at least 1, and no more than 100 million atoms in all.");
        }
        int copies = a * b * c;
        Map<String, double[]> repeated = new LinkedHashMap<>();
        withoutResults().fields.forEach((name, values) -> {
            DoubleSummaryStatistics range = DoubleStream.of(values).summaryStatistics();
            repeated.put(
                    name,
                    IntStream.range(0, Math.multiplyExact(copies, values.length))
                            .mapToDouble(i -> {
                                int copy = i / values.length;
                                int[] cells = {copy / (b * c), copy / c % b, copy % c};
                                return values[i % values.length]
                                        + (name.equals(POSITIONS)
                                                ? Lattice.of(cell).along(cells[0], cells[1], cells[2], i % 3)
                                                : name.equals(MOLECULES)
                                                        ? copy * (range.getMax() - range.getMin() + 1)
                                                        : 0);
                            })
                            .toArray());
        });
        return new Structure(
                IntStream.range(0, copies * size())
                        .map(i -> numbers[i % size()])
                        .toArray(),
                Cell.of(
                        IntStream.range(0, 9)
                                .mapToDouble(i -> Lattice.of(cell).rows()[i] * counts[i / 3])
                                .toArray(),
                        Lattice.of(cell).periodic()),
                repeated,
                Map.of(),
                Map.of(),
                texts,
                id);
    }

    /** Each coordinate is moved by a normal deviate of this width. */
    public Structure rattled(double deviation, long seed) {
        var random = new SplittableRandom(seed);
        Units.notNegative(deviation, "deviation");
        return withField(
                POSITIONS,
                DoubleStream.of(positions())
                        .map(value -> value + deviation * random.nextGaussian())
                        .toArray());
    }

    /** With Maxwell-Boltzmann velocities, less the motion of the centre of mass. */
    public Structure thermalised(double kelvin, long seed) {
        var random = new SplittableRandom(seed);
        double[] masses = masses();
        double energy = Units.BOLTZMANN * Units.notNegative(kelvin, "temperature") * Units.ACCELERATION;
        double[] drawn = IntStream.range(0, 3 * size())
                .mapToDouble(i -> random.nextGaussian() * Math.sqrt(energy / masses[i / 3]))
                .toArray();
        double total = DoubleStream.of(masses).sum();
        double[] drift = IntStream.range(0, 3)
                .mapToDouble(c -> IntStream.range(0, size())
                                .mapToDouble(atom -> masses[atom] * drawn[3 * atom + c])
                                .sum()
                        / total)
                .toArray();
        return withField(
                VELOCITIES,
                IntStream.range(0, drawn.length)
                        .mapToDouble(i -> drawn[i] - drift[i % 3])
                        .toArray());
    }

    /** With every atom inside the cell, along the periodic axes. */
    public Structure wrapped() {
        double[] inside = positions();
        Lattice.of(cell).wrap(inside);
        return new Structure(numbers, cell, with(fields, POSITIONS, inside), properties, Map.of(), texts, id);
    }

    /** Such as "Na4Cl4", in the order in which the elements first come. */
    public String formula() {
        return IntStream.of(numbers)
                .mapToObj(Elements::symbol)
                .collect(Collectors.groupingBy(symbol -> symbol, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(entry -> entry.getKey() + (entry.getValue() == 1 ? "" : entry.getValue()))
                .collect(Collectors.joining());
    }

    /** As extended XYZ. */
    public void write(String file) {
        Batch.of(this).write(file);
    }

    @Override
    public String toString() {
        return formula() + " with " + cell + (properties.containsKey(ENERGY) ? Text.format("; %.6f eV", energy()) : "")
                + (fields.containsKey(FORCES) ? Text.format("; forces up to %.3g eV/A", maxForce()) : "")
                + (kineticEnergy() > 0 ? Text.format("; %.1f K", temperature()) : "");
    }

    @Override
    protected StructureArrays unwrap() {
        return new StructureArrays(numbers, cell, fields, properties, edges, id);
    }
}
