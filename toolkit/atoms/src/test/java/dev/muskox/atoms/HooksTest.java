package dev.muskox.atoms;

import static dev.muskox.atoms.Examples.ARGON;
import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HooksTest {
    private static final Dynamics NVE = Atoms.nve(ARGON, 10).steps(10);
    private static final Structure HOT = Examples.crystal(2, 200).rattled(0.1, 1);

    @Test
    void theNineStagesComeInOrderAndHooksCloseInReverse() {
        List<String> seen = new ArrayList<>();
        record Spy(String name, List<String> seen, Set<HookStage> stages) implements Hook {
            @Override
            public void run(Step step) {
                seen.add(step.isEntry() ? "entry" : name + step.stage().ordinal());
            }

            @Override
            public void close() {
                seen.add("close " + name);
            }
        }
        Dynamics watched = NVE.until(_ -> true)
                .hook(new Spy("a", seen, Set.of(HookStage.values())))
                .hook(new Spy("b", seen, Set.of(HookStage.AFTER_STEP)).every(2));
        watched.run(HOT);
        assertThat(String.join(",", seen)).isEqualTo("entry,entry,a0,a1,a2,a3,a4,a5,a6,a7,b7,a8,close b,close a");
        seen.clear();
        assertThatThrownBy(() -> watched.hook(_ -> List.of().getFirst()).run(HOT))
                .isInstanceOf(NoSuchElementException.class);
        assertThat(seen).endsWith("b7", "close b", "close a");
    }

    @Test
    void snapshotsComeByFrequencyAndOnConvergence() {
        List<Structure> frames = new ArrayList<>();
        Structure end = NVE.hook(Hooks.snapshot(frames::add).every(3)).run(HOT);
        assertThat(frames).hasSize(4);
        assertThat(frames.getLast().positions())
                .isEqualTo(end.positions())
                .isNotEqualTo(frames.getFirst().positions());
        var sink = new MemorySink(9);
        Batch ends = Atoms.fire(ARGON, 1)
                .untilForcesBelow(1e-3)
                .hook(Hooks.convergedSnapshot(sink))
                .run(Examples.clusters(9));
        assertThat(sink.batch())
                .hasSize(9)
                .allSatisfy(frame -> assertThat(frame.positions())
                        .isEqualTo(ends.get((int) frame.id()).positions()));
    }

    @Test
    void frozenAtomsStayAndWrappingChangesNothing() {
        Structure marked = HOT.withField(
                "categories",
                IntStream.range(0, 32).mapToDouble(atom -> atom < 2 ? -1 : 0).toArray());
        Structure end = Atoms.langevin(ARGON, 10, 100, 0.01)
                .steps(20)
                .hook(Hooks.freeze())
                .run(marked);
        assertThat(end.positions())
                .startsWith(Arrays.copyOf(HOT.positions(), 6))
                .doesNotContain(HOT.positions()[6]);
        assertThat(end.velocities()).startsWith(new double[6]);
        assertThat(end.forces()).startsWith(new double[6]);
        assertThat(NVE.hook(Hooks.freeze((_, atom) -> atom == 0, false))
                        .run(HOT)
                        .forces()[0])
                .isNotZero();
        Structure wrapped = NVE.hook(Hooks.wrap()).run(HOT);
        assertThat(wrapped.positions()).containsExactly(NVE.run(HOT).wrapped().positions(), within(1e-10));
        assertThat(DoubleStream.of(wrapped.positions()).min().orElseThrow()).isNotNegative();
    }

    @Test
    void aBiasMovesTheMinimumAndAClampAfterItLimitsTheSum() {
        Hook spring = Hooks.bias(system -> {
            double gap = system.positions()[0] - 3;
            system.forces()[0] -= gap;
            return gap * gap / 2 + 1;
        });
        Structure atom = Structure.of("Ar", 0, 0, 0);
        Structure end = Atoms.fire(ARGON).untilForcesBelow(1e-7).hook(spring).run(atom);
        assertThat(new double[] {end.positions()[0], end.energy()}).containsExactly(new double[] {3, 1}, within(1e-6));
        assertThat(NVE.steps(1)
                        .hook(spring)
                        .hook(Hooks.clampForces(0.5))
                        .run(atom)
                        .forces())
                .containsExactly(0.5, 0, 0);
    }

    @Test
    void theGuardsNameTheSystemAndTheStep() {
        assertRefused(
                () -> NVE.hook(Hooks.bias(system -> system.id() == 1 && system.stepsInStage() == 4 ? Double.NaN : 0))
                        .hook(Hooks.detectNan())
                        .run(Examples.clusters(3)),
                "System 1, step 4",
                "energy is NaN");
        Dynamics leaking = NVE.hook(Hooks.bias(system -> 0.32 * system.stepsInStage()));
        assertThat(standardError(() -> leaking.hook(EnergyDrift.above(0.011)).run(HOT)))
                .isEmpty();
        assertThat(standardError(() -> leaking.hook(EnergyDrift.above(0.009)).run(HOT)))
                .containsOnlyOnce("has drifted");
        assertRefused(
                () -> leaking.hook(EnergyDrift.above(1).absolute().stopping()).run(HOT), "at step 4");
        assertRefused(
                () -> NVE.hook(EnergyDrift.above(0.01)
                                .absolute()
                                .withoutKineticEnergy()
                                .stopping())
                        .run(HOT),
                "drifted");
    }

    @Test
    void theLogAndTheProfileAreCsv(@TempDir Path folder) throws IOException {
        RunLog log = RunLog.to(folder + "/log.csv").with("atoms", LiveSystem::size);
        StepProfiler profiler = StepProfiler.of(HookStage.BEFORE_COMPUTE, HookStage.AFTER_COMPUTE)
                .to(folder + "/profile.csv");
        Structure end = NVE.hook(log.every(3))
                .hook(profiler)
                .run(Batch.of(Examples.cluster(0), HOT))
                .get(1);
        assertThat(Files.readAllLines(folder.resolve("log.csv")))
                .hasSize(9)
                .startsWith("step,graph_idx,status,energy,fmax,temperature,atoms")
                .endsWith("9.0,1.0,0.0," + end.energy() + "," + end.maxForce() + "," + end.temperature() + ",32.0");
        assertThat(log.plot("energy").toSvg()).contains("system 1");
        assertThat(Files.readAllLines(folder.resolve("profile.csv")))
                .hasSize(11)
                .last()
                .asString()
                .matches("0,9,BEFORE_COMPUTE->AFTER_COMPUTE,\\d+\\.\\d{6},\\d+\\.\\d{6}");
        assertThat(profiler.summary().get("BEFORE_COMPUTE->AFTER_COMPUTE").count())
                .isEqualTo(10);
    }

    @Test
    void anIdealGasHasNoStructureAndACrystalTwelveNeighbours() {
        RadialDistribution distribution = RadialDistribution.upTo(12, 4);
        Dynamics still = Atoms.nve(Atoms.lennardJones(0, 1, 1), 1).steps(1).hook(distribution);
        still.run(Structure.of("X", new SplittableRandom(1).doubles(1500, 0, 10).toArray())
                .withCell(Cell.cubic(10)));
        assertThat(distribution.values()).containsExactly(new double[] {1, 1, 1, 1}, within(0.03));
        still.run(Atoms.fcc("Ar", 4));
        assertThat(distribution.values()[0] * 4 / 64 * 4 * Math.PI / 3 * 27).isCloseTo(12, within(1e-9));
    }
}
