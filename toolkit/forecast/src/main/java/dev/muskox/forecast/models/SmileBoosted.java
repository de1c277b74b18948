package dev.muskox.forecast.models;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.models.HourlyModel;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.forecast.internal.models.SmileBridge;
import dev.muskox.forecast.internal.models.Trees;
import java.util.Optional;
import smile.math.MathEx;
import smile.model.cart.Loss;
import smile.regression.GradientTreeBoost;
import smile.util.IterativeAlgorithmController;

/** Smile's gradient boosting with absolute loss. It needs no native library, and is much slower than {@link Boosted}. */
public final class SmileBoosted implements Model, HourlyModel {
    private static final int MOST_DEPTH = 8;
    private static final int MOST_LEAVES = 16;
    private static final int LEAF_ROWS = 20;
    private static final double ROW_SHARE = 0.3;

    private final int trees;
    private final double learningRate;
    private final long seed;

    public SmileBoosted() {
        this(150, 0.1, 0);
    }

    private SmileBoosted(int trees, double learningRate, long seed) {
        this.trees = Settings.atLeast(1, trees, "number of trees");
        this.learningRate = Settings.rate(learningRate);
        this.seed = seed;
    }

    public SmileBoosted trees(int count) {
        return new SmileBoosted(count, learningRate, seed);
    }

    public SmileBoosted learningRate(double rate) {
        return new SmileBoosted(trees, rate, seed);
    }

    public SmileBoosted seed(long value) {
        return new SmileBoosted(trees, learningRate, value);
    }

    @Override
    public String name() {
        return "smile-boosted";
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return SmileBridge.fit(this, inputs, targets, (formula, data) -> {
            // Smile keeps a generator for each thread, and samples rows on the calling one.
            MathEx.setSeed(seed);
            return GradientTreeBoost.fit(
                    formula,
                    data,
                    new GradientTreeBoost.Options(
                            Loss.lad(),
                            trees,
                            MOST_DEPTH,
                            MOST_LEAVES,
                            LEAF_ROWS,
                            learningRate,
                            ROW_SHARE,
                            null,
                            untilInterrupted()));
        });
    }

    /** Smile reports here after each tree. */
    private static <T> IterativeAlgorithmController<T> untilInterrupted() {
        return new IterativeAlgorithmController<>() {
            @Override
            public void submit(T status) {
                Cancellation.check();
            }
        };
    }

    @Override
    public Predictor restore(byte[] state) {
        return Learner.restore(state, Trees.class);
    }

    @Override
    public Optional<String> fingerprint() {
        return Optional.of(toString());
    }

    @Override
    public String toString() {
        return "smile-boosted with " + Text.count(trees, "tree") + ", learning rate " + learningRate + ", seed " + seed;
    }
}
