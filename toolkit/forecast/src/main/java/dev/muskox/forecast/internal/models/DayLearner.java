package dev.muskox.forecast.internal.models;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.explain.Contributions;
import dev.muskox.forecast.internal.explain.Explainable;
import dev.muskox.forecast.internal.explain.SampledShapley;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the models of a whole day share. A day is one row, with each feature's values through the day and seven weekday
 * indicators as inputs, and each period as a target. All but the indicators go through {@link Asinh}.
 *
 * @param bounds the least and the most that a forecast may be; undoing asinh can blow a small excess up without limit
 */
@SuppressWarnings("ArrayRecordComponent")
public record DayLearner<F extends DayLearner.Fitted>(
        List<DayFeature> parts, List<Asinh> inputScales, List<Asinh> targetScales, double[] bounds, F fitted)
        implements Predictor, Explainable {
    /** A feature, and the number of blocks that its day is cut into. */
    public record DayFeature(String feature, int blocks) {}

    /** Gives one array for each period, from one array for each input. */
    public interface Fitted extends Fit {
        double[][] predictAll(double[][] columns);
    }

    private static final int HOURS = 24;
    private static final int WEEK = 7;
    private static final int LEAST_DAYS = 7;

    /** Groups with more features than these, which means weather, come in six-hour blocks or as daily means. */
    private static final int MOST_HOURLY = 4;

    private static final int MOST_SIX_HOURLY = 48;

    /** Learns from the last {@code mostDays} days of the rows. */
    public static <F extends Fitted> DayLearner<F> fit(
            Model model, Inputs inputs, double[] targets, int mostDays, BiFunction<double[][], double[][], F> train) {
        var grid = new DayGrid(inputs);
        int[] days = usableDays(grid, inputs, mostDays);
        if (days.length < LEAST_DAYS) {
            throw new MuskoxException("Too little history: " + model.name() + " needs " + LEAST_DAYS
                    + " days that have a week of values before them, but gaps leave " + days.length + ".");
        }
        List<DayFeature> parts = parts(inputs, grid);
        double[][] columns = columns(parts, inputs, grid, days);
        double[][] periods = grid.blocks(targets, grid.periods, days);
        List<Asinh> inputScales = Stream.of(columns).map(Asinh::fit).toList();
        List<Asinh> targetScales = Stream.of(periods).map(Asinh::fit).toList();
        double[] bounds = bounds(periods);
        F fitted = train.apply(withWeekdays(apply(inputScales, columns), grid, days), apply(targetScales, periods));
        return new DayLearner<>(parts, inputScales, targetScales, bounds, fitted);
    }

    public static DayLearner<?> restore(byte[] state, Class<? extends Fitted> type) {
        return States.read(state, DayLearner.class, type);
    }

    public <G extends Fitted> DayLearner<G> with(G other) {
        return new DayLearner<>(parts, inputScales, targetScales, bounds, other);
    }

    /** Days that are mostly there, and have the target of a week earlier. */
    private static int[] usableDays(DayGrid grid, Inputs inputs, int mostDays) {
        int[] counts = grid.rowCounts();
        double[] lagged = grid.blocks(
                        inputs.weekEarlier(),
                        1,
                        IntStream.range(0, counts.length).toArray())[0];
        int[] whole = IntStream.range(0, counts.length)
                .filter(day -> 4 * counts[day] >= 3 * grid.periods && !Double.isNaN(lagged[day]))
                .toArray();
        long before = grid.days.getLast().toEpochDay() - mostDays;
        return IntStream.of(whole)
                .filter(day -> grid.days.get(day).toEpochDay() > before)
                .toArray();
    }

    private static List<DayFeature> parts(Inputs inputs, DayGrid grid) {
        Map<String, Long> groupSizes =
                inputs.names().stream().collect(Collectors.groupingBy(inputs::group, Collectors.counting()));
        List<DayFeature> parts = new ArrayList<>();
        for (String name : inputs.names()) {
            long size = groupSizes.getOrDefault(inputs.group(name), 0L);
            // Quarter-hours of every input would be a thousand columns, so only the newest prices keep them.
            int wanted = size > MOST_SIX_HOURLY || !grid.variesWithinDays(inputs.values(name))
                    ? 1
                    : size > MOST_HOURLY ? 4 : parts.isEmpty() ? grid.periods : HOURS;
            parts.add(new DayFeature(name, grid.periods % wanted == 0 ? wanted : grid.periods));
        }
        return parts;
    }

    private static double[][] columns(List<DayFeature> parts, Inputs inputs, DayGrid grid, int[] days) {
        return parts.stream()
                .flatMap(part -> Stream.of(grid.blocks(inputs.values(part.feature()), part.blocks(), days)))
                .toArray(double[][]::new);
    }

    private static double[][] apply(List<Asinh> scales, double[][] columns) {
        Arrays.setAll(columns, c -> scales.get(c).apply(columns[c]));
        return columns;
    }

    private static double[][] withWeekdays(double[][] columns, DayGrid grid, int[] days) {
        double[][] weekdays = new double[WEEK][days.length];
        for (int d = 0; d < days.length; d++) {
            weekdays[grid.days.get(days[d]).getDayOfWeek().getValue() - 1][d] = 1;
        }
        return Stream.concat(Stream.of(columns), Stream.of(weekdays)).toArray(double[][]::new);
    }

    /** The range of the targets, with its own width added at each end. */
    private static double[] bounds(double[][] periods) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double[] period : periods) {
            for (double value : period) {
                least = Math.min(least, value);
                most = Math.max(most, value);
            }
        }
        return new double[] {2 * least - most, 2 * most - least};
    }

    @Override
    public double[] predict(Inputs inputs) {
        var grid = new DayGrid(inputs);
        int[] days = IntStream.range(0, grid.days.size()).toArray();
        double[][] periods =
                fitted.predictAll(withWeekdays(apply(inputScales, columns(parts, inputs, grid, days)), grid, days));
        return IntStream.of(grid.cells)
                .mapToDouble(cell -> restore(cell % grid.periods, periods[cell % grid.periods][cell / grid.periods]))
                .toArray();
    }

    private double restore(int period, double scaled) {
        return Math.min(Math.max(targetScales.get(period).restore(scaled), bounds[0]), bounds[1]);
    }

    /** A feature's values through the whole day count as one input, whose typical value is its median. */
    @Override
    public Optional<Contributions> explain(Inputs inputs) {
        var grid = new DayGrid(inputs);
        int[] days = IntStream.range(0, grid.days.size()).toArray();
        double[][] columns = withWeekdays(apply(inputScales, columns(parts, inputs, grid, days)), grid, days);
        List<DayFeature> all = Stream.concat(parts.stream(), Stream.of(new DayFeature("weekday", WEEK)))
                .toList();
        List<String> names = all.stream().map(DayFeature::feature).distinct().toList();
        int[] owners = all.stream()
                .flatMapToInt(part -> IntStream.range(0, part.blocks()).map(_ -> names.indexOf(part.feature())))
                .toArray();
        double[] typical = new double[columns.length];
        Arrays.fill(typical, columns.length - WEEK, columns.length, 1.0 / WEEK);
        Contributions scaled = SampledShapley.of(names, fitted.additive(), real -> {
            double[][] periods = fitted.predictAll(SampledShapley.stacked(columns, typical, owners, real));
            return IntStream.range(0, real.size())
                    .mapToObj(set -> IntStream.of(grid.cells)
                            .mapToDouble(cell -> periods[cell % grid.periods][set * days.length + cell / grid.periods])
                            .toArray())
                    .toArray(double[][]::new);
        });
        return Optional.of(scaled.through((row, value) -> restore(grid.cells[row] % grid.periods, value)));
    }

    @Override
    public Optional<byte[]> state() {
        return Optional.of(States.write(this));
    }

    @Override
    public List<Loss> losses() {
        return fitted.losses();
    }
}
