package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.muskox.core.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** NIST's reference configurations, and NVIDIA's D3 example. */
class ReferenceValuesTest {
    /** With the constants of CODATA 2010, as NIST has them. */
    private static final double KELVIN = 1.3806488e-23 / 1.602176565e-19;

    private static final double KJ_PER_MOL = 1e3 / 6.02214129e23 / 1.602176565e-19;
    private static final LennardJones OXYGEN =
            Atoms.lennardJones(0, 1, 10).forElement("O", 78.19743111 * KELVIN, 3.16555789);

    private static String file(String name) {
        return SharedData.resolve("atoms/" + name).toString();
    }

    private static double[] numbers(String name, int linesToSkip) throws IOException {
        return Files.readAllLines(Path.of(file(name))).stream()
                .skip(linesToSkip)
                .flatMap(line -> Stream.of(line.strip().split("\\s+")).skip(1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static Structure triclinic(String name, String elements) throws IOException {
        double[] all = numbers("nist-triclinic/" + name, 1);
        return Structure.of(elements, Arrays.copyOfRange(all, 6, all.length))
                .withCell(Cell.of(all[0], 0, 0, all[3], all[1], 0, all[4], all[5], all[2]));
    }

    private static Structure asWater(Structure bare) {
        return bare.withCharges(Map.of("O", -0.8476, "H", 0.4238))
                .withField(
                        "molecules",
                        IntStream.range(0, bare.size())
                                .mapToDouble(atom -> atom / 3)
                                .toArray());
    }

    private static double[] terms(Structure water, Ewald ewald) {
        Ewald.Terms terms = ewald.split(water);
        return new double[] {
            OXYGEN.compute(water).energy(),
            OXYGEN.withTail().compute(water).energy() - OXYGEN.compute(water).energy(),
            terms.real(),
            terms.fourier(),
            terms.self(),
            terms.intramolecular()
        };
    }

    @ParameterizedTest
    @CsvSource({
        "1,3,-4351.5,-568.67,-198.49",
        "1,4,-4467.5,-1263.9,-83.769",
        "2,3,-690.00,-568.46,-24.230",
        "2,4,-704.60,-655.99,-10.226",
        "3,3,-1146.7,-1164.9,-49.622",
        "3,4,-1175.4,-1337.1,-20.942",
        "4,3,-16.790,-46.249,-0.54517",
        "4,4,-17.060,-47.869,-0.23008"
    })
    void lennardJones(int number, double cutoff, double energy, double virial, double tail) {
        Structure computed =
                Atoms.lennardJones(1, 1, cutoff).compute(Atoms.structure(file("nist-lj/lj-" + number + ".xyz")));
        double[] stress = computed.stress();
        assertThat(computed.energy()).isCloseTo(energy, withinPercentage(0.005));
        assertThat(-(stress[0] + stress[4] + stress[8]) * computed.cell().volume())
                .isCloseTo(virial, withinPercentage(0.005));
        assertThat(Atoms.lennardJones(1, 1, cutoff).withTail().compute(computed).energy() - computed.energy())
                .isCloseTo(tail, withinPercentage(0.005));
    }

    @Test
    void lennardJonesInATriclinicCell() throws IOException {
        Structure structure = triclinic("lj_triclinic_sample_config_periodic3.xyz", "X");
        assertThat(Atoms.lennardJones(1, 1, 3).compute(structure).energy())
                .isCloseTo(-505.78567945268367, within(1e-9));
        assertThat(Atoms.lennardJones(1, 1, 3).withTail().compute(structure).energy())
                .isCloseTo(-505.78567945268367 - 29.37186430697248, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "1,9.95387e4,-8.23715e2,-5.58889e5,6.27009e3,-2.84469e6,2.80999e6",
        "2,1.93712e5,-3.29486e3,-1.19295e6,6.03495e3,-5.68938e6,5.61998e6",
        "3,3.54344e5,-7.41343e3,-1.96297e6,5.24461e3,-8.53407e6,8.42998e6",
        "4,4.48593e5,-1.37286e4,-3.57226e6,7.58785e3,-1.42235e7,1.41483e7"
    })
    void water(
            int number, double dispersion, double tail, double real, double fourier, double self, double intramolecular)
            throws IOException {
        Structure water = asWater(Atoms.structure(file("nist-spce/spce-" + number + ".xyz")));
        double edge = water.cell().vectors()[0];
        double[] ours = terms(water, Atoms.ewald(10, 1e-6).splitting(5.6 / edge, Math.sqrt(26.5) * 2 * Math.PI / edge));
        double[] nist = {dispersion, tail, real, fourier, self, intramolecular};
        IntStream.range(0, 6)
                .forEach(term -> assertThat(ours[term] / KELVIN)
                        .as("term %d", term)
                        .isCloseTo(nist[term], withinPercentage(5e-4)));

        double[] lammps = DoubleStream.of(numbers("nist-spce/forces-10-" + number + ".xyz", 2))
                .map(kcal -> kcal * 0.0433641)
                .toArray();
        assertThat(OXYGEN.plus(Atoms.pme(10, 1e-6)).compute(water).forces()).containsExactly(lammps, within(1e-3));
    }

    @Test
    void waterInATriclinicCell() throws IOException {
        Structure water = asWater(triclinic(
                "spce_triclinic_sample_periodic1.xyz", "O H H ".repeat(400).strip()));
        double[] ours = terms(water, Atoms.ewald(10, 1e-6).splitting(0.285, 7 * 2 * Math.PI / 28.97777478867205));
        double[] nist = {931.15451, -34.16569, -6046.43627, 371.46525, -96297.75579, 95078.89447};
        IntStream.range(0, 6)
                .forEach(term -> assertThat(ours[term] / KJ_PER_MOL)
                        .as("term %d", term)
                        .isCloseTo(nist[term], withinPercentage(5e-4)));
    }

    private static DftD3 d3(double cutoff) {
        return Atoms.dftD3("PBE0", cutoff, file("d3/dftd3_params.npz"));
    }

    @Test
    void dispersionOfTheDimer() {
        Structure dimer = d3(20).compute(Atoms.structure(file("d3/dimer.xyz")));
        assertThat(dimer.energy()).isCloseTo(-1.340935, within(1e-6));
        assertThat(DoubleStream.of(dimer.forces()).map(Math::abs).max().orElseThrow())
                .isBetween(0.01, 0.047129);
        assertThat(dimer.maxForce()).isCloseTo(0.047128, within(2e-6));
        assertThat(d3(20).coordination(dimer)).startsWith(new double[] {3.2349308, 3.2337396, 3.2349308}, within(1e-5));
    }

    @Test
    void dispersionOfTheCrystal() {
        Structure crystal = Atoms.structure(file("d3/4300813.json"));
        assertThat(d3(20).compute(crystal).energy()).isCloseTo(-3.2199178698, within(1e-8));
        // The published figure has the fractions multiplied by the cell's transpose.
        double[] rows = crystal.cell().vectors();
        Cell transposed = Cell.of(
                IntStream.range(0, 9).mapToDouble(i -> rows[i % 3 * 3 + i / 3]).toArray());
        Structure distorted = crystal.withField(
                "positions", transposed.toCartesian(crystal.cell().toFractional(crystal.positions())));
        assertThat(d3(20).compute(distorted).energy()).isCloseTo(-3.201655, within(1e-6));
        assertThat(Neighbours.of(distorted, 20)).hasToString("56 atoms with 249.3 neighbours each, and at most 279");
    }

    @Test
    void dispersionHasItsGradients() {
        Structure molecules = Structure.of(
                        "C O H H N", 0, 0, 0, 1.5, 0.2, 0, -0.6, 1.1, 0.3, -0.7, -0.9, 0.4, 2.2, 1.6, 1.3)
                .withCell(Cell.of(5, 0.3, 0, 1, 5.5, 0, 0.4, 0.6, 6));
        Examples.assertGradientsFit(d3(9), molecules, 1e-8);
        assertRefused(() -> d3(9).compute(Structure.of("Am", 0, 0, 0)), "not Am");
    }
}
