package dev.muskox.forecast;

import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Progress;
import dev.muskox.forecast.internal.Linear;
import dev.muskox.forecast.internal.Vectors;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import smile.math.MathEx;

/** Walks through the days, and makes each day's {@link QuantileRule} from the errors known at its gate closure. */
final class Calibration {
    static final int WARM_UP_DAYS = 56;

    /** A week of errors gives the first scale, and two more of scaled errors the first quantiles. */
    static final int LEAST_DAYS = 21;

    private static final int SCALE_DAYS = 7;
    private static final int WINDOW_DAYS = 182;
    private static final int REGRESSION_EVERY_DAYS = 7;
    private static final double RIDGE = 10;

    /** A level moves by this share of each day's miss in coverage. */
    private static final double ADAPTATION = 0.03;

    /** The days after which an error's weight falls to 1/e: in the overall scale, and in its shape over the day. */
    private static final double SCALE_MEMORY = 14;

    private static final double SHAPE_MEMORY = 56;

    /** For each level, a quantile for each slot. */
    final double[][] quantiles;

    private final Quantiles settings;
    private final Target target;
    private final Slots slots;
    private final double[] point;
    private final List<double[]> members;

    /** The scale that each slot was forecast with. */
    private final double[] scales;

    private final double[] adaptedLevels;
    private final double[] errorByPeriod;
    private final double[] countByPeriod;
    private double recentError;
    private double recentCount;
    private int errorsSeen;
    private int nextSlot;
    private int daysSinceRegression;
    private double[][] regression = {};
    private @Nullable QuantileRule lastRule;

    Calibration(Quantiles settings, Target target, double[] point, List<double[]> members) {
        this.settings = settings;
        this.target = target;
        this.point = point;
        this.members = members;
        slots = target.slots;
        quantiles =
                Stream.generate(slots::missing).limit(settings.levels.length).toArray(double[][]::new);
        scales = slots.missing();
        adaptedLevels = settings.levels.clone();
        errorByPeriod = new double[slots.periods];
        countByPeriod = new double[slots.periods];
    }

    /** Fills {@link #quantiles}, and gives the last day's rule if there were errors enough for one. */
    Optional<QuantileRule> run(LocalDate firstDay) {
        nextSlot = slots.firstSlot(firstDay);
        List<LocalDate> days = firstDay.datesUntil(slots.lastDay.plusDays(1)).toList();
        try (var progress = new Progress("Calibrating " + settings.name(), days.size())) {
            for (LocalDate day : days) {
                Cancellation.check();
                learnUpTo(target.firstUnknown(day));
                if (errorsSeen >= SCALE_DAYS * slots.periods) {
                    forecast(day);
                }
                progress.advance(1);
            }
        }
        return Optional.ofNullable(lastRule);
    }

    private void learnUpTo(int end) {
        double scaleDecay = Math.exp(-1 / (SCALE_MEMORY * slots.periods));
        double shapeDecay = Math.exp(-1 / SHAPE_MEMORY);
        for (; nextSlot < end; nextSlot++) {
            double actual = target.actual[nextSlot];
            double error = Math.abs(actual - point[nextSlot]);
            if (Double.isNaN(error)) {
                continue;
            }
            errorsSeen++;
            recentError = scaleDecay * recentError + error;
            recentCount = scaleDecay * recentCount + 1;
            int period = slots.period(nextSlot);
            errorByPeriod[period] = shapeDecay * errorByPeriod[period] + error;
            countByPeriod[period] = shapeDecay * countByPeriod[period] + 1;
            for (int k = 0; k < quantiles.length && !Double.isNaN(quantiles[k][nextSlot]); k++) {
                double miss = settings.levels[k] - (actual <= quantiles[k][nextSlot] ? 1 : 0);
                adaptedLevels[k] = Math.clamp(adaptedLevels[k] + ADAPTATION * miss / slots.periods, 0, 1);
            }
        }
    }

    private void forecast(LocalDate day) {
        double[] byPeriod = periodScales();
        IntStream.of(slots.of(day)).forEach(slot -> scales[slot] = byPeriod[slots.period(slot)]);
        int[] past = IntStream.range(slots.firstSlot(day.minusDays(WINDOW_DAYS)), nextSlot)
                .filter(slot -> !Double.isNaN(scales[slot] + target.actual[slot] + point[slot]))
                .toArray();
        if (past.length < (LEAST_DAYS - SCALE_DAYS - 2) * slots.periods) {
            return;
        }
        var rule = new QuantileRule(settings.levels, byPeriod, weights(past));
        lastRule = rule;
        for (int slot : slots.of(day)) {
            double[] values = rule.apply(target, point, members, slot);
            for (int k = 0; k < values.length; k++) {
                quantiles[k][slot] = values[k];
            }
        }
    }

    private double[] periodScales() {
        double mean = DoubleStream.of(errorByPeriod).sum()
                / DoubleStream.of(countByPeriod).sum();
        double[] byPeriod = new double[slots.periods];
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
                .mapToDouble(slot -> (target.actual[slot] - point[slot]) / scales[slot])
                .toArray();
        if (!settings.regression) {
            Arrays.sort(errors);
            return DoubleStream.of(adaptedLevels)
                    .mapToObj(level -> new double[] {ranked(errors, level)})
                    .toArray(double[][]::new);
        }
        double[][] columns = regressors(past);
        if (daysSinceRegression++ % REGRESSION_EVERY_DAYS == 0) {
            regression = Parallel.map(
                            adaptedLevels.length,
                            k -> QuantileRegression.fit(columns, errors, settings.levels[k], RIDGE))
                    .toArray(double[][]::new);
        }
        double[][] weights = new double[regression.length][];
        for (int k = 0; k < weights.length; k++) {
            weights[k] = regression[k].clone();
            double[] residuals = errors.clone();
            Vectors.add(residuals, -1, new Linear(0, weights[k]).predict(columns), 0, residuals.length);
            Arrays.sort(residuals);
            weights[k][0] += ranked(residuals, adaptedLevels[k]);
        }
        return weights;
    }

    private double[][] regressors(int[] past) {
        double[][] rows = IntStream.of(past)
                .mapToObj(slot -> QuantileRule.regressors(point[slot], members, slot, target.level[slot], scales[slot]))
                .toArray(double[][]::new);
        return MathEx.transpose(rows);
    }

    private static double ranked(double[] sorted, double level) {
        return sorted[Math.clamp(Math.round(level * (sorted.length + 1)) - 1, 0, sorted.length - 1)];
    }
}
