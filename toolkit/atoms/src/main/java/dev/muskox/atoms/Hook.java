package dev.muskox.atoms;

import dev.muskox.atoms.internal.hooks.ScheduledHook;
import java.util.Set;

/**
 * Watches or changes a run. Hooks run on one thread, in the order in which they were added. A lambda runs after each step.
 *
 * {@snippet :
 * dynamics.hook(step -> IO.println(step.systems().getFirst().energy())).hook(Hooks.wrap().every(100));
 * }
 */
@FunctionalInterface
public interface Hook {
    void run(Step step);

    default Set<HookStage> stages() {
        return Set.of(HookStage.AFTER_STEP);
    }

    /** It runs at the steps whose number is a multiple of this. */
    default int frequency() {
        return 1;
    }

    /** Called when a run starts. */
    default void open() {}

    /** Called when a run ends, also by an error, in the reverse order of opening. */
    default void close() {}

    /** The same hook, at every so many steps. */
    default Hook every(int steps) {
        return new ScheduledHook(this, stages(), Units.atLeastOne(steps, "frequency"));
    }

    static Hook at(HookStage stage, Hook hook) {
        return new ScheduledHook(hook, Set.of(stage), hook.frequency());
    }
}
