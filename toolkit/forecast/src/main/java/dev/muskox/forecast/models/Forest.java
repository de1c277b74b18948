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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import smile.regression.RandomForest;

/** Smile's random forest (Breiman, 2001): the mean of deep trees, each grown on a random share of rows and features. */
public final class Forest implements Model, HourlyModel {
    private static final int MOST_DEPTH = 16;
    private static final int MOST_LEAVES = 400;
    private static final int LEAF_ROWS = 5;
    private static final int TREES_AT_ONCE = 10;
    private static final double ROW_SHARE = 0.3;

    private final int trees;
    private final long seed;

    public Forest() {
        this(100, 0);
    }

    private Forest(int trees, long seed) {
        this.trees = Settings.atLeast(1, trees, "number of trees");
        this.seed = seed;
    }

    public Forest trees(int count) {
        return new Forest(count, seed);
    }

    public Forest seed(long value) {
        return new Forest(trees, value);
    }

    @Override
    public String name() {
        return "forest";
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        long[] seeds = new SplittableRandom(seed).longs(trees).toArray();
        return SmileBridge.fit(this, inputs, targets, (formula, data) -> {
            // Smile cannot be interrupted, so it grows a few trees at a time.
            List<RandomForest> parts = new ArrayList<>();
            for (int first = 0; first < trees; first += TREES_AT_ONCE) {
                Cancellation.check();
                long[] some = Arrays.copyOfRange(seeds, first, Math.min(trees, first + TREES_AT_ONCE));
                parts.add(RandomForest.fit(
                        formula,
                        data,
                        new RandomForest.Options(
                                some.length, 0, MOST_DEPTH, MOST_LEAVES, LEAF_ROWS, ROW_SHARE, some, null)));
            }
            return parts.stream().reduce(RandomForest::merge).orElseThrow();
        });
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
        return "forest of " + Text.count(trees, "tree") + ", seed " + seed;
    }
}
