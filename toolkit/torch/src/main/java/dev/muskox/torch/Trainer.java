package dev.muskox.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Progress;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.internal.models.Learner;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Trains one block. All randomness comes from the seed, and none from PyTorch's global generator. */
final class Trainer {
    /** One day in this many is held out. It shares no factor with 7, so all weekdays are. */
    private static final int HELD_OUT = 8;

    private static final float MEAN_DECAY = 0.9f;
    private static final float VARIANCE_DECAY = 0.999f;

    private final Training training;
    private final int batchSize;
    private final SplittableRandom random;

    /** For each weight: itself, and Adam's running mean and variance of its gradient. */
    private final List<NDList> moments = new ArrayList<>();

    private int step;
    private long steps;

    Trainer(Training training, int batchSize) {
        this.training = training;
        this.batchSize = batchSize;
        random = new SplittableRandom(training.seed());
    }

    /** {@code targets} has one array for each output. */
    Parameters train(Block block, List<Feed> inputs, double[][] targets, IntToLongFunction dayOfRow) {
        int rows = targets[0].length;
        long lastDay = dayOfRow.applyAsLong(rows - 1);
        IntPredicate isHeldOut =
                row -> training.patience() > 0 && (lastDay - dayOfRow.applyAsLong(row)) % HELD_OUT == HELD_OUT - 1;
        int[] learnt = IntStream.range(0, rows).filter(isHeldOut.negate()).toArray();
        int[] heldOut = IntStream.range(0, rows).filter(isHeldOut).toArray();
        block.setInitializer(
                (owner, shape, _) -> {
                    double bound = Math.sqrt((double) shape.head() / (double) shape.size());
                    return owner.create(
                            Learner.rowMajor(
                                    random.doubles(shape.size(), -bound, bound).toArray()),
                            shape);
                },
                Parameter.Type.WEIGHT);
        return Network.use(block, training.extras().device(), inputs, network -> {
            try (var batches = new Batches(
                    Stream.concat(inputs.stream(), Stream.of(Feed.of(targets))).toList(), batchSize)) {
                List<Loss> losses = new ArrayList<>();
                float[][] weights = optimise(network, batches, learnt, heldOut, losses);
                return new Parameters(
                        training.layers(),
                        training.extras().body() != null,
                        targets.length,
                        weights,
                        List.copyOf(losses));
            }
        });
    }

    private float[][] optimise(Network network, Batches batches, int[] learnt, int[] heldOut, List<Loss> losses) {
        network.trainable()
                .forEach(weight -> moments.add(new NDList(
                        weight, network.manager.zeros(weight.getShape()), network.manager.zeros(weight.getShape()))));
        steps = (long) training.epochs() * Math.ceilDiv(learnt.length, batches.size);
        float[][] best = null;
        int bestEpoch = 1;
        // Fits side by side are counted by their backtest.
        try (var progress = new Progress("Training", Parallel.isNested() ? 0 : steps)) {
            for (int epoch = 1;
                    epoch <= training.epochs() && (best == null || epoch - bestEpoch <= training.patience());
                    epoch++) {
                shuffle(learnt);
                double loss = meanLoss(network, batches, learnt, batch -> {
                    progress.advance(1);
                    return learn(network, batch);
                });
                if (!Double.isFinite(loss)) {
                    throw new MuskoxException("Training broke down in epoch " + epoch + ", with a loss of " + loss
                            + ". Lower the learning rate.");
                }
                double validation = heldOut.length == 0
                        ? Double.NaN
                        : meanLoss(network, batches, heldOut, batch -> loss(network, batch, false));
                losses.add(new Loss(epoch, loss, validation));
                if (heldOut.length > 0
                        && (best == null
                                || validation < losses.get(bestEpoch - 1).validation())) {
                    best = network.weights();
                    bestEpoch = epoch;
                }
            }
        }
        return best != null ? best : network.weights();
    }

    private static double meanLoss(Network network, Batches batches, int[] rows, Function<NDList, NDArray> loss) {
        var sum = new DoubleAdder();
        batches.forEach(
                rows,
                network.manager,
                batch -> sum.add((double) loss.apply(batch).getFloat()
                        * (double) batch.head().getShape().head()));
        return sum.sum() / rows.length;
    }

    private static NDArray loss(Network network, NDList batch, boolean training) {
        return network.forward(batch.subNDList(0, batch.size() - 1), training)
                .sub(batch.getLast())
                .abs()
                .mean();
    }

    /** DJL's gradient collector allows one user in the whole process, and its Adam never frees its state. */
    private NDArray learn(Network network, NDList batch) {
        NDArray loss;
        JniUtils.setGradMode(true);
        try {
            loss = loss(network, batch, true);
            JniUtils.backward(
                    (PtNDArray) loss, (PtNDArray) batch.head().getManager().ones(loss.getShape()), false, false);
        } finally {
            JniUtils.setGradMode(false);
        }
        step++;
        double rate = training.learningRate() * (0.01 + 0.99 * (1 + Math.cos(Math.PI * step / (double) steps)) / 2);
        double corrected = rate * Math.sqrt(1 - Math.pow(VARIANCE_DECAY, step)) / (1 - Math.pow(MEAN_DECAY, step));
        for (NDList state : moments) {
            NDArray weight = state.head();
            try (NDArray gradient = weight.getGradient()) {
                weight.getNDArrayInternal()
                        .adamUpdate(
                                new NDList(weight, gradient, state.get(1), state.get(2)),
                                new NDList(weight),
                                (float) rate,
                                (float) corrected,
                                (float) training.weightDecay(),
                                1,
                                -1,
                                MEAN_DECAY,
                                VARIANCE_DECAY,
                                1e-8f,
                                true,
                                false);
            }
        }
        return loss;
    }

    private void shuffle(int[] order) {
        for (int i = order.length - 1; i > 0; i--) {
            int other = random.nextInt(i + 1);
            int swapped = order[i];
            order[i] = order[other];
            order[other] = swapped;
        }
    }
}
