package dev.muskox.atoms;

import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.geometry.XyzArrays;
import dev.muskox.atoms.internal.pairs.PairList;
import dev.muskox.core.MuskoxException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One system while it is computed or moved. Potentials, integrators and hooks change its arrays in place. */
public final class LiveSystem {
    /** Takes two atoms and their distance, and returns the derivative of the energy by that distance. */
    @FunctionalInterface
    public interface PairTerm {
        double slope(int first, int second, double distance);
    }

    /** All that a system takes from one stage to the next. */
    @SuppressWarnings("ArrayRecordComponent")
    record Handover(
            Structure structure,
            double[] velocities,
            double[] masses,
            double @Nullable [] wrapped,
            int stage,
            long steps,
            boolean converged)
            implements Serializable {}

    final int[] numbers;
    /** The derivative of the energy by each component of strain. */
    final double[] strain = new double[9];

    int stage;
    int stepsInStage;
    long steps;
    boolean converged = true;

    @Nullable
    Simulation simulation;

    private final Structure origin;
    private final Map<String, double[]> fields = new LinkedHashMap<>();
    private final IdentityHashMap<Object, Object> locals = new IdentityHashMap<>();
    private final double[] positions;
    private final double[] velocities;
    private final double[] forces;
    private final double[] masses;
    /** What wrapping has taken off the positions. The pair list is not to see those jumps. */
    private double @Nullable [] wrapped;

    private @Nullable Potential potential;
    private @Nullable PairList pairs;
    private double skin;
    private boolean withStress;
    private boolean withForces = true;
    private double energy;

    LiveSystem(Structure structure) {
        origin = structure.withoutResults();
        numbers = origin.numbers;
        origin.fields.forEach((name, values) -> fields.put(name, values.clone()));
        positions = field(Structure.POSITIONS);
        velocities =
                Objects.requireNonNullElseGet(fields.get(Structure.VELOCITIES), () -> new double[positions.length]);
        forces = new double[positions.length];
        masses = origin.masses();
    }

    LiveSystem(Handover state) {
        this(state.structure());
        System.arraycopy(state.velocities(), 0, velocities, 0, velocities.length);
        System.arraycopy(state.masses(), 0, masses, 0, masses.length);
        wrapped = state.wrapped();
        stage = state.stage();
        steps = state.steps();
        converged = state.converged();
    }

    /** A structure without an id gets its index. */
    static LiveSystem of(Dataset dataset, int index) {
        Structure structure = dataset.get(index);
        return new LiveSystem(structure.id() < 0 ? structure.withId(index) : structure);
    }

    Handover handover() {
        return new Handover(snapshot(), velocities, masses, wrapped, stage, steps, converged);
    }

    LiveSystem changedBy(UnaryOperator<Structure> change) {
        Structure changed = change.apply(snapshot().withoutResults()).withId(id());
        return new LiveSystem(new Handover(
                changed,
                changed.fields.getOrDefault(Structure.VELOCITIES, new double[3 * changed.size()]),
                changed.masses(),
                null,
                stage,
                steps,
                converged));
    }

    /** As a run returns it. */
    Structure result() {
        return snapshot().withProperty("steps", (double) steps).withProperty("converged", converged ? 1 : 0);
    }

    void use(Potential model, double newSkin, boolean stress) {
        // Sums follow the list's order, so a stage gives the same bits on any worker only with a list of its own.
        pairs = null;
        withForces = model.provides().contains(Structure.FORCES);
        potential = model;
        skin = newSkin;
        withStress = stress && cell().volume() > 0 && model.provides().contains(Structure.STRESS);
    }

    void compute() {
        Potential model = potential();
        if (model.cutoff() > 0) {
            pairs = Objects.requireNonNullElseGet(pairs, () -> new PairList(cell(), size(), model.cutoff(), skin));
            pairs.update(unwrappedPositions());
        }
        energy = 0;
        Arrays.fill(forces, 0);
        Arrays.fill(strain, 0);
        model.add(this);
    }

    PairList pairs() {
        if (pairs == null) {
            throw new MuskoxException("This potential has a cutoff of 0, so it has no pairs.");
        }
        return pairs;
    }

    /** Makes sure that a field exists, as zeros with three values for each atom. */
    void provide(String name) {
        fields.computeIfAbsent(
                name, _ -> name.equals(Structure.VELOCITIES) ? velocities : new double[positions.length]);
    }

    public long id() {
        return origin.id();
    }

    public int size() {
        return numbers.length;
    }

    public int atomicNumber(int atom) {
        return numbers[atom];
    }

    public Cell cell() {
        return origin.cell();
    }

    /** The number of its stage in a fused run, from 0. */
    public int stage() {
        return stage;
    }

    /** The steps that it has completed in that stage. */
    public int stepsInStage() {
        return stepsInStage;
    }

    public double[] positions() {
        return positions;
    }

    /** As if {@link #wrap} had never been called. They are for reading only. */
    public double[] unwrappedPositions() {
        if (wrapped == null) {
            return positions;
        }
        double[] all = positions.clone();
        XyzArrays.add(all, 1, wrapped);
        return all;
    }

    public double[] velocities() {
        return velocities;
    }

    public double[] forces() {
        return forces;
    }

    public double[] masses() {
        return masses;
    }

    public boolean has(String field) {
        return fields.containsKey(field);
    }

    public double[] field(String name) {
        return name.equals(Structure.FORCES)
                ? forces
                : name.equals(Structure.MASSES) ? masses : Structure.find(fields, "field of the atoms named", name);
    }

    /** A value that a hook or an integrator keeps for this system, under a key that is compared by identity. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public <V> V local(Object key, Supplier<V> initial) {
        return (V) locals.computeIfAbsent(key, _ -> initial.get());
    }

    /** The potential energy. */
    public double energy() {
        return energy;
    }

    public void addEnergy(double more) {
        energy += more;
    }

    /** The model of its present stage. */
    public Potential potential() {
        return Objects.requireNonNull(potential);
    }

    /** False for a potential {@linkplain Potential#withoutForces without forces}, which may then skip them. */
    public boolean wantsForces() {
        return withForces;
    }

    public boolean wantsStress() {
        return withStress;
    }

    /** Nine numbers in eV/A3, with tension positive. */
    public void addStress(double[] more) {
        XyzArrays.add(strain, cell().volume(), more);
    }

    public double kineticEnergy() {
        return XyzArrays.kineticEnergy(masses, velocities);
    }

    public double temperature() {
        return XyzArrays.temperature(kineticEnergy(), size());
    }

    /** NaN if the potential gives no forces. */
    public double maxForce() {
        return withForces ? XyzArrays.longest(forces) : Double.NaN;
    }

    /** Visits each pair within the cutoff once, periodic images included, and adds the forces and stress of the slopes that it returns. */
    public void forEachPair(double cutoff, PairTerm term) {
        PairList list = pairs();
        if (cutoff > list.cutoff) {
            throw new MuskoxException(
                    "Pairs reach as far as the potential's cutoff of " + list.cutoff + " A, not " + cutoff + ".");
        }
        list.forEach(cutoff, (site, other, vector, distance) -> {
            int first = list.owners[site];
            int second = list.owners[other];
            double pull = term.slope(first, second, distance) / distance;
            for (int c = 0; c < 3; c++) {
                forces[3 * first + c] += pull * vector[c];
                forces[3 * second + c] -= pull * vector[c];
            }
            for (int i = 0; withStress && i < 9; i++) {
                strain[i] += pull * vector[i / 3] * vector[i % 3];
            }
        });
    }

    /** Whether a pair lies within one molecule. A molecule does feel its own periodic images. */
    Exclusion exclusion() {
        double[] molecules = fields.get(Structure.MOLECULES);
        double radius = Lattice.of(cell()).innerRadius();
        return (first, second, distance) ->
                molecules != null && molecules[first] == molecules[second] && distance < radius;
    }

    interface Exclusion {
        boolean covers(int first, int second, double distance);
    }

    /** The pairs within the potential's cutoff at the last computation. Shifts are for the unwrapped positions. */
    public Neighbours neighbours() {
        return Neighbours.of(List.of(pairs()), new int[] {0, size()});
    }

    /** Moves each atom into the cell, along the periodic axes. */
    public void wrap() {
        wrapped = Objects.requireNonNullElseGet(wrapped, () -> new double[positions.length]);
        double[] before = positions.clone();
        Lattice.of(cell()).wrap(positions);
        XyzArrays.add(before, -1, positions);
        XyzArrays.add(wrapped, 1, before);
    }

    void requireFinite() {
        int bad = IntStream.range(0, forces.length)
                .filter(i -> !Double.isFinite(forces[i]))
                .findFirst()
                .orElse(-1);
        if (bad >= 0 || !Double.isFinite(energy)) {
            throw new MuskoxException(
                    (bad >= 0 ? "The force on atom " + bad / 3 + " is " + forces[bad] : "The energy is " + energy)
                            + ". Look for atoms that nearly overlap, or a time step that is too long.");
        }
    }

    /** An immutable copy as it is now. */
    public Structure snapshot() {
        Map<String, double[]> copies = new LinkedHashMap<>();
        fields.forEach((name, values) -> copies.put(name, values.clone()));
        Map<String, double[]> properties = new LinkedHashMap<>(origin.properties);
        Set<String> provided = potential == null ? Set.of() : potential.provides();
        if (provided.contains(Structure.FORCES)) {
            copies.put(Structure.FORCES, forces.clone());
        }
        if (provided.contains(Structure.ENERGY)) {
            properties.put(Structure.ENERGY, new double[] {energy});
        }
        if (withStress) {
            double volume = cell().volume();
            properties.put(
                    Structure.STRESS,
                    DoubleStream.of(strain).map(slope -> slope / volume).toArray());
        }
        return new Structure(numbers, cell(), copies, properties, Map.of(), origin.texts(), id());
    }
}
