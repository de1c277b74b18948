package dev.muskox.forecast.internal.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A sum of regression trees, whichever library grew them, so that a saved one needs no native code to be read.
 *
 * <p>Nodes are numbered across all trees, each before its children. A leaf has the feature -1 and its output as the value.
 * Any other node sends a row to the next node if its feature is at most the value, and else to {@code otherwise}.
 *
 * @param counts the training rows in each node; empty in a model of format 1
 * @param single whether inputs are rounded to float32 first, as they were for training
 */
@SuppressWarnings("ArrayRecordComponent")
public record Trees(
        double base,
        int[] roots,
        int[] features,
        double[] values,
        int[] otherwise,
        boolean[] missingIsLow,
        int[] counts,
        boolean single)
        implements Learner.Fitted {
    public Trees {
        for (int node = 0; node < features.length; node++) {
            if (features[node] >= 0 && (otherwise[node] <= node || otherwise[node] >= features.length)) {
                throw new IllegalArgumentException("Node " + node + " leads nowhere");
            }
        }
    }

    /** Takes nodes in depth-first order, the low side first. */
    static final class Builder {
        private final IntStream.Builder roots = IntStream.builder();
        private final IntStream.Builder features = IntStream.builder();
        private final IntStream.Builder counts = IntStream.builder();
        private final DoubleStream.Builder values = DoubleStream.builder();
        private final List<Integer> otherwise = new ArrayList<>();
        private final BitSet missingIsLow = new BitSet();

        void tree(Runnable addNodes) {
            roots.add(otherwise.size());
            addNodes.run();
        }

        void leaf(double output, int rows) {
            node(-1, output, rows);
        }

        void split(int feature, double threshold, boolean missingGoesLow, int rows, Runnable addLow, Runnable addHigh) {
            int node = node(feature, threshold, rows);
            missingIsLow.set(node, missingGoesLow);
            addLow.run();
            otherwise.set(node, otherwise.size());
            addHigh.run();
        }

        private int node(int feature, double value, int rows) {
            counts.add(rows);
            features.add(feature);
            values.add(value);
            otherwise.add(0);
            return otherwise.size() - 1;
        }

        Trees build(double base, boolean single) {
            boolean[] flags = new boolean[otherwise.size()];
            missingIsLow.stream().forEach(node -> flags[node] = true);
            return new Trees(
                    base,
                    roots.build().toArray(),
                    features.build().toArray(),
                    values.build().toArray(),
                    otherwise.stream().mapToInt(Integer::intValue).toArray(),
                    flags,
                    counts.build().toArray(),
                    single);
        }
    }

    int next(int node, double input) {
        double value = single ? (double) (float) input : input;
        return value <= values[node] || (missingIsLow[node] && Double.isNaN(value)) ? node + 1 : otherwise[node];
    }

    @Override
    public double[] predict(double[][] columns) {
        double[] sums = new double[columns[0].length];
        Arrays.fill(sums, base);
        for (int root : roots) {
            for (int row = 0; row < sums.length; row++) {
                int node = root;
                while (features[node] >= 0) {
                    node = next(node, columns[features[node]][row]);
                }
                sums[row] += values[node];
            }
        }
        return sums;
    }
}
