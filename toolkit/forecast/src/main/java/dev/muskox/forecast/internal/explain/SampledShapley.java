package dev.muskox.forecast.internal.explain;

import dev.muskox.core.internal.work.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Shapley values by sampling (Strumbelj and Kononenko, 2014): the inputs go from typical values to their real ones in a random
 * order, and each is credited with the change that it brings. Every order adds up to the forecast, so their mean does too. Each
 * order is also taken backwards, which is exact for interactions of two inputs.
 */
public final class SampledShapley {
    static final int ORDERS = 16;

    /** A model's forecasts when only some inputs have their real values. */
    public interface Game {
        /** One array of forecasts for each set of inputs. */
        double[][] play(List<BitSet> real);
    }

    private SampledShapley() {}

    /** In an {@code additive} model the order does not matter, so one is exact. */
    public static Contributions of(List<String> names, boolean additive, Game game) {
        int orders = additive ? 1 : ORDERS;
        var random = new SplittableRandom(0);
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, names.size()).boxed().toList());
        Map<String, double[]> means = new LinkedHashMap<>();
        double[] baseline = new double[0];
        for (int draw = 0; draw < orders; draw++) {
            Cancellation.check();
            if (draw % 2 == 1) {
                Collections.reverse(order);
            } else if (draw > 0) {
                Collections.shuffle(order, random);
            }
            List<BitSet> growing = new ArrayList<>(List.of(new BitSet()));
            for (int input : order) {
                growing.add((BitSet) growing.getLast().clone());
                growing.getLast().set(input);
            }
            double[][] forecasts = game.play(growing);
            baseline = forecasts[0];
            for (int i = 0; i < order.size(); i++) {
                double[] mean = means.computeIfAbsent(names.get(order.get(i)), _ -> new double[forecasts[0].length]);
                for (int row = 0; row < mean.length; row++) {
                    mean[row] += (forecasts[i + 1][row] - forecasts[i][row]) / orders;
                }
            }
        }
        return new Contributions(baseline, means, additive ? Contributions.Method.EXACT : Contributions.Method.SAMPLED);
    }

    /** The columns once for each set, end to end, so that a model can take them in one call. {@code owners} has each column's input. */
    public static double[][] stacked(double[][] columns, double[] typical, int[] owners, List<BitSet> real) {
        int rows = columns[0].length;
        double[][] all = new double[columns.length][rows * real.size()];
        for (int c = 0; c < columns.length; c++) {
            Arrays.fill(all[c], typical[c]);
            for (int set = 0; set < real.size(); set++) {
                if (real.get(set).get(owners[c])) {
                    System.arraycopy(columns[c], 0, all[c], set * rows, rows);
                }
            }
        }
        return all;
    }
}
