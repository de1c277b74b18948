package dev.muskox.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.ParameterStore;
import ai.djl.training.optimizer.Optimizer;
import ai.djl.training.tracker.Tracker;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.forecast.internal.Learner;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A DJL block with its weights. All randomness comes from one seed, and none from PyTorch's global generator. */
final class Network implements Learner.Fitted {
    private static final int BATCH = 256;
    private static final float WEIGHT_DECAY = 0.003f;

    private final Block block;
    private final NDManager manager = Torch.engine().newBaseManager(Torch.device());
    private final ParameterStore parameters = new ParameterStore(manager, false);

    private Network(Block block) {
        this.block = block;
    }

    static Network train(
            Block block, double[][] columns, double[] targets, int epochs, double learningRate, long seed) {
        var network = new Network(block);
        try {
            var random = new SplittableRandom(seed);
            network.initialise(columns.length, random);
            network.optimise(Learner.rowMajor(columns), targets, epochs, (float) learningRate, random);
            return network;
        } catch (RuntimeException e) {
            network.close();
            throw e;
        }
    }

    private void initialise(int width, SplittableRandom random) {
        block.setInitializer(
                (owner, shape, _) -> {
                    double bound = Math.sqrt(1.0 / (double) shape.tail());
                    return owner.create(
                            Learner.rowMajor(new double[][] {
                                random.doubles(shape.size(), -bound, bound).toArray()
                            }),
                            shape);
                },
                Parameter.Type.WEIGHT);
        block.initialize(manager, ai.djl.ndarray.types.DataType.FLOAT32, new Shape(1, width));
    }

    @SuppressWarnings("try")
    private void optimise(float[] matrix, double[] targets, int epochs, float learningRate, SplittableRandom random) {
        int width = matrix.length / targets.length;
        int steps = epochs * Math.ceilDiv(targets.length, BATCH);
        Tracker rate = Tracker.cosine()
                .setBaseValue(learningRate)
                .optFinalValue(learningRate / 100)
                .setMaxUpdates(steps)
                .build();
        Optimizer adam = Optimizer.adam()
                .optLearningRateTracker(rate)
                .optWeightDecays(WEIGHT_DECAY)
                .build();
        int[] order = IntStream.range(0, targets.length).toArray();
        // Adam keeps its state outside any manager, and only a scope frees it.
        try (var _ = new NDScope()) {
            for (int epoch = 0; epoch < epochs; epoch++) {
                shuffle(order, random);
                for (int first = 0; first < order.length; first += BATCH) {
                    Cancellation.check();
                    int size = Math.min(BATCH, order.length - first);
                    float[] batch = new float[size * width];
                    float[] answers = new float[size];
                    for (int i = 0; i < size; i++) {
                        System.arraycopy(matrix, order[first + i] * width, batch, i * width, width);
                        answers[i] = (float) targets[order[first + i]];
                    }
                    step(batch, answers, adam);
                }
            }
        }
    }

    /** DJL's gradient collector allows one user in the whole process; PyTorch's own switch is for each thread. */
    private void step(float[] batch, float[] answers, Optimizer optimizer) {
        try (NDManager scratch = manager.newSubManager()) {
            JniUtils.setGradMode(true);
            try {
                NDArray error = forward(scratch, batch, answers.length, true)
                        .sub(scratch.create(answers, new Shape(answers.length, 1)));
                JniUtils.backward((PtNDArray) error.abs().mean(), (PtNDArray) scratch.create(1f), false, false);
            } finally {
                JniUtils.setGradMode(false);
            }
            for (Parameter parameter : block.getParameters().values()) {
                try (NDArray gradient = parameter.getArray().getGradient()) {
                    optimizer.update(parameter.getId(), parameter.getArray(), gradient);
                }
            }
        }
    }

    private NDArray forward(NDManager scratch, float[] matrix, int rows, boolean training) {
        return block.forward(
                        parameters, new NDList(scratch.create(matrix, new Shape(rows, matrix.length / rows))), training)
                .singletonOrThrow();
    }

    @Override
    public double[] predict(double[][] columns) {
        try (NDManager scratch = manager.newSubManager()) {
            float[] outputs = forward(scratch, Learner.rowMajor(columns), columns[0].length, false)
                    .toFloatArray();
            return IntStream.range(0, outputs.length)
                    .mapToDouble(row -> outputs[row])
                    .toArray();
        }
    }

    private static void shuffle(int[] order, SplittableRandom random) {
        for (int i = order.length - 1; i > 0; i--) {
            int other = random.nextInt(i + 1);
            int swapped = order[i];
            order[i] = order[other];
            order[other] = swapped;
        }
    }

    @Override
    public void close() {
        manager.close();
    }
}
