package dev.muskox.torch.internal.training;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.torch.TrainingHook;
import dev.muskox.torch.TrainingStage;
import dev.muskox.torch.TrainingStep;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A model's hooks. All its fits share this, and take turns, so that a hook may add to a plain list. */
public final class TrainingHooks implements Serializable {
    static final TrainingHooks NONE = new TrainingHooks(new HookSchedule[0]);

    @Serial
    private static final long serialVersionUID = 1;

    private final HookSchedule[] hooks;

    private TrainingHooks(HookSchedule[] hooks) {
        this.hooks = hooks;
    }

    public TrainingHooks adding(TrainingHook hook) {
        return new TrainingHooks(
                Stream.concat(Stream.of(hooks), Stream.of(new HookSchedule(hook, hook.stages(), hook.frequency())))
                        .toArray(HookSchedule[]::new));
    }

    public int size() {
        return hooks.length;
    }

    List<HookSchedule> due(TrainingStage stage, int epoch, int step) {
        return hooks.length == 0
                ? List.of()
                : Stream.of(hooks)
                        .filter(hook -> hook.isDue(stage, epoch, step))
                        .toList();
    }

    synchronized void run(List<HookSchedule> due, TrainingStep step) {
        for (HookSchedule hook : due) {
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
