package dev.muskox.torch;

import ai.djl.nn.Block;
import dev.muskox.core.internal.process.PyTorchStart;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.internal.plan.NativeModel;
import dev.muskox.torch.internal.training.Training;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A model on DJL PyTorch, trained on absolute error with Adam and a falling learning rate.
 *
 * @param <M> the kind of model, which each setting gives back
 */
public abstract sealed class Neural<M extends Neural<M>> extends NativeModel implements Model permits Mlp, Dnn, Cnn {
    /** Makes a new block each time. It is serializable so that fits can run on Spark. */
    @FunctionalInterface
    public interface BlockFactory extends Supplier<Block>, Serializable {}

    final Training training;

    Neural(Training training) {
        this.training = training;
    }

    abstract M with(Training changed);

    /** The width of each hidden layer. */
    public M layers(int... widths) {
        Training t = training;
        return with(new Training(
                IntStream.of(widths).boxed().toList(),
                t.epochs(),
                t.learningRate(),
                t.weightDecay(),
                t.patience(),
                t.seed(),
                t.extras()));
    }

    /** The most passes over the training rows. */
    public M epochs(int count) {
        Training t = training;
        return with(
                new Training(t.layers(), count, t.learningRate(), t.weightDecay(), t.patience(), t.seed(), t.extras()));
    }

    /** The rate at the start of training. */
    public M learningRate(double rate) {
        Training t = training;
        return with(new Training(t.layers(), t.epochs(), rate, t.weightDecay(), t.patience(), t.seed(), t.extras()));
    }

    /** The penalty on the squared weights. */
    public M weightDecay(double weight) {
        Training t = training;
        return with(new Training(t.layers(), t.epochs(), t.learningRate(), weight, t.patience(), t.seed(), t.extras()));
    }

    /** Holds out every eighth day, and keeps the best weights once this many epochs have not lowered their loss. 0 is off. */
    public M earlyStopping(int patience) {
        Training t = training;
        return with(new Training(
                t.layers(), t.epochs(), t.learningRate(), t.weightDecay(), patience, t.seed(), t.extras()));
    }

    public M seed(long value) {
        Training t = training;
        return with(new Training(
                t.layers(), t.epochs(), t.learningRate(), t.weightDecay(), t.patience(), value, t.extras()));
    }

    /**
     * Your own DJL block, made anew for each fit. It replaces the hidden layers, or the convolutions of {@link Cnn}; the
     * output layer is added. The seed sets its weights, but not what PyTorch draws itself, such as dropout.
     */
    public M block(BlockFactory factory) {
        return with(new Training.Extras(
                training.extras().device(), factory, training.extras().hooks()));
    }

    /**
     * Adds a hook, which sees each fit's epoch, loss, learning rate and gradients, and can stop it. A lambda runs after each
     * epoch; {@link TrainingHook#at} and {@link TrainingHook#every} choose otherwise.
     *
     * {@snippet :
     * fit(data, mlp().hook(step -> IO.println(step)));
     * }
     */
    public M hook(TrainingHook hook) {
        Training.Extras extras = training.extras();
        return with(new Training.Extras(
                extras.device(), extras.body(), extras.hooks().adding(hook)));
    }

    /** "cpu", "gpu", "gpu:1" and so on, or "auto", which is a GPU where there is one. */
    public M device(String name) {
        return with(new Training.Extras(
                PyTorchStart.checkedDevice(name),
                training.extras().body(),
                training.extras().hooks()));
    }

    /** Where it will run, such as "cpu" or "gpu:0". Asking loads PyTorch. */
    public String device() {
        return training.deviceName();
    }

    private M with(Training.Extras extras) {
        Training t = training;
        return with(new Training(
                t.layers(), t.epochs(), t.learningRate(), t.weightDecay(), t.patience(), t.seed(), extras));
    }

    @Override
    protected void loadLibrary() {
        PyTorchStart.engine(training.extras().device());
    }

    @Override
    public List<String> notes() {
        String device = "Device of the neural models: " + device() + ".";
        return training.extras().hooks().size() == 0
                ? List.of(device)
                : List.of(device, "The " + name() + " has hooks, which can stop its fits before their last epoch.");
    }

    /** None with a block or a hook. A backtest then neither shares nor resumes its fits, which would skip the hook. */
    @Override
    public Optional<String> fingerprint() {
        return training.extras().body() == null && training.extras().hooks().size() == 0
                ? Optional.of(this + " on " + device())
                : Optional.empty();
    }

    @Override
    public String toString() {
        return name() + " with " + training;
    }
}
