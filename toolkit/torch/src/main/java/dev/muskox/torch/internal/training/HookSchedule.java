package dev.muskox.torch.internal.training;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.torch.TrainingHook;
import dev.muskox.torch.TrainingStage;
import dev.muskox.torch.TrainingStep;
import java.util.Set;

/** A hook with its stages and frequency settled. */
public record HookSchedule(TrainingHook hook, Set<TrainingStage> stages, int frequency) implements TrainingHook {
    public HookSchedule {
        Settings.atLeast(1, frequency, "frequency of a hook");
        stages = Set.copyOf(stages);
        if (stages.isEmpty()) {
            throw new MuskoxException("A hook without a stage would never run. Give it one with TrainingHook.at.");
        }
    }

    @Override
    public void run(TrainingStep step) {
        hook.run(step);
    }

    boolean isDue(TrainingStage stage, int epoch, int step) {
        return stages.contains(stage)
                && switch (stage) {
                    case BEFORE_STEP, AFTER_BACKWARD, AFTER_STEP -> step % frequency == 0;
                    case AFTER_EPOCH -> epoch % frequency == 0;
                    case AFTER_FIT -> true;
                };
    }

    @Override
    public String toString() {
        return "Hook at " + stages.stream().sorted().toList() + (frequency == 1 ? "" : ", every " + frequency);
    }
}
