package dev.muskox.atoms.internal.hooks;

import dev.muskox.atoms.Hook;
import dev.muskox.atoms.HookStage;
import dev.muskox.atoms.Step;
import java.util.Set;

/** A hook with other stages or another frequency. */
public record ScheduledHook(Hook hook, Set<HookStage> stages, int frequency) implements Hook {
    /** The hook itself, which is opened once however often it is scheduled. */
    public static Hook unwrapped(Hook hook) {
        return hook instanceof ScheduledHook scheduled ? unwrapped(scheduled.hook) : hook;
    }

    @Override
    public void run(Step step) {
        hook.run(step);
    }
}
