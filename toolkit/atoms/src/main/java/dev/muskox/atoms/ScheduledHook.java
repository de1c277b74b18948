package dev.muskox.atoms;

import java.util.Set;

/** A hook with other stages or another frequency. */
record ScheduledHook(Hook hook, Set<HookStage> stages, int frequency) implements Hook {
    /** The hook itself, which is opened once however often it is scheduled. */
    static Hook unwrapped(Hook hook) {
        return hook instanceof ScheduledHook scheduled ? unwrapped(scheduled.hook) : hook;
    }

    @Override
    public void run(Step step) {
        hook.run(step);
    }
}
