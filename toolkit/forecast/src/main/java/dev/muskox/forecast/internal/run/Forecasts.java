package dev.muskox.forecast.internal.run;

import dev.muskox.forecast.internal.combine.QuantileRule;
import dev.muskox.forecast.internal.inputs.Rows;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A forecaster's forecasts at one horizon. Arrays have a value for each period, and NaN where there is none.
 *
 * @param shuffled the forecasts under each of the run's shuffles, of which the first changes nothing
 * @param members an ensemble's members' forecasts
 * @param weights an ensemble's weights, by member
 * @param quantiles by level
 * @param fitted the fit that served the last day, if the run keeps it
 * @param inputs the rows from which each of that fit's models forecast the day
 * @param rule the last day's rule for quantiles
 */
public record Forecasts(
        List<double[]> shuffled,
        List<double[]> members,
        Map<String, double[]> weights,
        Map<Double, double[]> quantiles,
        Optional<Fitted> fitted,
        List<Rows> inputs,
        Optional<QuantileRule> rule) {
    public double[] point() {
        return shuffled.getFirst();
    }

    Forecasts withQuantiles(Map<Double, double[]> byLevel, Optional<QuantileRule> lastRule) {
        return new Forecasts(shuffled, members, weights, byLevel, fitted, inputs, lastRule);
    }

    /** Takes the other's values in these periods. */
    void overwrite(Forecasts other, int[] rows) {
        Function<Forecasts, List<double[]>> arrays =
                each -> Stream.of(each.shuffled, each.weights.values(), each.quantiles.values())
                        .flatMap(Collection::stream)
                        .toList();
        Iterator<double[]> theirs = arrays.apply(other).iterator();
        for (double[] mine : arrays.apply(this)) {
            double[] values = theirs.next();
            IntStream.of(rows).forEach(row -> mine[row] = values[row]);
        }
    }
}
