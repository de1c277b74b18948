package dev.muskox.forecast;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A forecaster's way through the days. Arrays have a value for each slot, and NaN where there is none.
 *
 * @param shuffled the forecasts under each of the run's shuffles, of which the first changes nothing
 * @param members an ensemble's members' forecasts
 * @param weights an ensemble's weights, by member
 * @param quantiles by level
 * @param part the fit that served the last day, if the run keeps it
 * @param rule the last day's rule for quantiles
 */
record Track(
        List<double[]> shuffled,
        List<double[]> members,
        Map<String, double[]> weights,
        Map<Double, double[]> quantiles,
        Optional<Part> part,
        Optional<QuantileRule> rule) {
    double[] point() {
        return shuffled.getFirst();
    }

    Track withQuantiles(Map<Double, double[]> byLevel, Optional<QuantileRule> lastRule) {
        return new Track(shuffled, members, weights, byLevel, part, lastRule);
    }
}
