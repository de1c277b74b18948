package dev.muskox.atoms.internal.geometry;

import dev.muskox.atoms.Units;

/** Sums over flat arrays that have three numbers for each atom. */
public final class XyzArrays {
    private XyzArrays() {}

    public static double squared(double[] vectors, int atom) {
        return vectors[3 * atom] * vectors[3 * atom]
                + vectors[3 * atom + 1] * vectors[3 * atom + 1]
                + vectors[3 * atom + 2] * vectors[3 * atom + 2];
    }

    public static double longest(double[] vectors) {
        double most = 0;
        for (int atom = 0; atom < vectors.length / 3; atom++) {
            most = Math.max(most, squared(vectors, atom));
        }
        return Math.sqrt(most);
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** {@code target += factor * values}. */
    public static void add(double[] target, double factor, double[] values) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * values[i];
        }
    }

    public static double kineticEnergy(double[] masses, double[] velocities) {
        double sum = 0;
        for (int atom = 0; atom < masses.length; atom++) {
            sum += masses[atom] * squared(velocities, atom);
        }
        return sum / 2 / Units.ACCELERATION;
    }

    public static double temperature(double kineticEnergy, int atoms) {
        return 2 * kineticEnergy / (3.0 * atoms * Units.BOLTZMANN);
    }
}
