package dev.muskox.atoms.internal.forces;

import dev.muskox.atoms.LiveSystem;
import dev.muskox.atoms.Units;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.geometry.XyzArrays;

/** What both ways to Ewald's Fourier part share: the wave vectors, their weights and their stress. */
@SuppressWarnings("ArrayRecordComponent")
public record Waves(LiveSystem system, double alpha, double[] strain) {
    /** Fills in the vector with these whole numbers of waves along each axis, and returns its square. */
    double vector(int a, int b, int c, double[] into) {
        double[] rows = Lattice.of(system.cell()).reciprocal();
        for (int component = 0; component < 3; component++) {
            into[component] = 2 * Math.PI * (a * rows[component] + b * rows[3 + component] + c * rows[6 + component]);
        }
        return XyzArrays.squared(into, 0);
    }

    /** A wave's energy is this, over the volume, times the square of its structure factor. */
    double weight(double squared) {
        return 2 * Math.PI * Units.COULOMB * Math.exp(-squared / (4 * alpha * alpha)) / squared;
    }

    void addStrain(double[] vector, double squared, double energy) {
        for (int i = 0; system.wantsStress() && i < 9; i++) {
            strain[i] += energy
                    * ((2 / squared + 1 / (2 * alpha * alpha)) * vector[i / 3] * vector[i % 3] - (i % 4 == 0 ? 1 : 0));
        }
    }
}
