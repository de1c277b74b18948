package dev.muskox.atoms;

import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.pairs.LennardJonesKernel;
import dev.muskox.core.MuskoxException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The pair potential 4 epsilon ((sigma/r)^12 - (sigma/r)^6), cut off without a shift or a tail unless you ask. */
public final class LennardJones implements Potential {
    private record Well(double epsilon, double sigma) implements Serializable {
        Well {
            Units.notNegative(epsilon, "epsilon");
            Units.positive(sigma, "sigma");
        }

        double energy(double distance) {
            double sixth = sixth(distance);
            return 4 * epsilon * sixth * (sixth - 1);
        }

        double sixth(double distance) {
            double squared = sigma * sigma / (distance * distance);
            return squared * squared * squared;
        }
    }

    private final Well usual;
    private final Map<Integer, Well> byElement;
    private final double cutoff;
    private final boolean shifted;
    private final boolean tail;

    private LennardJones(Well usual, Map<Integer, Well> byElement, double cutoff, boolean shifted, boolean tail) {
        this.usual = usual;
        this.byElement = byElement;
        this.cutoff = cutoff;
        this.shifted = shifted;
        this.tail = tail;
    }

    /** In eV and Angstrom, for all elements. */
    public static LennardJones of(double epsilon, double sigma, double cutoff) {
        return new LennardJones(new Well(epsilon, sigma), Map.of(), Units.positive(cutoff, "cutoff"), false, false);
    }

    /** Other values for one element. Unlike pairs take the geometric mean of epsilon and the mean of sigma. */
    public LennardJones forElement(String symbol, double epsilon, double sigma) {
        Map<Integer, Well> more = new TreeMap<>(byElement);
        more.put(Elements.number(symbol), new Well(epsilon, sigma));
        return new LennardJones(usual, more, cutoff, shifted, tail);
    }

    /** Each pair's energy is 0 at the cutoff, so the total does not jump when one crosses it. */
    public LennardJones shifted() {
        return new LennardJones(usual, byElement, cutoff, true, tail);
    }

    /** Adds the energy of a uniform fluid beyond the cutoff, and the stress that follows from it. */
    public LennardJones withTail() {
        return new LennardJones(usual, byElement, cutoff, shifted, true);
    }

    @Override
    public double cutoff() {
        return cutoff;
    }

    private Well between(int first, int second) {
        Well a = byElement.getOrDefault(first, usual);
        Well b = byElement.getOrDefault(second, usual);
        return new Well(Math.sqrt(a.epsilon() * b.epsilon()), (a.sigma() + b.sigma()) / 2);
    }

    @Override
    public void add(LiveSystem system) {
        if (byElement.isEmpty() && !system.has(Structure.MOLECULES)) {
            new LennardJonesKernel(
                            usual.epsilon(),
                            Math.pow(usual.sigma(), 6),
                            cutoff * cutoff,
                            shifted ? usual.energy(cutoff) : 0)
                    .add(system, system.pairs(), system.strain);
        } else {
            addMixed(system);
        }
        if (tail) {
            addTail(system);
        }
    }

    private void addMixed(LiveSystem system) {
        int[] elements = IntStream.of(system.numbers).distinct().sorted().toArray();
        int[] kinds = IntStream.of(system.numbers)
                .map(number -> Arrays.binarySearch(elements, number))
                .toArray();
        Well[][] wells = IntStream.of(elements)
                .mapToObj(first -> IntStream.of(elements)
                        .mapToObj(second -> between(first, second))
                        .toArray(Well[]::new))
                .toArray(Well[][]::new);
        LiveSystem.Exclusion exclusion = system.exclusion();
        system.forEachPair(cutoff, (first, second, distance) -> {
            Well well = wells[kinds[first]][kinds[second]];
            if (well.epsilon() == 0 || exclusion.covers(first, second, distance)) {
                return 0;
            }
            system.addEnergy(well.energy(distance) - (shifted ? well.energy(cutoff) : 0));
            double sixth = well.sixth(distance);
            return 24 * well.epsilon() * sixth * (1 - 2 * sixth) / distance;
        });
    }

    private void addTail(LiveSystem system) {
        if (!Lattice.of(system.cell()).isBulk()) {
            throw new MuskoxException("The tail correction needs a cell that is periodic along all three axes.");
        }
        Map<Integer, Long> counts = IntStream.of(system.numbers)
                .boxed()
                .collect(Collectors.groupingBy(number -> number, Collectors.counting()));
        counts.forEach((first, these) -> counts.forEach((second, those) -> {
            Well well = between(first, second);
            double sixth = well.sixth(cutoff);
            double energy = 8
                    * Math.PI
                    / 3
                    * (double) (these * those)
                    / system.cell().volume()
                    * well.epsilon()
                    * Math.pow(cutoff, 3)
                    * sixth
                    * (sixth / 3 - 1);
            system.addEnergy(energy);
            IntStream.of(0, 4, 8).forEach(diagonal -> system.strain[diagonal] -= energy);
        }));
    }

    @Override
    public String toString() {
        return "Lennard-Jones (epsilon " + usual.epsilon() + " eV, sigma " + usual.sigma() + " A, cutoff " + cutoff
                + " A" + (shifted ? ", shifted" : "") + (tail ? ", with tail" : "") + ")";
    }
}
