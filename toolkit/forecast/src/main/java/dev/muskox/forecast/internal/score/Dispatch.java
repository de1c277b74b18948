package dev.muskox.forecast.internal.score;

import dev.muskox.forecast.Battery;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A battery's best schedule, by dynamic programming. A linear program would burn energy at negative prices by charging
 * and discharging at once.
 *
 * <p>The result is exact: between two moments at which the battery is empty or full, some best schedule has at most one
 * period that is neither idle nor at full power. So each state of charge is whole steps away from empty or full.
 */
public final class Dispatch {
    public static final int MOST_PERIODS = 300;

    private final double oneWay;
    private final double stepUp;
    private final double stepDown;
    private final double tolerance;

    /** The states of charge, rising from empty. */
    private final double[] states;

    public Dispatch(Battery battery, int periods, double hours) {
        double capacity = battery.capacityMwh();
        oneWay = Math.sqrt(battery.efficiency());
        stepUp = battery.powerMw() * hours * oneWay;
        stepDown = battery.powerMw() * hours / oneWay;
        tolerance = 1e-10 * Math.min(capacity, stepUp);
        DoubleStream.Builder reachable = DoubleStream.builder();
        for (int ups = 0; ups <= periods; ups++) {
            for (int downs = 0; ups + downs <= periods; downs++) {
                double distance = Math.abs(ups * stepUp - downs * stepDown);
                if (distance <= capacity) {
                    reachable.add(distance).add(capacity - distance);
                }
            }
        }
        states = reachable.build().sorted().distinct().toArray();
    }

    /** The MWh sold in each period. */
    public double[] best(double[] prices) {
        int[][] next = new int[prices.length][states.length];
        double[] later = new double[states.length];
        Arrays.fill(later, 1, later.length, Double.NEGATIVE_INFINITY);
        for (int period = prices.length - 1; period >= 0; period--) {
            double[] values = later.clone();
            Arrays.setAll(next[period], state -> state);
            improve(values, next[period], later, prices[period] / oneWay, 0, stepUp);
            improve(values, next[period], later, prices[period] * oneWay, stepDown, 0);
            later = values;
        }
        double[] sold = new double[prices.length];
        for (int period = 0, state = 0; period < sold.length; state = next[period++][state]) {
            double released = states[state] - states[next[period][state]];
            sold[period] = released > 0 ? released * oneWay : released / oneWay;
        }
        return sold;
    }

    /** Tries each state's best move within reach, at this price for stored energy. A falling queue holds the candidates. */
    private void improve(double[] values, int[] next, double[] later, double price, double down, double up) {
        int[] queue = new int[states.length];
        int head = 0;
        int tail = 0;
        int candidate = 0;
        for (int state = 0; state < states.length; state++) {
            for (;
                    candidate < states.length && states[candidate] <= states[state] + (up > 0 ? up + tolerance : 0);
                    candidate++) {
                while (tail > head
                        && later[queue[tail - 1]] - price * states[queue[tail - 1]]
                                < later[candidate] - price * states[candidate]) {
                    tail--;
                }
                queue[tail++] = candidate;
            }
            while (states[queue[head]] < states[state] - (down > 0 ? down + tolerance : 0)) {
                head++;
            }
            double value = later[queue[head]] + price * (states[state] - states[queue[head]]);
            // Rounding must not make a pointless trade look worthwhile.
            if (value > values[state] + tolerance * Math.abs(price)) {
                values[state] = value;
                next[state] = queue[head];
            }
        }
    }
}
