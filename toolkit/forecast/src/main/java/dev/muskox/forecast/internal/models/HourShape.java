package dev.muskox.forecast.internal.models;

import dev.muskox.forecast.internal.inputs.Feature;
import dev.muskox.forecast.internal.inputs.Hours;
import dev.muskox.forecast.internal.inputs.Rows;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.numbers.Linear;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How far each period is from its hour's mean. It is learnt only from days whose values differ within hours, so years of hourly
 * prices before the first quarter-hours do not flatten it. A robust ridge regression takes the slope of the hourly values and each
 * feature's own course within the hour.
 *
 * @param usual by period of the day, what the regression has lately left over
 */
@SuppressWarnings("ArrayRecordComponent")
public record HourShape(List<String> features, double[] weights, double[] usual) {
    private static final int WINDOW_DAYS = 90;
    // The days after which a row's weight falls to 1/e.
    private static final double MEMORY = 40;
    private static final double USUAL_MEMORY = 12;
    private static final double RIDGE = 0.01;
    private static final int ROUNDS = 3;

    public static HourShape fit(Rows all, double[] allTargets) {
        int size = allTargets.length;
        LocalDate last = all.periods().day(all.indices()[size - 1]);
        double[] allDeviations = new Hours(all).deviations(allTargets);
        Set<LocalDate> lively = IntStream.range(0, size)
                .filter(row -> allDeviations[row] != 0)
                .mapToObj(row -> all.periods().day(all.indices()[row]))
                .filter(day -> day.isAfter(last.minusDays(WINDOW_DAYS)))
                .collect(Collectors.toSet());
        int[] chosen = IntStream.range(0, size)
                .filter(row -> lively.contains(all.periods().day(all.indices()[row])))
                .toArray();
        Rows rows = all.take(chosen);
        var hours = new Hours(rows);
        List<String> features = rows.columns().stream()
                .filter(column -> !column.group().equals(Feature.CALENDAR)
                        && DoubleStream.of(hours.deviations(column.values())).anyMatch(value -> value != 0))
                .map(Rows.Column::name)
                .toList();
        double[] targets = ArrayMath.take(allDeviations, chosen);
        double[][] columns = regressors(features, rows, hours, hours.means(ArrayMath.take(allTargets, chosen)));
        double[] ages = IntStream.of(rows.indices())
                .mapToDouble(row -> last.toEpochDay() - rows.periods().day(row).toEpochDay())
                .toArray();
        double[] weights = new double[columns.length];
        double[] misses = targets;
        for (int round = 0; round < ROUNDS && chosen.length > 0; round++) {
            weights = ridge(columns, targets, rowWeights(misses, ages, MEMORY));
            misses = new Linear(0, weights).predict(columns);
            for (int row = 0; row < misses.length; row++) {
                misses[row] = targets[row] - misses[row];
            }
        }
        return new HourShape(features, weights, usual(rows, misses, rowWeights(misses, ages, USUAL_MEMORY)));
    }

    /** {@code hourly} are the hours' forecasts. */
    public double[] deviations(Rows rows, Hours hours, double[] hourly) {
        double[] values = new Linear(0, weights).predict(regressors(features, rows, hours, hourly));
        Arrays.setAll(values, row -> values[row] + usual[rows.periods().period(rows.indices()[row])]);
        return hours.deviations(values);
    }

    /** A lagged price also gives its hourly slope, so that the regression can subtract the shape which that slope explains. */
    private static double[][] regressors(List<String> features, Rows rows, Hours hours, double[] hourly) {
        List<double[]> columns = new ArrayList<>(hours.smoothing(hourly));
        for (String name : features) {
            Rows.Column column = rows.columns().stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            columns.add(hours.deviations(column.values()));
            if (column.scale() != Feature.Scale.OWN) {
                columns.add(hours.smoothing(hours.means(column.values())).getFirst());
            }
        }
        return columns.toArray(double[][]::new);
    }

    /** Huber's weights, fading with age. */
    private static double[] rowWeights(double[] misses, double[] ages, double memory) {
        double typical =
                1e-12 + DoubleStream.of(misses).map(Math::abs).average().orElse(0);
        return IntStream.range(0, misses.length)
                .mapToDouble(row -> Math.exp(-ages[row] / memory) * typical / Math.max(typical, Math.abs(misses[row])))
                .toArray();
    }

    private static double[] ridge(double[][] columns, double[] targets, double[] rowWeights) {
        int count = columns.length;
        double[] roots = DoubleStream.of(rowWeights).map(Math::sqrt).toArray();
        double[][] weighted = new double[count + 1][targets.length];
        for (int c = 0; c <= count; c++) {
            double[] column = c < count ? columns[c] : targets;
            Arrays.setAll(weighted[c], row -> roots[row] * column[row]);
        }
        double[][] gram = ArrayMath.gram(weighted);
        // A few days must not settle many weights.
        double penalty = RIDGE + (double) count / targets.length;
        var normal = new DMatrixRMaj(count, count);
        for (int c = 0; c < count; c++) {
            System.arraycopy(gram[c], 0, normal.data, c * count, count);
            normal.add(c, c, gram[c][c] == 0 ? 1 : penalty * gram[c][c]);
        }
        var weights = new DMatrixRMaj(count, 1);
        return CommonOps_DDRM.solve(normal, new DMatrixRMaj(Arrays.copyOf(gram[count], count)), weights)
                ? weights.data
                : new double[count];
    }

    /** Shrunk by one day's worth of zeros. */
    private static double[] usual(Rows rows, double[] misses, double[] rowWeights) {
        double[] sums = new double[rows.periods().perDay];
        double[] totals = new double[sums.length];
        for (int row = 0; row < misses.length; row++) {
            int period = rows.periods().period(rows.indices()[row]);
            sums[period] += rowWeights[row] * misses[row];
            totals[period] += rowWeights[row];
        }
        Arrays.setAll(sums, period -> sums[period] / (1 + totals[period]));
        return sums;
    }
}
