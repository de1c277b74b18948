package dev.muskox.torch;

import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import dev.muskox.core.internal.Text;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.Learner;
import dev.muskox.forecast.internal.Settings;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A multilayer perceptron on DJL PyTorch, trained on absolute error with Adam and a falling learning rate. It runs on a
 * GPU where there is one.
 */
public final class Mlp implements Model {
    private final int[] layers;
    private final int epochs;
    private final double learningRate;
    private final long seed;

    public Mlp() {
        this(new int[] {128, 64}, 12, 0.003, 0);
    }

    private Mlp(int[] layers, int epochs, double learningRate, long seed) {
        this.layers = IntStream.of(layers)
                .map(width -> Settings.atLeast(1, width, "width of a layer"))
                .toArray();
        this.epochs = Settings.atLeast(1, epochs, "number of epochs");
        this.learningRate = Settings.rate(learningRate);
        this.seed = seed;
    }

    /** The width of each hidden layer. */
    public Mlp layers(int... widths) {
        return new Mlp(widths, epochs, learningRate, seed);
    }

    public Mlp epochs(int count) {
        return new Mlp(layers, count, learningRate, seed);
    }

    /** The rate at the start of training. */
    public Mlp learningRate(double rate) {
        return new Mlp(layers, epochs, rate, seed);
    }

    public Mlp seed(long value) {
        return new Mlp(layers, epochs, learningRate, value);
    }

    /** Where it will run, such as "cpu()" or "gpu(0)". Asking loads PyTorch. */
    public String device() {
        return Torch.device().toString();
    }

    @Override
    public String name() {
        return "mlp";
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return Learner.fit(
                this,
                inputs,
                targets,
                Learner.Scaling.DAMPED,
                (columns, scaled) -> Network.train(block(), columns, scaled, epochs, learningRate, seed));
    }

    private Block block() {
        var block = new SequentialBlock();
        for (int width : layers) {
            block.add(Linear.builder().setUnits(width).build()).add(Activation::relu);
        }
        return block.add(Linear.builder().setUnits(1).build());
    }

    @Override
    public String toString() {
        return "mlp with layers " + Arrays.toString(layers) + ", " + Text.count(epochs, "epoch") + ", learning rate "
                + learningRate + ", seed " + seed;
    }
}
