package dev.muskox.atoms;

import dev.muskox.core.internal.Internal;
import java.util.List;

/**
 * What a hook is given.
 *
 * @param count the number of the step, from 0
 * @param systems those that the hook is for; never none
 * @param isEntry whether these are the forces that systems get on entering a stage, before any step
 */
public record Step(int count, HookStage stage, List<LiveSystem> systems, boolean isEntry) {
    @Internal
    public Step {}
}
