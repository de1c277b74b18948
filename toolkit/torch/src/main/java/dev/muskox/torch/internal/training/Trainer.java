package dev.muskox.torch.internal.training;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.internal.models.Learner;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Trains one block. All randomness comes from the seed, and none from PyTorch's global generator. */
public final class Trainer {
    /** One day in this many is held out. It shares no factor with 7, so all weekdays are. */
    private static final int HELD_OUT = 8;

    private static final float MEAN_DECAY = 0.9f;
    private static final float VARIANCE_DECAY = 0.999f;

    private final Training training;
    private final int batchSize;
    private final SplittableRandom random;
    private final HookedFit hooks;

    /** For each weight: itself, and Adam's running mean and variance of its gradient. */
    private final List<NDList> moments = new ArrayList<>();

    private int step;
    private long steps;

    public Trainer(Training training, int batchSize, LocalDate lastDay) {
        hooks = new HookedFit(training.extras().hooks(), lastDay);
        this.training = training;
        this.batchSize = batchSize;
        random = new SplittableRandom(training.seed());
    }

    /** {@code targets} has one array for each output. */
    public Parameters train(Block block, List<Feed> inputs, double[][] targets, IntToLongFunction dayOfRow) {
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
                Parameters parameters = marked(new Parameters(
                        training.layers(), training.extras().body() != null, targets.length, weights, losses));
                hooks.afterFit();
                return parameters;
            }
        });
    }

    /** Records a stop that cut the fit short. Fits side by side are spoken for by their backtest's notes. */
    private Parameters marked(Parameters parameters) {
        if (!hooks.isStopped() || step == steps) {
            return parameters;
        }
        if (step == 0) {
            throw new MuskoxException("A hook stopped the fit before its first step, so nothing was learnt.");
        }
        var stop = new Parameters.Stop(parameters.losses.size(), training.epochs());
        if (!Parallel.isNested()) {
            Warnings.warn("The fit was " + stop + ".");
        }
        return parameters.stopped(stop);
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
                    epoch <= training.epochs()
                            && !hooks.isStopped()
                            && (best == null || epoch - bestEpoch <= training.patience());
                    epoch++) {
                shuffle(learnt);
                OptionalDouble mean = epoch(epoch, network, batches, learnt, progress);
                if (mean.isEmpty()) {
                    break;
                }
                double loss = mean.getAsDouble();
                if (!Double.isFinite(loss)) {
                    throw new MuskoxException("Training broke down in epoch " + epoch + ", with a loss of " + loss
                            + ". Lower the learning rate.");
                }
                double validation = heldOut.length == 0 ? Double.NaN : validation(network, batches, heldOut);
                losses.add(new Loss(epoch, loss, validation));
                if (heldOut.length > 0
                        && (best == null
                                || validation < losses.get(bestEpoch - 1).validation())) {
                    best = network.weights();
                    bestEpoch = epoch;
                }
                hooks.afterEpoch(losses);
            }
        }
        return best != null ? best : network.weights();
    }

    /** The mean loss of the batches that were looked at, or empty if a hook stopped the fit before the first. */
    private OptionalDouble epoch(int epoch, Network network, Batches batches, int[] rows, Progress progress) {
        var mean = new MeanLoss();
        batches.forEach(rows, network.manager, hooks::isStopped, batch -> {
            progress.advance(1);
            double rate =
                    training.learningRate() * (0.01 + 0.99 * (1 + Math.cos(Math.PI * (step + 1) / (double) steps)) / 2);
            hooks.beforeStep(epoch, step, rate);
            if (hooks.isStopped()) {
                return;
            }
            double loss = backward(network, batch);
            mean.add(loss, batch);
            hooks.afterBackward(loss, mean.rows == rows.length, network::gradients);
            if (!hooks.isStopped()) {
                update(rate);
                hooks.afterStep(loss);
            }
        });
        return mean.rows == 0 ? OptionalDouble.empty() : OptionalDouble.of(mean.value());
    }

    private static double validation(Network network, Batches batches, int[] rows) {
        var mean = new MeanLoss();
        batches.forEach(
                rows,
                network.manager,
                batch -> mean.add(loss(network, batch, false).getFloat(), batch));
        return mean.value();
    }

    /** Batches count by their rows. NaN without any. */
    private static final class MeanLoss {
        private double sum;
        private long rows;

        void add(double loss, NDList batch) {
            long count = batch.head().getShape().head();
            sum += loss * (double) count;
            rows += count;
        }

        double value() {
            return sum / (double) rows;
        }
    }

    private static NDArray loss(Network network, NDList batch, boolean training) {
        return network.forward(batch.subNDList(0, batch.size() - 1), training)
                .sub(batch.getLast())
                .abs()
                .mean();
    }

    /** DJL's gradient collector allows one user in the whole process. */
    private static double backward(Network network, NDList batch) {
        JniUtils.setGradMode(true);
        try {
            NDArray loss = loss(network, batch, true);
            JniUtils.backward(
                    (PtNDArray) loss, (PtNDArray) batch.head().getManager().ones(loss.getShape()), false, false);
            return loss.getFloat();
        } finally {
            JniUtils.setGradMode(false);
        }
    }

    /** DJL's own Adam never frees its state. This also clears the gradients. */
    private void update(double rate) {
        step++;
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
