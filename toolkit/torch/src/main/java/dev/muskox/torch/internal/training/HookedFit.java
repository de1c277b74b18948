package dev.muskox.torch.internal.training;

import dev.muskox.forecast.Loss;
import dev.muskox.torch.TrainingStage;
import dev.muskox.torch.TrainingStep;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** One fit as its hooks see it. It measures only what a hook is going to be shown. */
final class HookedFit {
    private final TrainingHooks hooks;
    private final LocalDate lastDay;

    private int epoch;
    private int count;
    private double rate;
    private Map<String, float[]> gradients = Map.of();
    private List<Loss> losses = List.of();
    private volatile boolean stopped;
    private volatile boolean over;

    HookedFit(TrainingHooks hooks, LocalDate lastDay) {
        this.hooks = hooks;
        this.lastDay = lastDay;
    }

    boolean isStopped() {
        return stopped;
    }

    void beforeStep(int newEpoch, int newCount, double newRate) {
        run(TrainingStage.BEFORE_STEP, newEpoch, newCount, new Measures(Double.NaN, newRate, Map.of()));
        if (!stopped) {
            epoch = newEpoch;
            count = newCount;
            rate = newRate;
        }
    }

    /** The update clears the gradients, so they are copied now if this may be the last step before a hook that sees them. */
    void afterBackward(double loss, boolean endsEpoch, Supplier<Map<String, float[]>> copy) {
        if (hooks.size() > 0
                && (endsEpoch
                        || isDue(TrainingStage.AFTER_BACKWARD, count)
                        || isDue(TrainingStage.AFTER_STEP, count)
                        || isDue(TrainingStage.BEFORE_STEP, count + 1))) {
            gradients = copy.get();
        }
        run(TrainingStage.AFTER_BACKWARD, loss);
    }

    void afterStep(double loss) {
        run(TrainingStage.AFTER_STEP, loss);
    }

    void afterEpoch(List<Loss> finished) {
        losses = List.copyOf(finished);
        run(TrainingStage.AFTER_EPOCH, losses.getLast().training());
    }

    void afterFit() {
        over = true;
        run(TrainingStage.AFTER_FIT, losses.getLast().training());
    }

    private boolean isDue(TrainingStage stage, int step) {
        return !hooks.due(stage, epoch, step).isEmpty();
    }

    private void run(TrainingStage stage, double loss) {
        run(stage, epoch, count, new Measures(loss, rate, gradients));
    }

    private void run(TrainingStage stage, int inEpoch, int step, Measures measures) {
        List<HookSchedule> due = hooks.due(stage, inEpoch, step);
        if (!due.isEmpty()) {
            hooks.run(due, new TrainingStep(stage, lastDay, inEpoch, step, measures, losses, () -> {
                stopped = true;
                return !over;
            }));
        }
    }
}
