package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.plan.ModelTree;
import dev.muskox.forecast.internal.results.DayForecast;
import java.util.stream.DoubleStream;

/**
 * Quantiles around any forecaster, from its own errors on earlier days. They never cross. By default they are adaptive
 * conformal (Gibbs and Candès, 2021): a level that is exceeded too often, or too seldom, is moved each day until it holds.
 *
 * {@snippet :
 * Forecast tomorrow = forecast(data, "2024-06-01", boosted().quantiles(0.1, 0.9));
 * }
 */
public final class Quantiles extends Wrapper<ModelTree> implements Forecaster {
    private static final double[] USUAL = {0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975};
    private static final int MOST_LEVELS = 199;
    private static final double LEAST_LEVEL = 0.001;

    private final Forecaster point;
    private final double[] levels;
    private final boolean regression;

    private Quantiles(Forecaster point, double[] levels, boolean regression) {
        this.point = point;
        this.levels = levels;
        this.regression = regression;
    }

    static Quantiles of(Forecaster point, double[] levels) {
        if (ModelTree.of(point).hasQuantiles()) {
            throw new MuskoxException(point.name() + " has quantiles already.");
        }
        double[] sorted =
                DoubleStream.of(levels.length == 0 ? USUAL : levels).sorted().toArray();
        if (sorted.length > MOST_LEVELS
                || !DoubleStream.of(sorted).allMatch(level -> level >= LEAST_LEVEL && level <= 1 - LEAST_LEVEL)
                || DoubleStream.of(sorted)
                                .mapToObj(DayForecast::quantileColumn)
                                .distinct()
                                .count()
                        < sorted.length) {
            throw new MuskoxException(
                    "Give up to " + MOST_LEVELS + " different levels from 0.001 to 0.999, such as 0.1 and 0.9; got "
                            + Text.list(DoubleStream.of(levels).boxed().toList(), 10) + ".");
        }
        return new Quantiles(point, sorted, false);
    }

    /**
     * Quantile regression averaging (Nowotarski and Weron, 2015): each level is regressed on the point forecast, or on an
     * ensemble's members, before it is calibrated. The bands then also widen where the forecast is unusual.
     */
    public Quantiles byRegression() {
        return new Quantiles(point, levels, true);
    }

    @Override
    public String name() {
        return point.name();
    }

    @Override
    public Quantiles named(String name) {
        return new Quantiles(point.named(name), levels, regression);
    }

    @Override
    public String toString() {
        return point + ", with " + Text.count(levels.length, "quantile") + " by "
                + (regression ? "regression averaging" : "conformal calibration");
    }

    @Override
    protected ModelTree unwrap() {
        return new ModelTree.Bands(ModelTree.of(point), levels, regression);
    }
}
