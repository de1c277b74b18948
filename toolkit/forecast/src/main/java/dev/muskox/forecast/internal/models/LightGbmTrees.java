package dev.muskox.forecast.internal.models;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Grows trees with LightGBM, and reads them from its text format. */
public final class LightGbmTrees {
    private static final int DEFAULT_LEFT = 2;
    private static final int KNOWS_NAN = 8;
    /** Fewer missing rows than this share teach the trees nothing about them. */
    private static final double OFTEN_MISSING = 0.05;

    private final Map<String, String[]> fields = new HashMap<>();
    private final Trees.Builder trees;

    private final double[] standIns;

    private LightGbmTrees(String text, Trees.Builder trees, double[] standIns) {
        this.standIns = standIns;
        this.trees = trees;
        text.lines()
                .filter(line -> line.contains("="))
                .forEach(line -> fields.put(
                        line.substring(0, line.indexOf('=')),
                        line.substring(line.indexOf('=') + 1).split(" ", -1)));
    }

    public static Trees fit(double[][] columns, double[] targets, int trees, String options) {
        return parse(
                train(columns, targets, trees, options),
                Stream.of(columns).mapToDouble(LightGbmTrees::standIn).toArray());
    }

    private static double standIn(double[] column) {
        DoubleSummaryStatistics present =
                DoubleStream.of(column).filter(value -> !Double.isNaN(value)).summaryStatistics();
        return (double) present.getCount() > (1 - OFTEN_MISSING) * column.length ? present.getAverage() : Double.NaN;
    }

    static String train(double[][] columns, double[] targets, int trees, String settings) {
        // One thread: a backtest runs its fits side by side, which is faster and the same on any number of cores.
        String options = settings + " num_threads=1 deterministic=true force_col_wise=true verbosity=-1";
        return LightGbmLibrary.load().train(Learner.rowMajor(columns), Learner.rowMajor(targets), trees, options);
    }

    /** {@code standIns} has, for each feature, the value that a missing one counts as, or NaN to do as LightGBM learnt. */
    static Trees parse(String model, double[] standIns) {
        var trees = new Trees.Builder();
        Stream.of(model.substring(0, model.indexOf("end of trees")).split("\nTree=", -1))
                .skip(1)
                .map(text -> new LightGbmTrees(text, trees, standIns))
                .forEach(tree -> trees.tree(() -> tree.add(tree.number("num_leaves", 0) == 1 ? -1 : 0)));
        return trees.build(0, true);
    }

    /** A negative node is the complement of a leaf's number. */
    private void add(int node) {
        if (node < 0) {
            trees.leaf(
                    number("leaf_value", ~node),
                    node == -1 && number("num_leaves", 0) == 1 ? 1 : (int) number("leaf_count", ~node));
            return;
        }
        int decision = (int) number("decision_type", node);
        double threshold = number("threshold", node);
        int feature = (int) number("split_feature", node);
        // To LightGBM, a feature that was never missing in training is 0 when it is.
        boolean learnt = (decision & KNOWS_NAN) == 0 ? threshold >= 0 : (decision & DEFAULT_LEFT) != 0;
        trees.split(
                feature,
                threshold,
                Double.isNaN(standIns[feature]) ? learnt : standIns[feature] <= threshold,
                (int) number("internal_count", node),
                () -> add((int) number("left_child", node)),
                () -> add((int) number("right_child", node)));
    }

    private double number(String field, int index) {
        return Double.parseDouble(Objects.requireNonNull(fields.get(field))[index].replace("inf", "Infinity"));
    }
}
