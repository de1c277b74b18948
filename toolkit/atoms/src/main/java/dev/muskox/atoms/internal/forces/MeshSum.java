package dev.muskox.atoms.internal.forces;

import dev.muskox.atoms.LiveSystem;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.geometry.XyzArrays;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_3D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** Ewald's Fourier part on a mesh: charges are spread with B-splines, convolved by FFT, and the forces gathered. */
public record MeshSum(Waves waves, double accuracy) {
    private static final int ORDER = 6;
    /** Times the sixth root of the accuracy, over alpha, this is a spacing at which the forces' error is about that accuracy. */
    private static final double SPACING = 1.4;

    static {
        // Its own threads would keep a script from ending.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    /** Adds the forces and the stress, and returns the energy. */
    public double add() {
        LiveSystem system = waves.system();
        double spacing = SPACING * Math.pow(accuracy, 1.0 / ORDER) / waves.alpha();
        int[] shape = IntStream.range(0, 3)
                .map(d -> smooth((int)
                        Math.clamp(Math.ceil(Lattice.of(system.cell()).length(d) / spacing), 2 * ORDER, 4096)))
                .toArray();
        var splines = SplineMesh.of(ORDER, shape[0], shape[1], shape[2]);
        double[] charges = system.field(Structure.CHARGES);
        double[] mesh = splines.spread(system.cell(), system.positions(), charges);
        double[] complex = new double[2 * mesh.length];
        IntStream.range(0, mesh.length).forEach(i -> complex[2 * i] = mesh[i]);
        DoubleFFT_3D transform = system.local(
                        this.waves.system().cell(), () -> new HashMap<List<Integer>, DoubleFFT_3D>())
                .computeIfAbsent(
                        List.of(shape[0], shape[1], shape[2]), _ -> new DoubleFFT_3D(shape[0], shape[1], shape[2]));
        transform.complexForward(complex);
        double energy = convolve(complex, shape);
        transform.complexInverse(complex, false);
        Arrays.setAll(mesh, i -> complex[2 * i]);
        XyzArrays.add(system.forces(), 1, splines.forces(system.cell(), system.positions(), charges, mesh));
        return energy;
    }

    /** The next number that has no prime factor above 5. */
    private static int smooth(int least) {
        return IntStream.iterate(least, count -> count + 1)
                .filter(count -> 4096L * 6561 * 3125 % count == 0)
                .findFirst()
                .orElseThrow();
    }

    private double convolve(double[] complex, int[] shape) {
        double[][] damping = IntStream.of(shape).mapToObj(MeshSum::damping).toArray(double[][]::new);
        double volume = waves.system().cell().volume();
        double[] vector = new double[3];
        double total = 0;
        for (int i = 0; i < complex.length / 2; i++) {
            int a = i / (shape[1] * shape[2]);
            int b = i / shape[2] % shape[1];
            int c = i % shape[2];
            double squared = waves.vector(
                    2 * a > shape[0] ? a - shape[0] : a,
                    2 * b > shape[1] ? b - shape[1] : b,
                    2 * c > shape[2] ? c - shape[2] : c,
                    vector);
            double weight =
                    i == 0 ? 0 : waves.weight(squared) / (volume * damping[0][a] * damping[1][b] * damping[2][c]);
            double energy = weight * (complex[2 * i] * complex[2 * i] + complex[2 * i + 1] * complex[2 * i + 1]);
            if (energy > 0) {
                waves.addStrain(vector, squared, energy);
            }
            total += energy;
            complex[2 * i] *= 2 * weight;
            complex[2 * i + 1] *= 2 * weight;
        }
        return total;
    }

    /** The square of what spreading does to each wave along an axis. */
    private static double[] damping(int points) {
        double[] weights = new double[ORDER];
        SplineMesh.weights(0, weights, new double[ORDER]);
        return IntStream.range(0, points)
                .mapToDouble(wave -> Math.pow(
                        IntStream.range(0, ORDER)
                                .mapToDouble(
                                        k -> weights[k] * Math.cos(2 * Math.PI * wave * (k + 1 - ORDER / 2.0) / points))
                                .sum(),
                        2))
                .toArray();
    }
}
