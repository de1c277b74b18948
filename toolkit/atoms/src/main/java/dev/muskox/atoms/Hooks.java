package dev.muskox.atoms;

import dev.muskox.atoms.internal.files.StructureFiles;
import dev.muskox.atoms.internal.geometry.XyzArrays;
import dev.muskox.atoms.internal.hooks.ScheduledHook;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The hooks that constrain a run, or guard it. */
public final class Hooks {
    private Hooks() {}

    private static Hook eachSystem(HookStage stage, Consumer<LiveSystem> action) {
        return Hook.at(stage, step -> step.systems().forEach(action));
    }

    /** Keeps the atoms inside their cell. Potentials do not need that. */
    public static Hook wrap() {
        return eachSystem(HookStage.AFTER_POST_UPDATE, LiveSystem::wrap);
    }

    /** Hands over each system's neighbours within the potential's cutoff. The list itself is always kept current. */
    public static Hook neighbourList(BiConsumer<LiveSystem, Neighbours> action) {
        return eachSystem(HookStage.AFTER_COMPUTE, system -> action.accept(system, system.neighbours()));
    }

    /** Holds the atoms whose field "categories" is -1, and zeroes their forces. */
    public static Hook freeze() {
        return freeze((system, atom) -> system.field("categories")[atom] == -1, true);
    }

    /** Holds the chosen atoms still. If their forces are kept, these count towards convergence. */
    public static Hook freeze(BiPredicate<LiveSystem, Integer> chosen, boolean zeroForces) {
        @SuppressWarnings("ArrayRecordComponent")
        record Held(int[] coordinates, double[] places) {}
        var key = new Object();
        Hook hold = step -> step.systems().forEach(system -> {
            Held held = system.local(
                    key,
                    () -> new Held(
                            IntStream.range(0, 3 * system.size())
                                    .filter(i -> chosen.test(system, i / 3))
                                    .toArray(),
                            new double[3 * system.size()]));
            for (int i : held.coordinates()) {
                switch (step.stage()) {
                    case BEFORE_PRE_UPDATE -> held.places()[i] = system.positions()[i];
                    case AFTER_PRE_UPDATE -> system.positions()[i] = held.places()[i];
                    case AFTER_COMPUTE -> system.forces()[i] = zeroForces ? 0 : system.forces()[i];
                    default -> system.velocities()[i] = 0;
                }
            }
        });
        return new ScheduledHook(
                hold,
                Set.of(
                        HookStage.BEFORE_PRE_UPDATE,
                        HookStage.AFTER_PRE_UPDATE,
                        HookStage.AFTER_COMPUTE,
                        HookStage.AFTER_POST_UPDATE),
                1);
    }

    /** The function adds a bias to a system's forces, and returns its energy. Add a clamp after it, to limit the sum. */
    public static Hook bias(ToDoubleFunction<LiveSystem> potential) {
        return eachSystem(HookStage.AFTER_COMPUTE, system -> system.addEnergy(potential.applyAsDouble(system)));
    }

    /** Stops the run at the first energy or force that is not finite. */
    public static Hook detectNan() {
        return Hook.at(
                HookStage.AFTER_COMPUTE,
                step -> step.systems()
                        .forEach(system ->
                                StructureFiles.within("System " + system.id() + ", step " + step.count(), () -> {
                                    system.requireFinite();
                                    return system;
                                })));
    }

    /** Shortens each force to this length in eV/Angstrom at most, and keeps its direction. */
    public static Hook clampForces(double most) {
        Units.positive(most, "largest force");
        return eachSystem(HookStage.AFTER_COMPUTE, system -> {
            double[] forces = system.forces();
            for (int atom = 0; atom < system.size(); atom++) {
                double share = Math.min(1, most / Math.sqrt(XyzArrays.squared(forces, atom)));
                for (int c = 0; c < 3; c++) {
                    forces[3 * atom + c] *= share;
                }
            }
        });
    }

    /** Hands a copy of each system to the sink after a step. */
    public static Hook snapshot(Consumer<Structure> sink) {
        return step -> {
            List<Structure> frames =
                    step.systems().stream().map(LiveSystem::snapshot).toList();
            // A store pays for each append, however small.
            if (sink instanceof AtomWriter writer) {
                writer.append(frames);
            } else {
                frames.forEach(sink);
            }
        };
    }

    /** Hands over each system when it converges. */
    public static Hook convergedSnapshot(Consumer<Structure> sink) {
        return Hook.at(HookStage.ON_CONVERGE, snapshot(sink));
    }
}
