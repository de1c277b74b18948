package dev.muskox.forecast.internal.score;

import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the released scores are computed from. */
public final class Scored {
    private Scored() {}

    /** {@code naiveError} is the MAE of the value a week earlier, on days before these. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Points(
            String model,
            double[] actual,
            double[] forecast,
            double[] weekEarlier,
            double naiveError,
            double seconds) {}

    /** Each day's mean absolute error. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Days(String model, double[] errors) {}

    /** {@code quantiles} has an array for each of the rising levels. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Bands(String model, double[] levels, double[][] quantiles, double[] actual) {}

    /** The levels must be in rising order. Empty if no scored row has quantiles. */
    public static Optional<QuantileScore> quantiles(
            String model, double[] actual, Map<Double, double[]> byLevel, int[] scored) {
        int[] rows = IntStream.of(scored)
                .filter(row -> byLevel.values().stream().anyMatch(values -> !Double.isNaN(values[row])))
                .toArray();
        return rows.length == 0
                ? Optional.empty()
                : Optional.of(new QuantileScore(new Bands(
                        model,
                        byLevel.keySet().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray(),
                        byLevel.values().stream()
                                .map(values -> ArrayMath.take(values, rows))
                                .toArray(double[][]::new),
                        ArrayMath.take(actual, rows))));
    }
}
