package dev.muskox.weather.internal.latents;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.weather.LatentDataset;
import java.util.Arrays;
import java.util.SplittableRandom;

/** How each cell of a dataset's states correlates with its target. */
public final class CellCorrelation {
    /** Enough to tell 0.15 from chance, and a few seconds of reading. */
    static final int MOST_STATES = 600;

    private static final int LEAST_STATES = 10;

    private final double[] counts;
    private final double[] means;
    private final double[] targetMeans;
    private final double[] squares;
    private final double[] targetSquares;
    private final double[] products;

    private CellCorrelation(int length) {
        counts = new double[length];
        means = new double[length];
        targetMeans = new double[length];
        squares = new double[length];
        targetSquares = new double[length];
        products = new double[length];
    }

    /** For each cell, from the north-west, the correlation that is furthest from 0 among the channels and levels. */
    public static double[] strongest(LatentDataset dataset) {
        if (dataset.size() < LEAST_STATES) {
            throw new MuskoxException(
                    "A correlation needs " + LEAST_STATES + " states with a value of the series. " + dataset.summary());
        }
        int[] shape = dataset.stateShape();
        double[] strongest = new double[shape[2] * shape[3]];
        float[] state = new float[shape[0] * shape[1] * strongest.length];
        var sums = new CellCorrelation(state.length);
        // Drawn by chance, since even steps could always meet the same hour of the day.
        int[] samples = new SplittableRandom(0)
                .ints(0, dataset.size())
                .distinct()
                .limit(Math.min(MOST_STATES, dataset.size()))
                .sorted()
                .toArray();
        try (var progress = new Progress("Correlating", samples.length)) {
            for (int sample : samples) {
                Cancellation.check();
                dataset.readStates(new int[] {sample}, state);
                sums.add(state, dataset.targetsOf(sample)[0]);
                progress.advance(1);
            }
        }
        Arrays.fill(strongest, Double.NaN);
        for (int i = 0; i < state.length; i++) {
            double correlation = sums.products[i] / Math.sqrt(sums.squares[i] * sums.targetSquares[i]);
            double held = strongest[i % strongest.length];
            if (sums.counts[i] >= LEAST_STATES && (Double.isNaN(held) || Math.abs(correlation) > Math.abs(held))) {
                strongest[i % strongest.length] = correlation;
            }
        }
        return strongest;
    }

    /** Welford's updates, for each value on its own because any may be missing. */
    private void add(float[] state, double target) {
        for (int i = 0; i < state.length; i++) {
            if (Float.isFinite(state[i])) {
                double share = 1 / ++counts[i];
                double step = state[i] - means[i];
                double targetStep = target - targetMeans[i];
                means[i] += share * step;
                targetMeans[i] += share * targetStep;
                squares[i] += (1 - share) * step * step;
                targetSquares[i] += (1 - share) * targetStep * targetStep;
                products[i] += (1 - share) * step * targetStep;
            }
        }
    }
}
