package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.Snapshot;
import dev.muskox.market.internal.availability.MarketRules;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The target that the day's forecasts imply, going by how they went together in the last weeks. For prices against residual load
 * that is the merit order at today's fuel prices, which a model could only piece together from years of other fuel prices.
 *
 * <p>Each day a ridge regression weighs the drivers into one index of scarcity, a {@link SupplyCurve} takes that to the target,
 * and the curve's recent misses at each hour are added. Only known days are used, so the values are out of sample also in training.
 */
final class MeritOrder {
    /** What a feature takes of it. */
    enum Output {
        VALUE(""),
        CURVE("_curve"),
        LAST_MISS("_last_miss"),
        WEEKDAY_MISS("_weekday_miss");

        final String suffix;

        Output(String suffix) {
            this.suffix = suffix;
        }
    }

    private static final int HOURS = 24;
    private static final int WEEK = 7;
    private static final int WINDOW_DAYS = 42;
    private static final int FEWEST_HOURS = 72;
    private static final double RIDGE = 0.03;
    // The days after which a past hour's weight falls to 1/e.
    private static final double INDEX_MEMORY = 12;
    private static final double CURVE_MEMORY = 3;
    private static final double MISS_MEMORY = 4;
    /** The share of a miss that is expected to come again. */
    private static final double PERSISTENCE = 0.7;
    /** The hours after which the last evening's miss has faded to 1/e. */
    private static final double EVENING_HOURS = 5;

    // The weight of a past hour, by its age.
    private static final double[] INDEX_WEIGHTS = fading(INDEX_MEMORY);
    private static final double[] CURVE_WEIGHTS = fading(CURVE_MEMORY);
    private static final double[] MISS_WEIGHTS = fading(MISS_MEMORY);

    /** {@code misses} are by day, from the newest back, and by hour. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Fit(
            double[] means,
            double[] weights,
            SupplyCurve curve,
            double[][] misses,
            double[] usualMiss,
            double eveningMiss) {}

    private final ColumnAsOf target;
    private final List<ColumnAsOf> drivers;
    private final MarketRules market;
    private final boolean sameUnit;
    /** By hour: each driver, and last the target. */
    private final Map<LocalDate, double[][]> pastDays = new ConcurrentHashMap<>();

    private final Map<LocalDate, Optional<Fit>> fits = new ConcurrentHashMap<>();

    MeritOrder(ColumnAsOf target, List<ColumnAsOf> drivers, MarketRules market) {
        this.target = target;
        this.drivers = drivers;
        this.market = market;
        sameUnit = drivers.stream().flatMap(driver -> driver.parts().stream()).allMatch(name -> name.endsWith("_mw"));
    }

    /** {@code today} are the same drivers, under the terms that hold for the delivery day. */
    double[] values(Output output, List<ColumnAsOf> today, Periods periods) {
        return periods.column(day -> {
            // The second horizon takes nothing on trust, and its lag says which days were known at the first's issue
            // time.
            long back = Math.max(1, target.nearestLag(2) / TimeText.DAY + periods.horizon - 2);
            LocalDate newest = day.minusDays(back);
            Fit fit = fits.computeIfAbsent(newest, this::fit).orElse(null);
            if (fit == null) {
                return _ -> Double.NaN;
            }
            IntUnaryOperator hourOf = row -> (int) (periods.period(row) * periods.step / TimeText.HOUR);
            if (output == Output.LAST_MISS || output == Output.WEEKDAY_MISS) {
                double[] misses = fit.misses()[output == Output.LAST_MISS ? 0 : Math.floorMod(-back, WEEK)];
                return row -> misses[hourOf.applyAsInt(row)];
            }
            List<Snapshot> known = today.stream()
                    .map(driver -> driver.snapshots().apply(day, periods.horizon))
                    .toList();
            return row -> {
                double value = onCurve(fit, known, periods.start(row), periods.end(row));
                int hour = hourOf.applyAsInt(row);
                return output == Output.CURVE
                        ? value
                        : value
                                + PERSISTENCE
                                        * (fit.usualMiss()[hour]
                                                + fit.eveningMiss()
                                                        * Math.exp(-((back - 1) * HOURS + hour + 1) / EVENING_HOURS));
            };
        });
    }

    private static double onCurve(Fit fit, List<Snapshot> drivers, long from, long to) {
        double index = 0;
        boolean any = false;
        for (int d = 0; d < drivers.size(); d++) {
            double value = drivers.get(d).mean(from, to);
            any |= !Double.isNaN(value);
            index += Double.isNaN(value) ? 0 : fit.weights()[d] * (value - fit.means()[d]);
        }
        return any ? fit.curve().at(index) : Double.NaN;
    }

    /** A past day as it was known once its target was out. All later forecasts share that version. */
    private double[][] pastDay(LocalDate day) {
        return pastDays.computeIfAbsent(day, _ -> {
            LocalDate seenFrom = day.plusDays(target.nearestLag(2) / TimeText.DAY);
            long[] starts = IntStream.range(0, HOURS)
                    .mapToLong(hour -> market.at(day, LocalTime.of(hour, 0)))
                    .toArray();
            return Stream.concat(drivers.stream(), Stream.of(target))
                    .map(column -> column.snapshots().apply(seenFrom, 2))
                    .map(known -> LongStream.of(starts)
                            .mapToDouble(start -> known.mean(start, start + TimeText.HOUR))
                            .toArray())
                    .toArray(double[][]::new);
        });
    }

    private Optional<Fit> fit(LocalDate newest) {
        Cancellation.check();
        int count = drivers.size();
        double[][][] days = IntStream.range(0, WINDOW_DAYS)
                .mapToObj(back -> pastDay(newest.minusDays(back)))
                .toArray(double[][][]::new);
        // An hour's age counts back from the end of the newest day.
        int[] ages = IntStream.range(0, WINDOW_DAYS * HOURS)
                .filter(age -> !Double.isNaN(days[age / HOURS][count][hour(age)]))
                .toArray();
        if (ages.length < FEWEST_HOURS) {
            return Optional.empty();
        }
        double[][] columns = new double[count + 1][ages.length];
        for (int c = 0; c <= count; c++) {
            for (int i = 0; i < ages.length; i++) {
                columns[c][i] = days[ages[i] / HOURS][c][hour(ages[i])];
            }
        }
        double[] actual = columns[count];
        columns[count] = damped(actual);
        double[] recency = ArrayMath.take(INDEX_WEIGHTS, ages);
        double[] means = Stream.of(columns)
                .mapToDouble(column -> centre(column, recency))
                .toArray();
        double[] weights = ridge(columns, recency);
        if (DoubleStream.of(weights).allMatch(weight -> weight == 0)) {
            return Optional.empty();
        }
        double[] index = new double[ages.length];
        for (int d = 0; d < count; d++) {
            ArrayMath.add(index, weights[d], columns[d], 0, index.length);
        }
        var curve = new SupplyCurve(index, actual, ArrayMath.take(CURVE_WEIGHTS, ages));
        double[][] misses = new double[WEEK][HOURS];
        double[] usual = new double[HOURS];
        double[] missWeights = ArrayMath.take(MISS_WEIGHTS, ages);
        double total = DoubleStream.of(missWeights).sum() / HOURS;
        for (int i = 0; i < ages.length; i++) {
            double miss = actual[i] - curve.at(index[i]);
            usual[hour(ages[i])] += missWeights[i] * miss / total;
            if (ages[i] < WEEK * HOURS) {
                misses[ages[i] / HOURS][hour(ages[i])] = miss;
            }
        }
        return Optional.of(new Fit(
                means,
                weights,
                curve,
                misses,
                usual,
                Arrays.stream(misses[0], HOURS - 3, HOURS).sum() / 3));
    }

    private static int hour(int age) {
        return HOURS - 1 - age % HOURS;
    }

    private static double[] fading(double memory) {
        return IntStream.range(0, WINDOW_DAYS * HOURS)
                .mapToDouble(age -> Math.exp(-age / (HOURS * memory)))
                .toArray();
    }

    /** Spikes must not decide the drivers' weights. */
    private static double[] damped(double[] values) {
        double[] ranked = values.clone();
        ArrayMath.select(ranked, ranked.length / 2);
        double median = ranked[ranked.length / 2];
        double spread = 1e-9
                + DoubleStream.of(values).map(value -> Math.abs(value - median)).sum() / values.length;
        return DoubleStream.of(values)
                .map(value -> (value - median) / (2 * spread))
                .map(value -> Math.copySign(Math.log(Math.abs(value) + Math.sqrt(value * value + 1)), value))
                .toArray();
    }

    /** Takes the weighted mean off, in place, and returns it. A missing value becomes 0. */
    private static double centre(double[] values, double[] weights) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < values.length; i++) {
            sum += Double.isNaN(values[i]) ? 0 : weights[i] * values[i];
            total += Double.isNaN(values[i]) ? 0 : weights[i];
        }
        double mean = total > 0 ? sum / total : 0;
        for (int i = 0; i < values.length; i++) {
            values[i] = Double.isNaN(values[i]) || Math.abs(values[i] - mean) <= 1e-9 * Math.abs(mean)
                    ? 0
                    : values[i] - mean;
        }
        return mean;
    }

    /** The last column is the target. Where all drivers are in MW, a small zone gets a stronger penalty, since it moves prices less. */
    private double[] ridge(double[][] columns, double[] recency) {
        double[] roots = DoubleStream.of(recency).map(Math::sqrt).toArray();
        double[][] weighted = new double[columns.length][roots.length];
        for (int c = 0; c < columns.length; c++) {
            for (int i = 0; i < roots.length; i++) {
                weighted[c][i] = roots[i] * columns[c][i];
            }
        }
        double[][] gram = ArrayMath.gram(weighted);
        int count = drivers.size();
        double widest =
                IntStream.range(0, count).mapToDouble(d -> gram[d][d]).max().orElseThrow();
        var normal = new DMatrixRMaj(count, count);
        for (int d = 0; d < count; d++) {
            System.arraycopy(gram[d], 0, normal.data, d * count, count);
            normal.add(d, d, gram[d][d] == 0 ? 1 : RIDGE * (sameUnit ? Math.sqrt(gram[d][d] * widest) : gram[d][d]));
        }
        var weights = new DMatrixRMaj(count, 1);
        return CommonOps_DDRM.solve(normal, new DMatrixRMaj(Arrays.copyOf(gram[count], count)), weights)
                ? weights.data
                : new double[count];
    }
}
