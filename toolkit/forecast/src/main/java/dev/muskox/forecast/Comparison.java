package dev.muskox.forecast;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.numbers.Statistic;
import dev.muskox.forecast.internal.score.Scored;
import dev.muskox.forecast.internal.score.Significance;
import java.util.Arrays;

/**
 * Whether one model's errors are smaller than another's by more than chance. As in the open price benchmark, both tests
 * are one-sided and take each day's mean absolute error as one observation, since a day's errors hang together.
 * Beyond the first delivery day they allow for the overlap of neighbouring days' forecasts.
 */
public final class Comparison {

    private final String model;
    private final String other;

    /** Each day's error of the other model less this one's. */
    private final double[] gains;

    private final int overlap;

    /** For the toolkit's backtests. */
    public Comparison(Scored.Days first, Scored.Days second, int overlap) {
        Significance.requireDays(first.errors().length, overlap);
        this.overlap = overlap;
        model = first.model();
        other = second.model();
        gains = new double[first.errors().length];
        Arrays.setAll(gains, day -> second.errors()[day] - first.errors()[day]);
    }

    /** By how much the first model's daily MAE is lower, on average. */
    public double gain() {
        return Statistic.MEAN.of(gains);
    }

    /** The p-value of Diebold and Mariano (1995). It is small if the first model is better on average. */
    public double dieboldMariano() {
        return Significance.dieboldMariano(gains, overlap);
    }

    /**
     * The p-value of Giacomini and White (2006), with a constant and the newest known gain as instruments. It is small
     * if the first model is better and the gain can be foreseen, and 1 if the first model is not better on average.
     */
    public double giacominiWhite() {
        return Significance.giacominiWhite(gains, overlap);
    }

    @Override
    public String toString() {
        return Text.format(
                "The daily MAE of %s is %,.2f %s than that of %s, over %d days. That it is better: Diebold-Mariano p = %.3g, Giacomini-White p = %.3g.",
                model,
                Math.abs(gain()),
                gain() >= 0 ? "lower" : "higher",
                other,
                gains.length,
                dieboldMariano(),
                giacominiWhite());
    }
}
