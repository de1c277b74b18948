package dev.muskox.weather;

import dev.muskox.core.MuskoxException;
import dev.muskox.market.internal.names.CsvText;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A turbine's output against the wind speed at its hub, as a share of its highest. Outside its speeds it is 0. */
public final class PowerCurve {
    /** Starts at 3 m/s, reaches its rated power at 12, and shuts down above 25. */
    public static final PowerCurve GENERIC = cubic(3, 12, 25);

    private final DoubleUnaryOperator share;
    private final double first;
    private final double last;

    private PowerCurve(DoubleUnaryOperator share, double first, double last) {
        this.share = share;
        this.first = first;
        this.last = last;
    }

    /** Rises with the cube of the speed. All three are in m/s. */
    public static PowerCurve cubic(double cutIn, double rated, double cutOut) {
        if (!(cutIn >= 0 && cutIn < rated && rated <= cutOut)) {
            throw new MuskoxException("The cut-in, rated and cut-out speeds must rise, like 3, 12, 25.");
        }
        double floor = Math.pow(cutIn, 3);
        double range = Math.pow(rated, 3) - floor;
        return new PowerCurve(speed -> Math.min(1, (speed * speed * speed - floor) / range), cutIn, cutOut);
    }

    /** A data sheet's table, with straight lines between its rows. The power may have any unit. */
    public static PowerCurve of(double[] speeds, double[] power) {
        double[] at = speeds.clone();
        double highest = DoubleStream.of(power).max().orElse(0);
        if (at.length < 2
                || at.length != power.length
                || !(highest > 0 && Double.isFinite(highest))
                || DoubleStream.of(power).anyMatch(value -> value < 0)
                || !IntStream.range(1, at.length).allMatch(i -> at[i] > at[i - 1])) {
            throw new MuskoxException(
                    "A power curve needs rising speeds, at least two, and for each a power of 0 or more.");
        }
        double[] shares = DoubleStream.of(power).map(value -> value / highest).toArray();
        return new PowerCurve(
                speed -> {
                    int found = Arrays.binarySearch(at, speed);
                    int above = -found - 1;
                    return found >= 0
                            ? shares[found]
                            : shares[above - 1]
                                    + (shares[above] - shares[above - 1])
                                            * (speed - at[above - 1])
                                            / (at[above] - at[above - 1]);
                },
                at[0],
                at[at.length - 1]);
    }

    public double share(double metresPerSecond) {
        return Double.isNaN(metresPerSecond)
                ? Double.NaN
                : metresPerSecond < first || metresPerSecond > last ? 0 : share.applyAsDouble(metresPerSecond);
    }

    @Override
    public String toString() {
        return "Power curve from " + CsvText.number(first) + " to " + CsvText.number(last) + " m/s";
    }
}
