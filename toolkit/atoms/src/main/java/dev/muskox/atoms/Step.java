package dev.muskox.atoms;

import java.util.List;
import java.util.Objects;

/**
 * What a hook is given.
 *
 * @param count the number of the step, from 0
 * @param systems those that the hook is for; never none
 * @param isEntry whether these are the forces that systems get on entering a stage, before any step
 */
public record Step(int count, HookStage stage, List<LiveSystem> systems, boolean isEntry) {

    /** The number of the {@link Campaign}'s rank that runs this step, and 0 outside a campaign. */
    public int rank() {
        return simulation().rank();
    }

    /** Ends the run, or a campaign's rank, after this step. Systems in flight finish as they are, and no more start. */
    public void endRun() {
        simulation().end();
    }

    private Simulation simulation() {
        return Objects.requireNonNull(systems.getFirst().simulation);
    }
}
