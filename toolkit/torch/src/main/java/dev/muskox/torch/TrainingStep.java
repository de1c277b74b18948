package dev.muskox.torch;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Loss;
import dev.muskox.torch.internal.training.Measures;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * What a {@link TrainingHook} is given. It holds copies, so it can be kept after the fit. Losses are mean absolute errors on
 * the scale that the model trains on.
 *
 * {@snippet :
 * mlp().epochs(100).hook(step -> { if (step.loss() < 0.2) step.stop(); });
 * }
 */
public final class TrainingStep {

    private final TrainingStage stage;
    private final LocalDate lastDay;
    private final int epoch;
    private final int count;
    private final Measures measures;
    private final List<Loss> losses;

    /** Asks for a stop, and says whether that is still possible. */
    private final BooleanSupplier stopper;

    /** For the toolkit's trainer. */
    public TrainingStep(
            TrainingStage stage,
            LocalDate lastDay,
            int epoch,
            int count,
            Measures measures,
            List<Loss> losses,
            BooleanSupplier stopper) {
        this.stage = stage;
        this.lastDay = lastDay;
        this.epoch = epoch;
        this.count = count;
        this.measures = measures;
        this.losses = losses;
        this.stopper = stopper;
    }

    public TrainingStage stage() {
        return stage;
    }

    /** The last day that this fit learns from, which tells a backtest's refits apart. */
    public LocalDate lastDay() {
        return lastDay;
    }

    /** Counted from 1. */
    public int epoch() {
        return epoch;
    }

    /** The number of the step, from 0 and through all epochs. After an epoch or the fit, that of its last step. */
    public int count() {
        return count;
    }

    /** The batch's loss, or NaN before the step. After an epoch or the fit, the epoch's mean. */
    public double loss() {
        return measures.loss();
    }

    /** This fit's finished epochs, with the loss on any held-out days. A rule for stopping needs no memory of its own. */
    public List<Loss> losses() {
        return losses;
    }

    /** The rate of this step, or of the last one. */
    public double learningRate() {
        return measures.learningRate();
    }

    /**
     * The gradient of this step's loss, or the last one's, for each trainable parameter: by DJL's name for it, from the first
     * layer to the last, flattened row by row, without weight decay. Empty before the step.
     */
    public Map<String, float[]> gradients() {
        Map<String, float[]> copies = new LinkedHashMap<>();
        measures.gradients().forEach((name, values) -> copies.put(name, values.clone()));
        return copies;
    }

    /** The Euclidean length of all the gradients together, or NaN before the step. */
    public double gradientNorm() {
        double squares = 0;
        for (float[] values : measures.gradients().values()) {
            for (float value : values) {
                squares += (double) value * value;
            }
        }
        return measures.gradients().isEmpty() ? Double.NaN : Math.sqrt(squares);
    }

    /** Ends this fit, and no other. It keeps the weights that it has, or the best so far with early stopping. */
    public void stop() {
        if (!stopper.getAsBoolean()) {
            throw new MuskoxException("This fit is over, so it cannot be stopped. Call stop() at an earlier stage.");
        }
    }

    @Override
    public String toString() {
        String place = Text.format("%s of the fit up to %s, epoch %d, step %d: ", stage, lastDay, epoch, count);
        String rate = Text.format("learning rate %.3g", learningRate());
        if (stage == TrainingStage.BEFORE_STEP) {
            return place + rate;
        }
        double heldOut = stage.compareTo(TrainingStage.AFTER_EPOCH) < 0
                ? Double.NaN
                : losses.getLast().validation();
        return place
                + Text.format("loss %.4f, ", loss())
                + (Double.isNaN(heldOut) ? "" : Text.format("held out %.4f, ", heldOut))
                + rate
                + Text.format(", gradient norm %.3g", gradientNorm());
    }
}
