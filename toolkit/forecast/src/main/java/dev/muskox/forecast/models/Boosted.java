package dev.muskox.forecast.models;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.models.HourlyModel;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.forecast.internal.models.LightGbmLibrary;
import dev.muskox.forecast.internal.models.LightGbmTrees;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.forecast.internal.models.Trees;
import dev.muskox.forecast.internal.plan.NativeModel;
import java.util.Optional;

/** Gradient-boosted trees on LightGBM (Ke and others, 2017). It learns what a missing value means where that is common, and else takes the mean. */
public final class Boosted extends NativeModel implements Model, HourlyModel {

    /** With many features, trees that each see only some are faster, and less prone to learn a past crisis by heart. */
    private static final double FEATURES_IN_A_TREE = 16;

    /** Fewer rows are cheap to fit, and gain more from trees that see more. */
    private static final double MANY_ROWS = 15_000;

    private final int trees;
    private final int leaves;
    private final double learningRate;
    private final long seed;

    public Boosted() {
        this(250, 31, 0.05, 0);
    }

    private Boosted(int trees, int leaves, double learningRate, long seed) {
        this.trees = Settings.atLeast(1, trees, "number of trees");
        this.leaves = Settings.atLeast(2, leaves, "number of leaves");
        this.learningRate = Settings.rate(learningRate);
        this.seed = seed;
    }

    public Boosted trees(int count) {
        return new Boosted(count, leaves, learningRate, seed);
    }

    /** The most leaves in one tree. */
    public Boosted leaves(int count) {
        return new Boosted(trees, count, learningRate, seed);
    }

    public Boosted learningRate(double rate) {
        return new Boosted(trees, leaves, rate, seed);
    }

    public Boosted seed(long value) {
        return new Boosted(trees, leaves, learningRate, value);
    }

    @Override
    public String name() {
        return "boosted";
    }

    @Override
    protected void loadLibrary() {
        LightGbmLibrary.load();
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        String options = Text.format(
                "objective=l1 num_leaves=%d learning_rate=%s seed=%d max_bin=63 min_data_in_leaf=20 feature_fraction=%s extra_trees=true",
                leaves,
                learningRate,
                Long.hashCode(seed),
                Math.clamp(
                        FEATURES_IN_A_TREE
                                * Math.max(1, MANY_ROWS / targets.length)
                                / inputs.names().size(),
                        0.2,
                        0.5));
        return Learner.fit(
                this,
                inputs,
                targets,
                Learner.Scaling.NONE,
                (columns, distances) -> LightGbmTrees.fit(columns, distances, trees, options));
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
        return "boosted with " + Text.count(trees, "tree") + " of " + leaves + " leaves, learning rate " + learningRate
                + ", seed " + seed;
    }
}
