package dev.muskox.atoms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Generated structures that several tests share. */
final class Examples {
    static final LennardJones ARGON = Atoms.lennardJones(0.0104, 3.4, 8.5).shifted();

    private Examples() {}

    /** Shaken rock salt in a cell that has no right angle. */
    static Structure skewedSalt(long seed) {
        Structure cube = Atoms.rockSalt("Na", "Cl", 5.64).rattled(0.15, seed);
        return strained(cube, new double[] {0.02, 0.1, -0.05, 0.03, -0.04, 0.12, 0.07, 0, 0.05});
    }

    static Structure strained(Structure structure, double[] strain) {
        UnaryOperator<double[]> stretch = vectors -> IntStream.range(0, vectors.length)
                .mapToDouble(i -> vectors[i]
                        + IntStream.range(0, 3)
                                .mapToDouble(c -> vectors[i - i % 3 + c] * strain[3 * c + i % 3])
                                .sum())
                .toArray();
        return structure
                .withField("positions", stretch.apply(structure.positions()))
                .withCell(Cell.of(stretch.apply(structure.cell().vectors())));
    }

    /** From 4 to 16 argon atoms. */
    static Structure cluster(int seed) {
        return Structure.of(
                        "Ar", Arrays.copyOf(Atoms.fcc("Ar", 5.3).repeat(1, 2, 2).positions(), 3 * (4 + seed * 5 % 13)))
                .rattled(0.15, seed);
    }

    static Batch clusters(int count) {
        return Batch.of(IntStream.range(0, count).mapToObj(Examples::cluster).toList());
    }

    static Structure crystal(int cells, double kelvin) {
        return Atoms.fcc("Ar", 5.4).repeat(cells, cells, cells).thermalised(kelvin, 1);
    }

    static void assertGradientsFit(Potential potential, Structure structure, double tolerance) {
        double h = 1e-5;
        Structure computed = potential.compute(structure);
        assertThat(computed.maxForce()).isGreaterThan(100 * tolerance);
        for (int i = 0; i < Math.min(12, 3 * structure.size()); i++) {
            int coordinate = i;
            DoubleUnaryOperator energy = move -> {
                double[] positions = structure.positions();
                positions[coordinate] += move;
                return potential
                        .compute(structure.withField("positions", positions))
                        .energy();
            };
            assertThat(computed.forces()[i])
                    .as("force %d", i)
                    .isCloseTo((energy.applyAsDouble(-h) - energy.applyAsDouble(h)) / (2 * h), within(tolerance));
        }
        for (int i = 0; i < 9; i++) {
            int component = i;
            DoubleUnaryOperator energy = size -> potential
                    .compute(strained(
                            structure,
                            IntStream.range(0, 9)
                                    .mapToDouble(k -> k == component ? size : 0)
                                    .toArray()))
                    .energy();
            assertThat(computed.stress()[i] * structure.cell().volume())
                    .as("stress %d", i)
                    .isCloseTo(
                            (energy.applyAsDouble(h / 10) - energy.applyAsDouble(-h / 10)) / (h / 5),
                            within(10 * tolerance));
        }
    }
}
