package dev.muskox.torch;

import dev.muskox.torch.internal.training.HookSchedule;
import java.io.Serializable;
import java.util.Set;

/**
 * Watches a neural model's fit, and can stop it. A lambda runs after each epoch. A model's hooks run in the order in which
 * they were added, and one at a time, also where a backtest runs fits side by side.
 *
 * {@snippet :
 * mlp().hook(step -> IO.println(step.epoch() + ": " + step.loss()))
 *      .hook(TrainingHook.at(TrainingStage.AFTER_BACKWARD, step -> { if (step.gradientNorm() > 100) step.stop(); }).every(10));
 * }
 */
@FunctionalInterface
public interface TrainingHook extends Serializable {
    void run(TrainingStep step);

    default Set<TrainingStage> stages() {
        return Set.of(TrainingStage.AFTER_EPOCH);
    }

    /** It runs at the epochs, counted from 1, or the steps, counted from 0, whose number is a multiple of this. */
    default int frequency() {
        return 1;
    }

    /** The same hook, at every so many epochs or steps. */
    default TrainingHook every(int count) {
        return new HookSchedule(this, stages(), count);
    }

    /** The same hook, at another stage. */
    static TrainingHook at(TrainingStage stage, TrainingHook hook) {
        return new HookSchedule(hook, Set.of(stage), hook.frequency());
    }
}
