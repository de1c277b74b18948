package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Snapshot;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.numbers.Scaler;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Stands in for an operator's forecast that is not out yet, such as wind power at noon or load five days ahead.
 *
 * <p>A ridge regression takes the column's usual shape over the day and the week, and the weather forecasts that were
 * available. It is refitted on fixed days of the calendar from the year before them, so every estimate is out of
 * sample, is the same in any run, and needs nothing saved.
 */
final class Estimates {
    private static final int HOURS = 24;
    private static final int PROFILE_DAYS = 14;
    private static final int WEEKLY_PROFILE_DAYS = 28;
    private static final int WINDOW_DAYS = 364;
    private static final int REFIT_DAYS = 14;
    /** The days after which a row's weight falls to 1/e. */
    private static final double MEMORY = 150;

    private static final int MOST_VARIABLES = 6;
    /** Where a response may bend, in standard deviations, as a turbine's does. */
    private static final double[] KNOTS = {-0.7, 0.3, 1.3};

    private static final int NEARBY_HOURS = 5;
    private static final double RIDGE = 1e-3;
    /** The hours after which a miss has faded to 1/e. */
    private static final double MISS_HOURS = 16;

    /** One day by the hour: the column's usual values, and each weather variable with its own. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Day(
            double[] usual, double[] usualOnWeekday, boolean holiday, double[][] weather, double[][] usualWeather) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Regression(
            int[] variables, Scaler scaler, double scale, double[] weights, double least, double most) {}

    /** The weather that the estimates of all columns share. */
    static final class Weather {
        private final List<ColumnAsOf> variables;
        private final MarketRules market;
        private final Map<LocalDate, long[]> hourStarts = new ConcurrentHashMap<>();
        private final Map<LocalDate, double[][]> dayAhead = new ConcurrentHashMap<>();
        private final Map<LocalDate, double[][]> usual = new ConcurrentHashMap<>();

        Weather(List<ColumnAsOf> variables, MarketRules market) {
            this.variables = variables;
            this.market = market;
        }

        boolean isEmpty() {
            return variables.isEmpty();
        }

        private double[] byHour(Snapshot known, LocalDate day) {
            long[] starts = hourStarts.computeIfAbsent(
                    day,
                    _ -> IntStream.range(0, HOURS)
                            .mapToLong(hour -> market.at(day, LocalTime.of(hour, 0)))
                            .toArray());
            double[] values = new double[HOURS];
            Arrays.setAll(values, hour -> known.mean(starts[hour], starts[hour] + TimeText.HOUR));
            return values;
        }

        private double[][] of(LocalDate day, int horizon) {
            Function<LocalDate, double[][]> read = _ -> variables.stream()
                    .map(variable -> byHour(variable.snapshots().apply(day, horizon), day))
                    .toArray(double[][]::new);
            return horizon == 1 ? dayAhead.computeIfAbsent(day, read) : read.apply(day);
        }

        private double[][] usualBefore(LocalDate firstDay) {
            return usual.computeIfAbsent(
                    firstDay,
                    _ -> IntStream.range(0, variables.size())
                            .mapToObj(v -> meanByHour(
                                    daysBefore(firstDay, PROFILE_DAYS).map(day -> of(day, 1)[v])))
                            .toArray(double[][]::new));
        }
    }

    private final ColumnAsOf column;
    private final Weather weather;
    private final Predicate<LocalDate> isHoliday;
    private final Map<LocalDate, Day> dayAhead = new ConcurrentHashMap<>();
    private final Map<LocalDate, Optional<Regression>> regressions = new ConcurrentHashMap<>();
    private final Map<List<LocalDate>, double[]> estimates = new ConcurrentHashMap<>();

    /** The column and the weather must take nothing on trust. */
    Estimates(ColumnAsOf column, Weather weather, Predicate<LocalDate> isHoliday) {
        this.column = column;
        this.weather = weather;
        this.isHoliday = isHoliday;
    }

    /** As estimated in the forecast that starts with {@code firstDay}; NaN without a recent history. */
    double mean(LocalDate firstDay, long from, long to) {
        double sum = 0;
        int count = 0;
        for (long time = from; time < to; time += TimeText.HOUR, count++) {
            LocalDateTime local = weather.market.days().local(time);
            LocalDate day = local.toLocalDate();
            // A gap in the past is filled as it would have been on its own eve.
            sum += estimates
                    .computeIfAbsent(List.of(day.isBefore(firstDay) ? day : firstDay, day), this::estimate)[
                    local.getHour()];
        }
        return sum / count;
    }

    /** The regression's newest known miss lasts for some hours, as the weather behind it does. */
    private double[] estimate(List<LocalDate> firstDayAndDay) {
        LocalDate firstDay = firstDayAndDay.getFirst();
        LocalDate day = firstDayAndDay.getLast();
        double[] values = regressed(firstDay, day).clone();
        Snapshot known = column.snapshots().apply(firstDay, 1);
        long end = known.newestEnd();
        long start = weather.market.days().start(day);
        if (end <= start && end > start - 2 * TimeText.DAY) {
            LocalDateTime last = weather.market.days().local(end - 1);
            double miss =
                    known.mean(end - TimeText.HOUR, end) - regressed(firstDay, last.toLocalDate())[last.getHour()];
            for (int hour = 0; hour < HOURS && !Double.isNaN(miss); hour++) {
                double moved = values[hour]
                        + miss * Math.exp(-(hour + 1 + (double) (start - end) / TimeText.HOUR) / MISS_HOURS);
                values[hour] = values[hour] >= 0 && (moved < 0 || values[hour] == 0) ? 0 : moved;
            }
        }
        return values;
    }

    private double[] regressed(LocalDate firstDay, LocalDate target) {
        Day day = target.equals(firstDay) ? dayAhead(target) : day(firstDay, target);
        LocalDate fitted = firstDay.minusDays(Math.floorMod(firstDay.toEpochDay(), REFIT_DAYS));
        if (DoubleStream.of(day.usual()).allMatch(Double::isNaN)) {
            return day.usual();
        }
        return regressions
                .computeIfAbsent(fitted, this::fit)
                .map(fit -> IntStream.range(0, HOURS)
                        .mapToDouble(hour -> predict(fit, day, hour))
                        .toArray())
                .orElse(day.usual());
    }

    private static double predict(Regression fit, Day day, int hour) {
        double usual = day.usual()[hour];
        if (usual == 0 || Double.isNaN(usual)) {
            return usual;
        }
        double[] row = regressors(day, hour, fit.variables(), fit.scaler(), fit.scale());
        return Math.clamp(
                usual + fit.scale() * ArrayMath.dot(row, fit.weights(), 0, row.length), fit.least(), fit.most());
    }

    private Day dayAhead(LocalDate day) {
        return dayAhead.computeIfAbsent(day, _ -> day(day, day));
    }

    private Day day(LocalDate firstDay, LocalDate day) {
        Snapshot known = column.snapshots().apply(firstDay, 1);
        return new Day(
                meanByHour(daysBefore(firstDay, PROFILE_DAYS).map(each -> weather.byHour(known, each))),
                meanByHour(daysBefore(firstDay, WEEKLY_PROFILE_DAYS)
                        .filter(each -> each.getDayOfWeek() == day.getDayOfWeek() && !isHoliday.test(each))
                        .map(each -> weather.byHour(known, each))),
                isHoliday.test(day) && day.getDayOfWeek() != DayOfWeek.SUNDAY,
                weather.of(day, (int) ChronoUnit.DAYS.between(firstDay, day) + 1),
                weather.usualBefore(firstDay));
    }

    private static Stream<LocalDate> daysBefore(LocalDate day, int count) {
        return day.minusDays(count).datesUntil(day);
    }

    private static double[] meanByHour(Stream<double[]> days) {
        return ArrayMath.meanOfPresent(days, HOURS);
    }

    private static double[] regressors(Day day, int hour, int[] variables, Scaler scaler, double scale) {
        double usual = day.usual()[hour] / scale;
        double weekday = Double.isNaN(day.usualOnWeekday()[hour]) ? 0 : day.usualOnWeekday()[hour] / scale - usual;
        double[] row = new double[5 + variables.length * (5 + KNOTS.length)];
        int at = 0;
        row[at++] = 1;
        row[at++] = usual;
        row[at++] = weekday;
        row[at++] = day.holiday() ? usual : 0;
        row[at++] = day.holiday() ? weekday : 0;
        for (int v : variables) {
            double usualWeather = scaler.standardise(v, day.usualWeather()[v][hour]);
            double value =
                    Double.isNaN(day.weather()[v][hour]) ? usualWeather : scaler.standardise(v, day.weather()[v][hour]);
            row[at++] = value;
            row[at++] = value * usual;
            row[at++] = Double.isNaN(day.weather()[v][hour])
                    ? value
                    : scaler.standardise(v, around(day.weather()[v], hour));
            row[at++] = usualWeather;
            row[at++] = usualWeather * usual;
            for (double knot : KNOTS) {
                row[at++] = Math.max(0, value - knot);
            }
        }
        return row;
    }

    /** A front reaches the plants before or after the place that a variable stands for. */
    private static double around(double[] values, int hour) {
        double sum = 0;
        for (int other = hour - NEARBY_HOURS; other <= hour + NEARBY_HOURS; other++) {
            double value = values[Math.clamp(other, 0, HOURS - 1)];
            sum += Double.isNaN(value) ? values[hour] : value;
        }
        return sum / (2 * NEARBY_HOURS + 1);
    }

    private record Sample(Day day, int hour, double value, double weight) {}

    private Optional<Regression> fit(LocalDate firstDay) {
        Cancellation.check();
        Snapshot known = column.snapshots().apply(firstDay, 1);
        List<Sample> samples = new ArrayList<>();
        daysBefore(firstDay, WINDOW_DAYS).forEach(date -> {
            double[] values = weather.byHour(known, date);
            double weight = Math.exp(-(double) ChronoUnit.DAYS.between(date, firstDay) / MEMORY / 2);
            Day day = dayAhead(date);
            IntStream.range(0, HOURS)
                    .filter(hour -> !Double.isNaN(values[hour] + day.usual()[hour]) && day.usual()[hour] != 0)
                    .forEach(hour -> samples.add(new Sample(day, hour, values[hour], weight)));
        });
        double scale = samples.stream()
                .mapToDouble(each -> Math.abs(each.value()))
                .average()
                .orElse(0);
        if (samples.size() < PROFILE_DAYS * HOURS || scale == 0) {
            return Optional.empty();
        }
        Scaler scaler = Scaler.fit(IntStream.range(0, weather.variables.size())
                .mapToObj(v -> samples.stream()
                        .mapToDouble(each -> each.day().weather()[v][each.hour()])
                        .toArray())
                .toArray(double[][]::new));
        int[] variables = mostTelling(samples, scaler);
        DoubleSummaryStatistics range =
                samples.stream().mapToDouble(Sample::value).summaryStatistics();
        double margin = 0.15 * (range.getMax() - range.getMin());
        return Optional.of(new Regression(
                variables,
                scaler,
                scale,
                solve(samples, variables, scaler, scale),
                range.getMin() < 0 ? range.getMin() - margin : Math.max(0, range.getMin() - margin),
                range.getMax() + margin));
    }

    /** The variables whose departures from the usual go best with the column's. */
    private int[] mostTelling(List<Sample> samples, Scaler scaler) {
        double[] strengths = new double[weather.variables.size()];
        for (int v = 0; v < strengths.length; v++) {
            double products = 0;
            double squares = 0;
            for (Sample each : samples) {
                double departure =
                        each.day().weather()[v][each.hour()] - each.day().usualWeather()[v][each.hour()];
                if (!Double.isNaN(departure)) {
                    products += departure * (each.value() - each.day().usual()[each.hour()]);
                    squares += departure * departure;
                }
            }
            strengths[v] = squares > 0 && scaler.deviation(v) > 0 ? products * products / squares : 0;
        }
        return IntStream.range(0, strengths.length)
                .filter(v -> strengths[v] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(v -> -strengths[v]))
                .limit(MOST_VARIABLES)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The weights shrink towards the usual value. */
    private static double[] solve(List<Sample> samples, int[] variables, Scaler scaler, double scale) {
        int width = regressors(samples.getFirst().day(), 0, variables, scaler, scale).length;
        double[][] columns = new double[width + 1][samples.size()];
        for (int i = 0; i < samples.size(); i++) {
            Sample each = samples.get(i);
            double[] row = regressors(each.day(), each.hour(), variables, scaler, scale);
            for (int c = 0; c < width; c++) {
                columns[c][i] = each.weight() * row[c];
            }
            columns[width][i] = each.weight() * (each.value() - each.day().usual()[each.hour()]) / scale;
        }
        double[][] gram = ArrayMath.gram(columns);
        var normal = new DMatrixRMaj(width, width);
        for (int c = 0; c < width; c++) {
            System.arraycopy(gram[c], 0, normal.data, c * width, width);
            normal.add(c, c, RIDGE * gram[0][0]);
        }
        var weights = new DMatrixRMaj(width, 1);
        return CommonOps_DDRM.solve(normal, new DMatrixRMaj(Arrays.copyOf(gram[width], width)), weights)
                ? weights.data
                : new double[width];
    }
}
