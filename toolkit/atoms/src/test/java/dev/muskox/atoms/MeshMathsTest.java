package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.atoms.internal.geometry.XyzArrays;
import dev.muskox.core.Python;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeshMathsTest {
    private static final Structure SALT = Examples.skewedSalt(1);
    private static final double[] CHARGES = {1, 2, -3, 0.5, 4, -1, 0.25, 2};

    private static double[] noise(int count) {
        return new SplittableRandom(count).doubles(count).toArray();
    }

    @Test
    void theWeightsAreTheCardinalSplines() {
        Structure atom = Structure.of("H", 2.25, 0, 0).withCell(Cell.cubic(6));
        double[][] expected = {
            {0, 0, 1, 0, 0, 0},
            {0, 0, 0.75, 0.25, 0, 0},
            {0, 1 / 32.0, 22 / 32.0, 9 / 32.0, 0, 0},
            {0, 27 / 384.0, 235 / 384.0, 121 / 384.0, 1 / 384.0, 0}
        };
        IntStream.rangeClosed(1, 4)
                .forEach(order -> assertThat(Splines.of(order, 6, 1, 1).spread(atom, new double[] {1}))
                        .containsExactly(expected[order - 1], within(1e-14)));
    }

    @Test
    void gatheringIsTheTransposeOfSpreadingAndForcesAreItsSlope() {
        double[] mesh = noise(5 * 6 * 7);
        for (int order = 1; order <= 4; order++) {
            Splines splines = Splines.of(order, 5, 6, 7);
            double[] gathered = splines.gather(SALT, mesh);
            assertThat(DoubleStream.of(splines.spread(SALT, CHARGES)).sum()).isCloseTo(5.75, within(1e-12));
            assertThat(XyzArrays.dot(splines.spread(SALT, CHARGES), mesh))
                    .isCloseTo(XyzArrays.dot(CHARGES, gathered), within(1e-12));
            assertThat(splines.gatherVectors(
                            SALT,
                            CHARGES,
                            IntStream.range(0, 3 * mesh.length)
                                    .mapToDouble(i -> i % 3 * mesh[i / 3])
                                    .toArray()))
                    .containsExactly(
                            IntStream.range(0, 24)
                                    .mapToDouble(i -> i % 3 * CHARGES[i / 3] * gathered[i / 3])
                                    .toArray(),
                            within(1e-12));
            for (int i = 0; i < 24; i++) {
                double[] moved = SALT.positions();
                moved[i] += 1e-7;
                assertThat(splines.forces(SALT, CHARGES, mesh)[i])
                        .isCloseTo(
                                CHARGES[i / 3]
                                        * (gathered[i / 3]
                                                - splines.gather(SALT.withField("positions", moved), mesh)[i / 3])
                                        / 1e-7,
                                within(1e-5));
            }
        }
    }

    @Test
    void aBatchHasAMeshForEachStructure() {
        Splines splines = Splines.of(3, 4, 4, 4);
        Batch batch = Batch.of(Atoms.simpleCubic("H", 3), SALT);
        double[] charges = DoubleStream.concat(DoubleStream.of(7), DoubleStream.of(CHARGES))
                .toArray();
        double[][] meshes = splines.spread(batch, charges);
        assertThat(meshes[1]).containsExactly(splines.spread(SALT, CHARGES));
        assertThat(splines.gather(batch, meshes)).hasSize(9).endsWith(splines.gather(SALT, meshes[1]));
        assertThat(splines.forces(batch, charges, meshes))
                .hasSize(27)
                .endsWith(splines.forces(SALT, CHARGES, meshes[1]));
        assertThat(splines.gatherVectors(batch, charges, new double[][] {new double[192], noise(192)}))
                .endsWith(splines.gatherVectors(SALT, CHARGES, noise(192)));
        assertRefused(() -> splines.gather(SALT, noise(3)), "64 numbers");
    }

    @Test
    void harmonicsEqualScipys(@TempDir Path folder) {
        double[] expected = Python.numbers(folder, """
            import numpy as np
            from scipy.special import sph_harm_y
            for l in range(3):
                for m in range(-l, l + 1):
                    y = sph_harm_y(l, abs(m), np.arccos(3 / 14 ** 0.5), np.arctan2(-2, 1)) * (2 ** 0.5 * (-1) ** m if m else 1)
                    print(y.imag if m < 0 else y.real)
            """);
        assertThat(Harmonics.of(new double[] {1, -2, 3}, 2)).containsExactly(expected, within(1e-14));
        assertThat(Harmonics.of(new double[3], 2))
                .containsExactly(new double[] {expected[0], 0, 0, 0, 0, 0, 0, 0, 0}, within(1e-14));
    }

    @Test
    void theGaussianIntegratesToItsTransform() {
        double[] grid = IntStream.range(0, 3 * 27_000)
                .mapToDouble(i -> 0.3 * (i / 3 / (int) Math.pow(30, i % 3) % 30 - 14.5))
                .toArray();
        double[] density = Harmonics.gaussianDensity(grid, 0.7, 0);
        assertThat(DoubleStream.of(density).sum() * 0.027).isCloseTo(1, within(1e-8));
        Harmonics.Transform transform = Harmonics.gaussianTransform(new double[] {0, 0, 2}, 0.7, 2);
        double wave = IntStream.range(0, density.length)
                        .mapToDouble(i -> density[i] * Math.cos(2 * grid[3 * i + 2]))
                        .sum()
                * 0.027;
        assertThat(transform.real())
                .containsExactly(new double[] {wave, 0, 0, 0, 0, 0, -Math.sqrt(5) / 4 * wave, 0, 0}, within(1e-8));
        assertThat(transform.imaginary())
                .containsExactly(new double[] {0, 0, Math.sqrt(3) / 2 * wave, 0, 0, 0, 0, 0, 0}, within(1e-8));
    }
}
