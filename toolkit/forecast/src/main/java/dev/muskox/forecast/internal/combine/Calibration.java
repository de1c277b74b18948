package dev.muskox.forecast.internal.combine;

import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.numbers.Linear;
import dev.muskox.forecast.internal.periods.Periods;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import smile.math.MathEx;

/** Walks through the days, and makes each day's {@link QuantileRule} from the errors known at its issue time. */
public final class Calibration {
    public static final int WARM_UP_DAYS = 56;

    /** The first week of errors sets their scale, and the next two weeks give the first quantiles. */
    public static final int LEAST_DAYS = 21;

    private static final int SCALE_DAYS = 7;
    private static final int WINDOW_DAYS = 182;
    private static final int REGRESSION_EVERY_DAYS = 7;
    private static final double RIDGE = 10;

    /** The step size of adaptive conformal inference. It shrinks at long horizons, where delayed feedback would overshoot. */
    private static final double ADAPTATION = 0.03;

    /** The days after which an error's weight falls to 1/e: in the overall scale, and in its shape over the day. */
    private static final double SCALE_MEMORY = 14;

    private static final double SHAPE_MEMORY = 56;

    /** For each level, a quantile for each row. */
    public final double[][] quantiles;

    private final double[] levels;
    private final boolean byRegression;
    private final Target target;
    private final Periods periods;
    private final double[] point;
    private final List<double[]> members;

    /** The scale that each row was forecast with. */
    private final double[] scales;

    private final double[] adaptedLevels;
    private final double[] errorByPeriod;
    private final double[] countByPeriod;
    private double recentError;
    private double recentCount;
    private int errorsSeen;
    private int nextRow;
    private int daysSinceRegression;
    private double[][] regression = {};
    private @Nullable QuantileRule lastRule;

    public Calibration(double[] levels, boolean byRegression, Target target, double[] point, List<double[]> members) {
        this.levels = levels;
        this.byRegression = byRegression;
        this.target = target;
        this.point = point;
        this.members = members;
        periods = target.periods;
        quantiles = Stream.generate(periods::missing).limit(levels.length).toArray(double[][]::new);
        scales = periods.missing();
        adaptedLevels = levels.clone();
        errorByPeriod = new double[periods.perDay];
        countByPeriod = new double[periods.perDay];
    }

    /** Fills {@link #quantiles}, and gives the last day's rule if there were errors enough for one. */
    public Optional<QuantileRule> run(String model, LocalDate firstDay, LocalDate lastDay) {
        nextRow = periods.firstRow(firstDay);
        List<LocalDate> days = firstDay.datesUntil(lastDay.plusDays(1)).toList();
        try (var progress = new Progress("Calibrating " + model, days.size())) {
            for (LocalDate day : days) {
                Cancellation.check();
                learnUpTo(target.firstUnknown(day), target.issuedAt(day));
                if (errorsSeen >= SCALE_DAYS * periods.perDay) {
                    forecast(day);
                }
                progress.advance(1);
            }
        }
        return Optional.ofNullable(lastRule);
    }

    private void learnUpTo(int end, long time) {
        double scaleDecay = Math.exp(-1 / (SCALE_MEMORY * periods.perDay));
        double shapeDecay = Math.exp(-1 / SHAPE_MEMORY);
        for (; nextRow < end; nextRow++) {
            double actual = target.firstPublished[nextRow];
            double error = Math.abs(actual - point[nextRow]);
            if (Double.isNaN(error) || !target.isKnown(nextRow, time)) {
                continue;
            }
            errorsSeen++;
            recentError = scaleDecay * recentError + error;
            recentCount = scaleDecay * recentCount + 1;
            int period = periods.period(nextRow);
            errorByPeriod[period] = shapeDecay * errorByPeriod[period] + error;
            countByPeriod[period] = shapeDecay * countByPeriod[period] + 1;
            for (int k = 0; k < quantiles.length && !Double.isNaN(quantiles[k][nextRow]); k++) {
                double miss = levels[k] - (actual <= quantiles[k][nextRow] ? 1 : 0);
                adaptedLevels[k] = Math.clamp(
                        adaptedLevels[k] + ADAPTATION / Math.sqrt(periods.horizon) * miss / periods.perDay, 0, 1);
            }
        }
    }

    private void forecast(LocalDate day) {
        double[] byPeriod = periodScales();
        IntStream.of(periods.of(day)).forEach(row -> scales[row] = byPeriod[periods.period(row)]);
        long issuedAt = target.issuedAt(day);
        int[] past = IntStream.range(periods.firstRow(day.minusDays(WINDOW_DAYS)), nextRow)
                .filter(row -> target.isKnown(row, issuedAt)
                        && !Double.isNaN(scales[row] + target.firstPublished[row] + point[row]))
                .toArray();
        if (past.length < (LEAST_DAYS - SCALE_DAYS - 2) * periods.perDay) {
            return;
        }
        var rule = new QuantileRule(levels, byPeriod, weights(past));
        lastRule = rule;
        for (int row : periods.of(day)) {
            double[] values = rule.apply(target, point, members, row);
            for (int k = 0; k < values.length; k++) {
                quantiles[k][row] = values[k];
            }
        }
    }

    private double[] periodScales() {
        double mean = DoubleStream.of(errorByPeriod).sum()
                / DoubleStream.of(countByPeriod).sum();
        double[] byPeriod = new double[periods.perDay];
        // Each period starts from a week of average errors, which steadies its first estimates.
        Arrays.setAll(
                byPeriod,
                period -> mean == 0
                        ? 1e-9
                        : 1e-9
                                + recentError
                                        / recentCount
                                        * (errorByPeriod[period] / mean + SCALE_DAYS)
                                        / (countByPeriod[period] + SCALE_DAYS));
        return byPeriod;
    }

    private double[][] weights(int[] past) {
        double[] errors = IntStream.of(past)
                .mapToDouble(row -> (target.firstPublished[row] - point[row]) / scales[row])
                .toArray();
        if (!byRegression) {
            Arrays.sort(errors);
            return DoubleStream.of(adaptedLevels)
                    .mapToObj(level -> new double[] {ranked(errors, level)})
                    .toArray(double[][]::new);
        }
        double[][] columns = regressors(past);
        if (daysSinceRegression++ % REGRESSION_EVERY_DAYS == 0) {
            regression = Parallel.map(
                            adaptedLevels.length, k -> QuantileRegression.fit(columns, errors, levels[k], RIDGE))
                    .toArray(double[][]::new);
        }
        double[][] weights = new double[regression.length][];
        for (int k = 0; k < weights.length; k++) {
            weights[k] = regression[k].clone();
            double[] residuals = errors.clone();
            ArrayMath.add(residuals, -1, new Linear(0, weights[k]).predict(columns), 0, residuals.length);
            Arrays.sort(residuals);
            weights[k][0] += ranked(residuals, adaptedLevels[k]);
        }
        return weights;
    }

    private double[][] regressors(int[] past) {
        double[][] rows = IntStream.of(past)
                .mapToObj(row -> QuantileRule.regressors(point[row], members, row, target.level[row], scales[row]))
                .toArray(double[][]::new);
        return MathEx.transpose(rows);
    }

    private static double ranked(double[] sorted, double level) {
        return sorted[Math.clamp(Math.round(level * (sorted.length + 1)) - 1, 0, sorted.length - 1)];
    }
}
