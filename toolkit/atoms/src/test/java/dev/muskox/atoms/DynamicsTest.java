package dev.muskox.atoms;

import static dev.muskox.atoms.Examples.ARGON;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.muskox.atoms.internal.geometry.XyzArrays;
import dev.muskox.core.CancelledException;
import dev.muskox.core.Python;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DynamicsTest {
    private static final Dynamics STAGES = Atoms.fire(ARGON, 1)
            .untilForcesBelow(1e-3)
            .then(Atoms.langevin(ARGON, 5, 20, 0.01).steps(30))
            .then(Atoms.nve(ARGON, 5).steps(20));

    private static double worstDrift(double step) {
        RunLog log = RunLog.inMemory().with("total", system -> system.energy() + system.kineticEnergy());
        Atoms.nve(ARGON, step).steps((int) (3000 / step)).hook(log).run(Examples.crystal(3, 120));
        DoubleSummaryStatistics totals = DoubleStream.of(log.values("total")).summaryStatistics();
        return (totals.getMax() - totals.getMin()) / 108;
    }

    @Test
    void nveConservesEnergyToSecondOrder() {
        assertThat(worstDrift(5)).isLessThan(1e-5);
        assertThat(worstDrift(20) / worstDrift(10)).isBetween(3.0, 5.0);
    }

    @Test
    void nvtHoldsItsTemperatureWithCanonicalFluctuations() {
        RunLog log = RunLog.inMemory();
        Dynamics bath = Atoms.langevin(ARGON, 10, 60, 0.02);
        bath.steps(200).then(bath.steps(5000).hook(log)).run(Examples.crystal(2, 0));
        double mean = DoubleStream.of(log.values("temperature")).average().orElseThrow();
        assertThat(mean).isCloseTo(60, withinPercentage(2));
        assertThat(Math.sqrt(DoubleStream.of(log.values("temperature"))
                        .map(kelvin -> Math.pow(kelvin - mean, 2))
                        .average()
                        .orElseThrow()))
                .isCloseTo(60 * Math.sqrt(2.0 / 96), withinPercentage(10));
    }

    @Test
    void velocitiesAreMaxwellBoltzmann() {
        Structure hot = Atoms.rockSalt("Li", "I", 6).repeat(10, 10, 10).thermalised(300, 1);
        double[] masses = hot.masses();
        double[] velocities = hot.velocities();
        assertThat(hot.temperature()).isCloseTo(300, withinPercentage(3));
        assertThat(IntStream.range(0, 8000)
                        .mapToDouble(atom -> masses[atom] * velocities[3 * atom])
                        .sum())
                .isCloseTo(0, within(1e-10));
    }

    @Test
    void fireFindsTheIcosahedron() {
        double golden = (1 + Math.sqrt(5)) / 2;
        double[] corners = IntStream.range(0, 39)
                .mapToDouble(i -> i >= 36
                        ? 0
                        : 0.6 * new double[] {0, i / 3 % 2 * 2 - 1, golden * (i / 6 % 2 * 2 - 1)}[(i % 3 + i / 12) % 3])
                .toArray();
        Structure relaxed = Atoms.fire(Atoms.lennardJones(1, 1, 10), 0.01)
                .untilForcesBelow(1e-6)
                .run(Structure.of("X", corners).rattled(0.03, 1));
        assertThat(relaxed.energy()).isCloseTo(-44.326801, within(1e-6));
        assertThat(relaxed.property("converged")).containsExactly(1);
        assertThat(Atoms.fire(ARGON)
                        .untilForcesBelow(1e-9)
                        .steps(3)
                        .run(Examples.cluster(1))
                        .property("converged"))
                .containsExactly(0);
    }

    @Test
    void trajectoriesEqualAses(@TempDir Path folder) {
        Structure start = Examples.crystal(2, 200).rattled(0.1, 1);
        start.write(folder.resolve("start.xyz").toString());
        double[] expected = Python.numbers(folder, """
            import ase.io
            from ase.calculators.lj import LennardJones
            from ase.md.verlet import VelocityVerlet
            from ase.optimize import FIRE
            for make in (lambda atoms: VelocityVerlet(atoms, 10 / 10.180505710759414), lambda atoms: FIRE(atoms, logfile=None)):
                atoms = ase.io.read("start.xyz")
                atoms.calc = LennardJones(epsilon=0.0104, sigma=3.4, rc=8.5)
                dynamics = make(atoms)
                for _ in range(25):
                    dynamics.step()
                print(*atoms.positions.ravel())
            """);
        assertThat(Batch.of(
                                Atoms.nve(ARGON, 10).steps(25).run(start),
                                Atoms.fire(ARGON).steps(25).run(start))
                        .field("positions"))
                .containsExactly(expected, within(1e-10));
    }

    @Test
    void aBatchEqualsItsMembersAloneAndSoDoesASampler() {
        Batch starts = Examples.clusters(40);
        Batch together = STAGES.run(starts);
        assertThat(DoubleStream.of(together.property("steps")).distinct().count())
                .isGreaterThan(10);
        assertThat(together.field("positions"))
                .isEqualTo(
                        Batch.of(starts.structures().stream().map(STAGES::run).toList())
                                .field("positions"));

        var sink = new MemorySink(40);
        var atoms = new IntSummaryStatistics();
        Set<Long> stagesAtOnce = new HashSet<>();
        STAGES.hookOnAll(step -> {
                    atoms.accept(
                            step.systems().stream().mapToInt(LiveSystem::size).sum());
                    stagesAtOnce.add(step.systems().stream()
                            .map(LiveSystem::stage)
                            .distinct()
                            .count());
                    assertThat(step.systems()).hasSizeLessThanOrEqualTo(6);
                })
                .run(Sampler.of(starts).maxAtoms(50).maxSystems(6).refillEvery(3), sink);
        assertThat(atoms.getMax()).isBetween(45, 50);
        assertThat(stagesAtOnce).contains(3L);
        assertThat(sink.batch().structures().stream().map(Structure::id))
                .doesNotHaveDuplicates()
                .hasSize(40);
        sink.batch()
                .forEach(end -> assertThat(end.velocities())
                        .isEqualTo(together.get((int) end.id()).velocities()));
        assertRefused(() -> sink.accept(starts.get(0)), "full");
        assertRefused(() -> STAGES.run(Sampler.of(starts).maxAtoms(5), sink), "Structure 1 alone");
    }

    @Test
    void copiesGetNoiseOfTheirOwn() {
        Structure one = Examples.cluster(1).withId(7);
        assertThat(Atoms.langevin(ARGON, 5, 20, 0.01)
                        .steps(9)
                        .run(Batch.of(one, one))
                        .energies())
                .doesNotHaveDuplicates();
    }

    @Test
    void anIntegratorDeclaresWhatItNeedsAndProvides() {
        record Descent(Set<String> needs, Set<String> provides) implements Integrator {
            @Override
            public Stepper start(LiveSystem system) {
                return () -> List.of("positions", "travelled")
                        .forEach(field -> XyzArrays.add(system.field(field), 2, system.forces()));
            }
        }
        var descent = new Descent(Set.of("forces", "stress"), Set.of("positions", "travelled"));
        Structure start = Examples.crystal(2, 0).rattled(0.1, 1);
        Structure end = Dynamics.of(ARGON, descent).steps(1).run(start);
        assertThat(end.field("travelled"))
                .containsExactly(
                        DoubleStream.of(ARGON.compute(start).forces())
                                .map(force -> 2 * force)
                                .toArray(),
                        within(1e-14));
        assertThat(end.stress()).containsExactly(ARGON.compute(end).stress(), within(1e-14));
        assertRefused(() -> Dynamics.of(ARGON, new Descent(Set.of("dipole"), Set.of())), "needs dipole");
        assertRefused(() -> Atoms.nve(ARGON, 1).run(start), "needs an end");
    }

    @Test
    void aRunThatBlowsUpOrIsInterruptedEnds() {
        assertRefused(
                () -> Atoms.nve(ARGON, 500).steps(1000).run(Examples.crystal(2, 3000)), "System 0, step", "time step");
        assertThatThrownBy(() -> Atoms.nve(ARGON, 1)
                        .steps(1 << 30)
                        .hook(_ -> Thread.currentThread().interrupt())
                        .run(Examples.cluster(1)))
                .isInstanceOf(CancelledException.class);
        Thread.interrupted();
    }
}
