package dev.muskox.forecast.internal.periods;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The horizons that share one fit. The nearest day has its own, and each later range is twice as long, so a week costs three
 * fits. Each training row is seen from one horizon of the range, and says which.
 */
public record Horizons(int first, int last) implements Serializable {
    public static final Horizons FIRST_DAY = new Horizons(1, 1);

    /** {@code firstOpen} is the first horizon whose target is not yet published. */
    public static List<Horizons> upTo(int horizon, int firstOpen) {
        List<Horizons> ranges = new ArrayList<>();
        for (int first = 1; first <= horizon; first = ranges.getLast().last() + 1) {
            ranges.add(new Horizons(first, Math.min(horizon, first + Math.max(0, first - firstOpen))));
        }
        return ranges;
    }

    public int size() {
        return last - first + 1;
    }

    public IntStream stream() {
        return IntStream.rangeClosed(first, last);
    }

    /** Spreads any numbers evenly over the range, in no step with the week or the day. */
    public int pick(long number) {
        return first + (int) (size() * (Math.abs(number) * 0.6180339887498949 % 1));
    }
}
