package dev.muskox.atoms.internal.pairs;

import dev.muskox.atoms.LiveSystem;
import dev.muskox.atoms.internal.geometry.XyzArrays;
import java.util.Arrays;

/** The fast path for one kind of atom. Each part of the pair list has a thread and forces of its own. */
public record LennardJonesKernel(double epsilon, double sigmaSixth, double cutoffSquared, double shift) {
    /** {@code strain} is the derivative of the system's energy by each component of strain. */
    public void add(LiveSystem system, PairList list, double[] strain) {
        list.forEachPart(part -> sweep(list, part));
        for (PairList.ThreadPairs part : list.parts) {
            system.addEnergy(part.energy);
            // With the images as sites of their own, the virial is the plain sum of position times force.
            for (int i = 0; system.wantsStress() && i < 9; i++) {
                strain[i] -= XyzArrays.dot(list.points[i / 3], part.forces[i % 3]);
            }
        }
        if (list.owners.length > list.atoms) {
            list.forEachPart(part -> foldImages(list, part));
        }
        list.forEachPart(part -> collect(list, part, system.forces()));
    }

    private void sweep(PairList list, PairList.ThreadPairs part) {
        for (double[] component : part.forces) {
            Arrays.fill(component, 0);
        }
        double energy = 0;
        for (int row = 0; row < part.rows(); row++) {
            energy += list.loops.lennardJones(this, list.points, part, row);
        }
        part.energy = energy;
    }

    private static void foldImages(PairList list, PairList.ThreadPairs part) {
        for (double[] component : part.forces) {
            for (int site = list.atoms; site < list.homes.length; site++) {
                component[list.homes[site]] += component[site];
            }
        }
    }

    /** What all parts have found for this part's sites. */
    private static void collect(PairList list, PairList.ThreadPairs part, double[] forces) {
        for (PairList.ThreadPairs source : list.parts) {
            double[][] found = source.forces;
            for (int site = part.first; site < part.first + part.rows(); site++) {
                int atom = 3 * list.owners[site];
                forces[atom] += found[0][site];
                forces[atom + 1] += found[1][site];
                forces[atom + 2] += found[2][site];
            }
        }
    }
}
