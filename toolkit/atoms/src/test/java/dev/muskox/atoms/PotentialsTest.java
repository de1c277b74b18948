package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.atoms.internal.geometry.XyzArrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PotentialsTest {
    @Test
    void forcesAndStressAreTheEnergysGradients() {
        LennardJones plain = Atoms.lennardJones(0.05, 2.5, 7).shifted();
        for (Potential potential : List.of(
                plain,
                plain.forElement("Cl", 0.02, 3).withTail(),
                Atoms.ewald(7, 1e-12),
                Atoms.pme(7, 1e-7).splitting(0.7, 1),
                plain.plus(Atoms.ewald(9, 1e-12)))) {
            Examples.assertGradientsFit(potential, Examples.skewedSalt(1), 1e-6);
        }
        Structure chargedWithMolecules = Examples.skewedSalt(2)
                .withCharges(Map.of("Na", 1.0, "Cl", -0.5))
                .repeat(2, 2, 2);
        Examples.assertGradientsFit(
                plain.plus(Atoms.ewald(8, 1e-12)),
                chargedWithMolecules.withField(
                        "molecules",
                        IntStream.range(0, 64).mapToDouble(i -> i / 2).toArray()),
                1e-5);
    }

    @Test
    void theFastKernelEqualsThePlainSum() {
        for (Structure structure :
                List.of(Examples.crystal(9, 0).rattled(0.2, 1), Examples.cluster(3), Examples.skewedSalt(1))) {
            Structure fast = Examples.ARGON.compute(structure);
            Structure plain = Examples.ARGON.forElement("Xe", 1, 1).compute(structure);
            assertThat(fast.energy()).isCloseTo(plain.energy(), within(1e-9));
            assertThat(fast.forces()).containsExactly(plain.forces(), within(1e-11));
        }
    }

    @Test
    void rockSaltHasItsMadelungConstant() {
        Structure salt = Atoms.rockSalt("Na", "Cl", 5.64);
        ToDoubleFunction<Potential> constant =
                potential -> -potential.compute(salt).energy() / 4 * 2.82 / Units.COULOMB;
        assertThat(constant.applyAsDouble(Atoms.ewald(8, 1e-13))).isCloseTo(1.747564594633182, within(1e-11));
        assertThat(constant.applyAsDouble(Atoms.pme(8, 1e-8))).isCloseTo(1.747564594633182, within(1e-7));
    }

    @Test
    void bothSumsKeepTheirStatedAccuracy() {
        Structure melt = Examples.skewedSalt(1).repeat(2, 2, 3).rattled(0.4, 1);
        double[] exact = Atoms.ewald(12, 1e-15).compute(melt).forces();
        for (double accuracy : new double[] {1e-3, 1e-5, 1e-7}) {
            for (Ewald sum : List.of(Atoms.ewald(8, accuracy), Atoms.pme(8, accuracy))) {
                double[] error = sum.compute(melt).forces();
                XyzArrays.add(error, -1, exact);
                assertThat(Math.sqrt(XyzArrays.dot(error, error) / melt.size()) / Units.COULOMB)
                        .as("%s", sum)
                        .isBetween(accuracy / 100, accuracy);
            }
        }
    }

    @Test
    void aChargedCellGetsAUniformBackground() {
        Structure ion = Atoms.simpleCubic("Na", 5).withField("charges", 1);
        for (Ewald sum : List.of(Atoms.ewald(6, 1e-12), Atoms.ewald(15, 1e-12), Atoms.pme(9, 1e-9))) {
            assertThat(sum.compute(ion).energy() * 5 / Units.COULOMB)
                    .as("the constant of Wigner's lattice")
                    .isCloseTo(-2.837297479 / 2, within(1e-7));
        }
    }

    @Test
    void sumsAreFlatAndABatchEqualsItsMembers() {
        Potential first = Atoms.lennardJones(0.05, 2.5, 5);
        Potential second = Atoms.ewald(7, 1e-6);
        Potential sum = first.plus(second).plus(second.plus(first));
        assertThat(sum.terms()).containsExactly(first, second, second, first);
        assertThat(sum.cutoff()).isEqualTo(7);
        Batch batch = Batch.of(Examples.skewedSalt(1), Examples.skewedSalt(2).repeat(2, 1, 1));
        assertThat(sum.compute(batch).energies())
                .containsExactly(
                        batch.structures().stream()
                                .mapToDouble(one -> 2
                                        * (first.compute(one).energy()
                                                + second.compute(one).energy()))
                                .toArray(),
                        within(1e-10));
    }

    @Test
    void whatAPotentialLacksIsNamed() {
        assertRefused(() -> Atoms.ewald(8, 1e-6).compute(Atoms.fcc("Ar", 5)), "withCharges");
        assertRefused(
                () -> Atoms.pme(8, 1e-6).compute(Structure.of("Na", 0, 0, 0).withField("charges", 1)), "periodic");
        assertRefused(() -> Atoms.ewald(8, Double.NaN), "accuracy");
        assertRefused(() -> Atoms.lennardJones(1, 1, -3), "cutoff");
        assertRefused(() -> Atoms.dftD3("pbe", 20, "absent.npz"), "fetch-d3");
        assertRefused(
                () -> Examples.ARGON.compute(Batch.of(Examples.cluster(1), Structure.of("Ar", 1, 1, 1, 1, 1, 1))),
                "Structure 1",
                "overlap");
    }
}
