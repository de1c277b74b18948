package dev.muskox.atoms.internal.forces;

import dev.muskox.atoms.LiveSystem;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Ewald's Fourier part, wave by wave. Of two opposite waves it takes one, twice. */
public final class WaveSum {
    private static final double MOST_TERMS = 1e11;

    private final Waves waves;
    private final double limit;
    private final int atoms;
    private final int[] most = new int[3];
    /** By axis, number of waves and atom. */
    private final double[][][] cosines = new double[3][][];

    private final double[][][] sines = new double[3][][];

    public WaveSum(Waves waves, double waveCutoff) {
        this.waves = waves;
        limit = waveCutoff * waveCutoff;
        LiveSystem system = waves.system();
        atoms = system.size();
        Lattice lattice = Lattice.of(system.cell());
        Arrays.setAll(most, d -> (int) (waveCutoff * lattice.length(d) / (2 * Math.PI)));
        if (IntStream.of(most).asDoubleStream().reduce(atoms, (product, count) -> product * (2 * count + 1))
                > MOST_TERMS) {
            throw new MuskoxException(
                    "This cell is too large for Ewald's plain sum. Use onMesh(), or a longer cutoff.");
        }
        for (int d = 0; d < 3; d++) {
            cosines[d] = new double[most[d] + 1][atoms];
            sines[d] = new double[most[d] + 1][atoms];
            for (int atom = 0; atom < atoms; atom++) {
                double angle = 2 * Math.PI * lattice.fraction(system.positions(), atom, d);
                for (int count = 0; count <= most[d]; count++) {
                    cosines[d][count][atom] = Math.cos(count * angle);
                    sines[d][count][atom] = Math.sin(count * angle);
                }
            }
        }
    }

    /** Adds the forces and the stress, and returns the energy. */
    public double add() {
        double[] charges = waves.system().field(Structure.CHARGES);
        double volume = waves.system().cell().volume();
        double[][] line = new double[2][atoms];
        double[][] plane = new double[2][atoms];
        double[][] wave = new double[2][atoms];
        double[] vector = new double[3];
        double total = 0;
        for (int a = 0; a <= most[0]; a++) {
            Cancellation.check();
            turn(new double[][] {charges, new double[atoms]}, 0, a, line);
            for (int b = a == 0 ? 0 : -most[1]; b <= most[1]; b++) {
                turn(line, 1, b, plane);
                for (int c = a == 0 && b == 0 ? 1 : -most[2]; c <= most[2]; c++) {
                    double squared = waves.vector(a, b, c, vector);
                    if (squared <= limit) {
                        turn(plane, 2, c, wave);
                        double energy = addForces(wave, vector, 2 * waves.weight(squared) / volume);
                        waves.addStrain(vector, squared, energy);
                        total += energy;
                    }
                }
            }
        }
        return total;
    }

    /** Multiplies each atom's complex number by its phase for so many waves along an axis. */
    private void turn(double[][] from, int axis, int count, double[][] into) {
        double[] cos = cosines[axis][Math.abs(count)];
        double[] sin = sines[axis][Math.abs(count)];
        double sign = Math.signum(count);
        for (int atom = 0; atom < atoms; atom++) {
            into[0][atom] = from[0][atom] * cos[atom] - sign * from[1][atom] * sin[atom];
            into[1][atom] = from[1][atom] * cos[atom] + sign * from[0][atom] * sin[atom];
        }
    }

    private double addForces(double[][] wave, double[] vector, double weight) {
        double real = 0;
        double imaginary = 0;
        for (int atom = 0; atom < atoms; atom++) {
            real += wave[0][atom];
            imaginary += wave[1][atom];
        }
        double[] forces = waves.system().forces();
        for (int atom = 0; atom < atoms; atom++) {
            double push = 2 * weight * (wave[1][atom] * real - wave[0][atom] * imaginary);
            for (int c = 0; c < 3; c++) {
                forces[3 * atom + c] += push * vector[c];
            }
        }
        return weight * (real * real + imaginary * imaginary);
    }
}
