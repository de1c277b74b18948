package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The worked examples of NVIDIA's ALCHEMI toolkit, with argon where they use its demonstration model. */
class OriginalsTest {
    private static final LennardJones ARGON = Examples.ARGON;

    @TempDir
    Path folder;

    private static Structure grid(String element, int side, double spacing) {
        return Atoms.simpleCubic(element, spacing).repeat(side, side, side);
    }

    @Test
    void singleStepsEqualARun() {
        Batch starts = Examples.clusters(3);
        Dynamics dynamics = Atoms.langevin(ARGON, 2, 30, 0.01);
        RunLog log = RunLog.inMemory();
        try (Simulation run = dynamics.hook(log).start(starts)) {
            assertThat(run.structures().energies())
                    .containsExactly(ARGON.compute(starts).energies(), within(1e-12));
            IntStream.range(0, 25).forEach(_ -> assertThat(run.step()).isTrue());
            assertThat(run.structures().field("positions"))
                    .isEqualTo(dynamics.steps(25).run(starts).field("positions"));
            run.close();
            assertRefused(run::step, "closed");
        }
        assertThat(log.values("energy")).hasSize(75);
        try (Simulation run = dynamics.steps(2).start(starts)) {
            assertThat(List.of(run.step(), run.step(), run.step())).containsExactly(true, false, false);
            assertThat(run.structures().property("steps")).containsExactly(2, 2, 2);
        }
        assertRefused(() -> dynamics.then(dynamics).start(starts), "needs an end");
    }

    @Test
    void aHookSeesTheModelAndTheRankAndEndsTheRun() {
        Hook watch = step -> {
            assertThat(step.systems().getFirst().potential()).isSameAs(ARGON);
            assertThat(step.rank()).isZero();
            if (step.count() == 4) {
                step.endRun();
            }
        };
        Dynamics dynamics = Atoms.fire(ARGON)
                .untilForcesBelow(1e-9)
                .hook(watch)
                .then(Atoms.nve(ARGON, 1).steps(9));
        Batch ended = dynamics.run(Examples.clusters(2));
        assertThat(ended.property("steps")).containsExactly(5, 5);
        assertThat(ended.property("converged")).containsExactly(0, 0);
        var sink = new MemorySink(9);
        assertThat(standardError(
                        () -> dynamics.run(Sampler.of(Examples.clusters(5)).maxSystems(2), sink)))
                .contains("3 structures never started");
        assertThat(sink.batch().size()).isEqualTo(2);
    }

    @Test
    void aHookOnConvergenceKeepsToItsFrequency() {
        List<Integer> all = new ArrayList<>();
        List<Integer> thirds = new ArrayList<>();
        Atoms.fire(ARGON)
                .untilForcesBelow(1e-3)
                .hook(Hook.at(HookStage.ON_CONVERGE, step -> all.add(step.count())))
                .hook(Hook.at(HookStage.ON_CONVERGE, step -> thirds.add(step.count()))
                        .every(3))
                .run(Examples.clusters(12));
        assertThat(thirds)
                .isNotEmpty()
                .hasSizeLessThan(all.size())
                .isEqualTo(all.stream().filter(step -> step % 3 == 0).toList());
    }

    @Test
    void guardsCatchClampAndTimeABadStart() {
        Dynamics cold = Atoms.langevin(ARGON, 0.5, 50, 0.1).steps(20);
        assertRefused(
                () -> cold.hook(Hooks.detectNan()).run(Structure.of("Ar", 0, 0, 0, 0, 0, 0)), "step 0", "overlap");
        Structure crowded = Structure.of("Ar", new Random(77).doubles(24, 0, 5).toArray())
                .withCell(grid("Ar", 1, 5).cell());
        assertThat(ARGON.compute(crowded).maxForce()).isGreaterThan(10);
        StepProfiler profiler =
                StepProfiler.of(HookStage.BEFORE_STEP, HookStage.AFTER_STEP).to(folder + "/profile.csv");
        assertThat(cold.hook(Hooks.clampForces(10))
                        .hook(Hooks.detectNan())
                        .hook(Hooks.wrap())
                        .hook(profiler)
                        .run(crowded)
                        .maxForce())
                .isCloseTo(10, within(1e-9));
        assertThat(profiler.summary().get("BEFORE_STEP->AFTER_STEP").count()).isEqualTo(20);
        Structure warm = Examples.cluster(2).thermalised(200, 11);
        assertThat(standardError(() -> Atoms.nve(ARGON, 0.5)
                        .steps(100)
                        .hook(EnergyDrift.above(1e-3).every(10))
                        .run(warm)))
                .doesNotContain("drift");
    }

    @Test
    void aClusterHasARadialDistribution() {
        double nearest = Math.pow(2, 1.0 / 6) * 3.4;
        Structure cluster = Structure.of(
                "Ar", grid("Ar", 4, 1.05 * nearest).rattled(0.05, 13).positions());
        RadialDistribution guessed = RadialDistribution.upTo(10, 100);
        RadialDistribution liquid = guessed.atDensity(0.021);
        assertThat(standardError(() -> Atoms.langevin(ARGON, 1, 300, 0.1)
                        .steps(1000)
                        .hook(guessed.every(5))
                        .hook(liquid.every(5))
                        .run(cluster)))
                .containsOnlyOnce("radius of gyration");
        double[] g = liquid.values();
        int peak = IntStream.range(0, g.length)
                .boxed()
                .max(Comparator.comparingDouble(bin -> g[bin]))
                .orElseThrow();
        assertThat(liquid.distances()[peak]).isCloseTo(nearest, within(0.25));
        // The lattice has 0.0155 atoms for each cubic Angstrom.
        assertThat(0.021 * g[peak] / guessed.values()[peak]).isCloseTo(0.0155, within(0.002));
    }

    @Test
    void refilledSystemsArePreparedAndPassThroughThreeStages() {
        var prepared = new AtomicInteger();
        Dynamics relax = Atoms.fire(ARGON).untilForcesBelow(0.05);
        Dynamics sample = Atoms.langevin(ARGON, 0.5, 300, 0.1).steps(10);
        Dynamics produce = Atoms.nve(ARGON, 0.5).steps(20);
        Batch starts = Batch.of(IntStream.range(0, 20)
                .mapToObj(seed -> Atoms.fcc("Ar", 5.4).withId(seed))
                .toList());
        UnaryOperator<Structure> shake = start -> start.rattled(0.2, start.id());
        var sink = new MemorySink(20);
        List<Integer> inFlight = new ArrayList<>();
        relax.prepare(shake)
                .prepare(start -> start.withProperty("order", prepared.getAndIncrement()))
                .then(sample.prepare(relaxed -> relaxed.thermalised(300, relaxed.id())))
                .then(produce)
                .hookOnAll(step -> inFlight.add(step.systems().size()))
                .run(Sampler.of(starts).maxAtoms(16), sink);
        assertThat(prepared).hasValue(20);
        assertThat(inFlight).contains(4).allMatch(count -> count <= 4);
        for (Structure end : sink.batch()) {
            assertThat(end.property("order")).containsExactly(end.id());
            assertThat(end.temperature()).isGreaterThan(20);
            assertThat(end.property("steps")[0])
                    .isEqualTo(
                            relax.run(shake.apply(starts.get((int) end.id()))).property("steps")[0] + 30);
        }
    }

    @Test
    void aSumOfPotentialsRunsAndGivesEnergiesWithoutForces() {
        Potential combined = Atoms.lennardJones(0.05, 2.5, 8).plus(Atoms.ewald(8, 1e-6));
        Structure ions = Atoms.rockSalt("Na", "Cl", 2 * Math.pow(2, 1.0 / 6) * 2.5)
                .repeat(2, 2, 2)
                .thermalised(300, 1);
        Structure energyAlone = combined.withoutForces().compute(ions);
        assertThat(energyAlone.energy()).isEqualTo(combined.compute(ions).energy());
        assertThat(energyAlone.fieldNames()).doesNotContain("forces");
        assertRefused(() -> Atoms.nve(combined.withoutForces(), 1), "needs forces");
        RunLog log = RunLog.inMemory();
        Atoms.langevin(combined, 0.5, 300, 0.5)
                .steps(200)
                .hook(Hooks.wrap())
                .hook(log.every(20))
                .run(ions);
        assertThat(DoubleStream.of(log.values("energy"))
                        .map(energy -> energy / energyAlone.energy())
                        .boxed())
                .hasSize(10)
                .allMatch(share -> Math.abs(share - 1) < 0.02);
    }
}
