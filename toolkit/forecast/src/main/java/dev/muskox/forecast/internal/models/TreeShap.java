package dev.muskox.forecast.internal.models;

import dev.muskox.core.internal.work.Parallel;
import dev.muskox.forecast.internal.explain.Contributions;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Exact Shapley values of a sum of trees (Lundberg and others, Nature Machine Intelligence 2, 2020), as LightGBM's own
 * {@code pred_contrib} defines them: without a feature, a row takes both sides of its splits, in the shares of the training rows.
 */
final class TreeShap {
    private final Trees trees;
    private final double[][] columns;
    private final int row;
    private final double[] parts;

    // For each feature on the way to a node: the share of rows that come this way, and whether this row does.
    private final double[] shares;
    private final boolean[] follows;
    private final int[] splits;
    private final int[] path;

    private TreeShap(Trees trees, double[][] columns, int row) {
        this.trees = trees;
        this.columns = columns;
        this.row = row;
        parts = new double[columns.length + 1];
        shares = new double[columns.length];
        follows = new boolean[columns.length];
        splits = new int[columns.length];
        path = new int[columns.length];
        Arrays.fill(shares, 1);
        Arrays.fill(follows, true);
        parts[columns.length] = trees.base();
        for (int root : trees.roots()) {
            visit(root, 0);
        }
    }

    static Contributions of(Trees trees, List<String> names, double[][] columns) {
        List<double[]> rows = Parallel.map(columns[0].length, row -> new TreeShap(trees, columns, row).parts);
        IntFunction<double[]> column =
                c -> rows.stream().mapToDouble(parts -> parts[c]).toArray();
        Map<String, double[]> byFeature = new LinkedHashMap<>();
        IntStream.range(0, names.size()).forEach(c -> byFeature.put(names.get(c), column.apply(c)));
        return new Contributions(column.apply(names.size()), byFeature, Contributions.Method.EXACT);
    }

    private void visit(int node, int depth) {
        int feature = trees.features()[node];
        if (feature < 0) {
            credit(trees.values()[node], depth);
            return;
        }
        boolean isNew = splits[feature]++ == 0;
        if (isNew) {
            path[depth] = feature;
        }
        double share = shares[feature];
        boolean followed = follows[feature];
        int taken = trees.next(node, columns[feature][row]);
        int[] children = {node + 1, trees.otherwise()[node]};
        for (int child : children) {
            shares[feature] = share
                    * trees.counts()[child]
                    / ((double) trees.counts()[children[0]] + trees.counts()[children[1]]);
            follows[feature] = followed && child == taken;
            visit(child, isNew ? depth + 1 : depth);
        }
        shares[feature] = share;
        follows[feature] = followed;
        splits[feature]--;
    }

    /** A leaf's weight is a product over its path. As a polynomial, its k-th coefficient sums the sets of k known features. */
    private void credit(double output, int depth) {
        double[] product = new double[depth + 1];
        product[0] = 1;
        for (int i = 0; i < depth; i++) {
            for (int k = i + 1; k >= 0; k--) {
                product[k] = product[k] * shares[path[i]] + (k > 0 && follows[path[i]] ? product[k - 1] : 0);
            }
        }
        parts[columns.length] += output * product[0];
        for (int i = 0; i < depth; i++) {
            double share = shares[path[i]];
            double sum = 0;
            double without = 0;
            // The chance that just a given k of the others come first: k! (depth - 1 - k)! / depth!
            double chance = 1.0 / depth;
            for (int k = depth - 1; k >= 0; k--) {
                // Dividing the feature's own factor out gives the others' product. If the row strays, the share cancels
                // below.
                without = follows[path[i]] ? product[k + 1] - share * without : product[k];
                sum += chance * without;
                chance *= k > 0 ? (double) (depth - k) / k : 0;
            }
            parts[path[i]] += output * sum * (follows[path[i]] ? 1 - share : -1);
        }
    }
}
