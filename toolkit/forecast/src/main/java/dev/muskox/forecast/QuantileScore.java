package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.numbers.Statistic;
import dev.muskox.forecast.internal.score.Scored;
import dev.muskox.market.internal.names.CsvText;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How well one model's quantiles held over the scored periods. */
public final class QuantileScore {
    private final String model;
    private final double[] levels;
    private final double[] losses;
    private final double[][] quantiles;
    private final double[] actual;

    /** For the toolkit's backtests. */
    public QuantileScore(Scored.Bands scored) {
        model = scored.model();
        levels = scored.levels();
        quantiles = scored.quantiles();
        actual = scored.actual();
        losses = IntStream.range(0, levels.length)
                .mapToDouble(k -> mean(row ->
                        (actual[row] - quantiles[k][row]) * (levels[k] - (actual[row] < quantiles[k][row] ? 1 : 0))))
                .toArray();
    }

    public String model() {
        return model;
    }

    public List<Double> levels() {
        return DoubleStream.of(levels).boxed().toList();
    }

    /** The pinball loss, averaged over the levels. */
    public double pinball() {
        return Statistic.MEAN.of(losses);
    }

    /** The continuous ranked probability score: twice the pinball loss, integrated by trapezoids from level 0 to 1. */
    public double crps() {
        return IntStream.range(0, levels.length)
                .mapToDouble(
                        k -> losses[k] * ((k + 1 < levels.length ? levels[k + 1] : 1) - (k > 0 ? levels[k - 1] : 0)))
                .sum();
    }

    /** The share of values at or below the quantile, which should be its level. */
    public double shareBelow(double level) {
        double[] quantile = quantiles[index(level)];
        return mean(row -> actual[row] <= quantile[row] ? 1 : 0);
    }

    /** The share of values within a central band, ends included. For 0.8 that is from the level 0.1 to 0.9. */
    public double coverage(double band) {
        double[] lower = quantiles[index((1 - band) / 2)];
        double[] upper = quantiles[index((1 + band) / 2)];
        return mean(row -> actual[row] >= lower[row] && actual[row] <= upper[row] ? 1 : 0);
    }

    /** The central bands that the levels make, narrowest first. */
    public List<Double> bands() {
        return DoubleStream.of(levels)
                .filter(level -> level > 0.5 && find(1 - level).isPresent())
                .mapToObj(level -> Math.rint((2 * level - 1) * 1e9) / 1e9)
                .toList();
    }

    private OptionalInt find(double level) {
        return IntStream.range(0, levels.length)
                .filter(k -> Math.abs(levels[k] - level) < 1e-8)
                .findFirst();
    }

    private int index(double level) {
        return find(level)
                .orElseThrow(() -> new MuskoxException(Text.format(
                        "%s has no quantile at %.4g. Its levels are %s.", model, level, Text.list(levels(), 20))));
    }

    private double mean(IntToDoubleFunction ofRow) {
        return IntStream.range(0, actual.length).mapToDouble(ofRow).average().orElseThrow();
    }

    @Override
    public String toString() {
        List<Double> usual =
                bands().stream().filter(List.of(0.8, 0.95)::contains).toList();
        return Text.format("%s: pinball loss %,.2f, CRPS %,.2f", model, pinball(), crps())
                + (usual.isEmpty() ? bands() : usual)
                        .stream()
                                .limit(3)
                                .map(band -> Text.format(
                                        "; the %s%% band covers %.1f%%",
                                        CsvText.number(Math.rint(band * 1e4) / 100), 100 * coverage(band)))
                                .collect(Collectors.joining());
    }
}
