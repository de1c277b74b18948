package dev.muskox.torch.internal.training;

import ai.djl.Device;
import ai.djl.nn.Block;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.process.PyTorchStart;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.models.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The settings that all neural models share.
 *
 * @param patience the epochs without progress after which training stops, or 0 to run them all
 */
public record Training(
        List<Integer> layers,
        int epochs,
        double learningRate,
        double weightDecay,
        int patience,
        long seed,
        Extras extras)
        implements Serializable {
    /** The device, and any block and hooks of the user's own. */
    public record Extras(String device, @Nullable Supplier<Block> body, TrainingHooks hooks) implements Serializable {
        public static final Extras NONE = new Extras(PyTorchStart.AUTO, null, TrainingHooks.NONE);
    }

    public Training {
        layers.forEach(width -> Settings.atLeast(1, width, "width of a layer"));
        Settings.atLeast(1, epochs, "number of epochs");
        Settings.rate(learningRate);
        Settings.atLeast(0, patience, "patience");
        if (!(weightDecay >= 0 && weightDecay <= 1)) {
            throw new MuskoxException("The weight decay must be from 0 to 1, not " + weightDecay + ".");
        }
    }

    @Override
    public String toString() {
        return (extras.body() == null ? "" : "a block of its own, ") + "layers " + layers + ", "
                + (patience > 0 ? "up to " : "") + Text.count(epochs, "epoch")
                + (patience > 0 ? " with a patience of " + patience : "") + ", learning rate " + learningRate
                + ", weight decay " + weightDecay + ", seed " + seed
                + (extras.hooks().size() == 0
                        ? ""
                        : ", " + Text.count(extras.hooks().size(), "hook"));
    }

    /** Where it runs, such as "cpu" or "gpu:0". Asking loads PyTorch. */
    public String deviceName() {
        Device device = PyTorchStart.device(extras.device());
        return device.isGpu() ? "gpu:" + device.getDeviceId() : "cpu";
    }
}
