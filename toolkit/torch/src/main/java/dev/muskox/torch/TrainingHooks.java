package dev.muskox.torch;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Warnings;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A model's hooks. All its fits share this, and take turns, so that a hook may add to a plain list. */
final class TrainingHooks implements Serializable {
    static final TrainingHooks NONE = new TrainingHooks(new ScheduledHook[0]);

    @Serial
    private static final long serialVersionUID = 1;

    private final ScheduledHook[] hooks;

    private TrainingHooks(ScheduledHook[] hooks) {
        this.hooks = hooks;
    }

    TrainingHooks adding(TrainingHook hook) {
        return new TrainingHooks(
                Stream.concat(Stream.of(hooks), Stream.of(new ScheduledHook(hook, hook.stages(), hook.frequency())))
                        .toArray(ScheduledHook[]::new));
    }

    int size() {
        return hooks.length;
    }

    List<ScheduledHook> due(TrainingStage stage, int epoch, int step) {
        return hooks.length == 0
                ? List.of()
                : Stream.of(hooks)
                        .filter(hook -> hook.isDue(stage, epoch, step))
                        .toList();
    }

    synchronized void run(List<ScheduledHook> due, TrainingStep step) {
        for (ScheduledHook hook : due) {
            try {
                hook.run(step);
            } catch (RuntimeException e) {
                Cancellation.check();
                throw e instanceof MuskoxException
                        ? e
                        : new MuskoxException(
                                "A hook failed at " + step.stage() + " in epoch " + step.epoch() + ": " + e, e);
            }
        }
    }

    /** A list that a hook fills in another process stays empty here, as if the hook had never run. */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        if (hooks.length > 0) {
            Warnings.warn("These fits run in other processes, where their hooks get copies of your variables. "
                    + "The hooks can stop a fit, but what they collect or print stays there. Use threads to get it.");
        }
    }
}
