package dev.muskox.forecast.models;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Text;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.forecast.internal.models.LightGbmLibrary;
import dev.muskox.forecast.internal.models.LightGbmTrees;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.forecast.internal.models.Trees;
import io.github.metarank.lightgbm4j.LGBMBooster;
import io.github.metarank.lightgbm4j.LGBMDataset;
import io.github.metarank.lightgbm4j.LGBMException;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Gradient-boosted trees on LightGBM (Ke and others, 2017). It learns what a missing value means where that is common, and else takes the mean. */
public final class Boosted implements Model {
    /** Fewer missing rows than this share teach the trees nothing about them. */
private static final double OFTEN_MISSING = 0.05;

private final int trees;
    private final int leaves;
    private final double learningRate;
    private final long seed;

    public Boosted() {
        this(400, 31, 0.05, 0);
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
    public Predictor fit(Inputs inputs, double[] targets) {
        return Learner.fit(this, inputs, targets, Learner.Scaling.NONE, (columns, distances) -> {
            try {
                return LightGbmTrees.parse(train(columns, distances), Stream.of(columns).mapToDouble(Boosted::standIn).toArray());
            } catch (LGBMException e) {
                throw failure(e);
            }
        });
    }

    private static double standIn(double[] column) {
 DoubleSummaryStatistics present = DoubleStream.of(column).filter(value -> !Double.isNaN(value)).summaryStatistics();
 return (double) present.getCount() > (1 - OFTEN_MISSING) * column.length ? present.getAverage() : Double.NaN;
}

/** The fit in LightGBM's text format. */
    String train(double[][] columns, double[] targets) throws LGBMException {
        // One thread: a backtest runs its fits side by side, which is faster and the same on any number of cores.
        String options = Text.format(
                "objective=l1 num_leaves=%d learning_rate=%s seed=%d max_bin=63 min_data_in_leaf=20 feature_fraction=0.5 extra_trees=true num_threads=1 deterministic=true force_col_wise=true verbosity=-1",
                leaves, learningRate, Long.hashCode(seed));

        LightGbmLibrary.load();
        try (LGBMDataset data = LGBMDataset.createFromMat(
                Learner.rowMajor(columns), targets.length, columns.length, true, options, null)) {
            data.setField("label", Learner.rowMajor(targets));
            try (LGBMBooster booster = LGBMBooster.create(data, options)) {
                for (int tree = 0; tree < trees && !booster.updateOneIter(); tree++) {
                    Cancellation.check();
                }
                return booster.saveModelToString(0, 0, LGBMBooster.FeatureImportanceType.GAIN);
            }
        }
    }

    private static MuskoxException failure(LGBMException cause) {
        return new MuskoxException("LightGBM failed: " + cause.getMessage(), cause);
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
