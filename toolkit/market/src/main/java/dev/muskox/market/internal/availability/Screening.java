package dev.muskox.market.internal.availability;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.time.MarketDays;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A column's values, each checked against those that were published before it. No verdict rests on anything later, so a
 * backtest and a live forecast see the same.
 *
 * <p>The usual range is that of the last 180 days without their two most extreme days, so a lasting change counts as usual
 * from its fourth day.
 */
public final class Screening {
    /** What can be wrong with a value. */
    public enum Fault {
        /** A price that may well be real. It stays data, and is capped only as an input. */
        SPIKE,
        OUT_OF_RANGE,
        CONSTANT_DAY,
        /** A forecast that is stale, but no worse than whatever could stand in for it. It stays data. */
        REPEATED_DAY,
        /** Yesterday's prices once more, which mislead a model more than a gap does. */
        REPEATED_PRICES
    }

    /** One suspect version, and the usual range when it was published. */
    public record Finding(Fault fault, long start, long availableAt, double value, double low, double high) {}

    private static final int REFERENCE_DAYS = 180;
    private static final int FEWEST_DAYS = 14;
    private static final int EXTREME_DAYS = 2;
    /** How far outside the usual range a value may lie, in multiples of that range or of its largest size. */
    private static final double PRICE_MARGIN = 2;

    private static final double OTHER_MARGIN = 4;
    /** This far out a value is in the wrong unit, even in a market that has moved or a plant that was idle. */
    private static final double WRONG_UNIT_MARGIN = 50;

    private static final int FEWEST_IN_DAY = 12;
    /** A day with fewer different values is too coarse to judge, like solar power in the polar night. */
    private static final int FEWEST_DISTINCT = 8;

    private final Vintages raw;
    private final MarketDays days;
    private final boolean price;
    private final boolean load;
    /** The lowest and highest value that came out on each UTC day. */
    private final NavigableMap<Long, double[]> extremes = new TreeMap<>();

    private final Map<Long, double[]> ranges = new HashMap<>();
    private final SortedMap<Integer, Finding> byVersion = new TreeMap<>();

    public Screening(String name, Vintages raw, boolean price, MarketDays days) {
        this.raw = raw;
        this.days = days;
        this.price = price;
        load = NameRules.isLoad(name) && !name.startsWith("gen_");
        for (int version = 0; version < raw.firstVersion(raw.size()); version++) {
            double value = raw.value(version);
            if (!Double.isNaN(value)) {
                double[] both = extremes.computeIfAbsent(publicationDay(version), _ -> new double[] {value, value});
                both[0] = Math.min(both[0], value);
                both[1] = Math.max(both[1], value);
            }
        }
        if (price
                || (raw.isForecast()
                        && (name.endsWith("_mw") || NameRules.find(name).isPresent()))) {
            checkDays();
        }
        for (int period = 0; period < raw.size(); period++) {
            for (int version = raw.firstVersion(period); version < raw.firstVersion(period + 1); version++) {
                checkValue(period, version);
            }
        }
    }

    /** In the order of their periods. */
    public List<Finding> findings() {
        return List.copyOf(byVersion.values());
    }

    /** Without the values that cannot be true. */
    public Vintages plausible() {
        return replacing(Finding::value);
    }

    /** The same, with each spike held to the usual range. */
    public Vintages capped() {
        return replacing(finding -> finding.fault() == Fault.SPIKE
                ? Math.clamp(finding.value(), finding.low(), finding.high())
                : finding.value());
    }

    private Vintages replacing(ToDoubleFunction<Finding> replacement) {
        return byVersion.isEmpty()
                ? raw
                : raw.map((_, version) -> {
                    Finding finding = byVersion.get(version);
                    if (finding == null) {
                        return raw.value(version);
                    }
                    boolean staysData = finding.fault() == Fault.SPIKE || finding.fault() == Fault.REPEATED_DAY;
                    return staysData ? replacement.applyAsDouble(finding) : Double.NaN;
                });
    }

    private long publicationDay(int version) {
        return Math.floorDiv(raw.availableAt(version), TimeText.DAY);
    }

    /** The low and the high end, which are NaN while there is too little to go by. */
    private double[] usualRange(int version) {
        return ranges.computeIfAbsent(publicationDay(version), day -> {
            Collection<double[]> earlier =
                    extremes.subMap(day - REFERENCE_DAYS, day).values();
            if (earlier.size() < FEWEST_DAYS) {
                return new double[] {Double.NaN, Double.NaN};
            }
            double[] lows = new double[EXTREME_DAYS + 1];
            double[] negatedHighs = new double[EXTREME_DAYS + 1];
            Arrays.fill(lows, Double.POSITIVE_INFINITY);
            Arrays.fill(negatedHighs, Double.POSITIVE_INFINITY);
            for (double[] both : earlier) {
                keepLeast(lows, both[0]);
                keepLeast(negatedHighs, -both[1]);
            }
            return new double[] {lows[EXTREME_DAYS], -negatedHighs[EXTREME_DAYS]};
        });
    }

    private static void keepLeast(double[] sorted, double value) {
        if (value < sorted[EXTREME_DAYS]) {
            sorted[EXTREME_DAYS] = value;
            Arrays.sort(sorted);
        }
    }

    /** How many scales the value lies outside the range; NaN if the range says nothing. */
    private static double excess(double value, double[] range) {
        double scale = Math.max(range[1] - range[0], Math.max(Math.abs(range[0]), Math.abs(range[1])));
        return range[1] > range[0] ? Math.max(range[0] - value, value - range[1]) / scale : Double.NaN;
    }

    private void checkValue(int period, int version) {
        double value = raw.value(version);
        double[] range = usualRange(version);
        double excess = excess(value, range);
        if (price && excess > PRICE_MARGIN) {
            double ofDay = excess(medianAround(period, version), range);
            // Where most of the day is as high, the market has moved.
            if (ofDay > WRONG_UNIT_MARGIN || ofDay <= 0) {
                note(ofDay > 0 ? Fault.OUT_OF_RANGE : Fault.SPIKE, period, version);
            }
        } else if (!price
                && ((excess > OTHER_MARGIN && (excess > WRONG_UNIT_MARGIN || wasActive(version, range)))
                        || (load && range[0] > range[1] / 5 && (value < range[0] / 2 || value > 1.75 * range[1])))) {
            note(Fault.OUT_OF_RANGE, period, version);
        }
    }

    /** Whether the last week's values were of the usual size, unlike those of a reserve plant or of rain. */
    private boolean wasActive(int version, double[] range) {
        long day = publicationDay(version);
        double usual = Math.max(Math.abs(range[0]), Math.abs(range[1]));
        return extremes.subMap(day - 7, day).values().stream()
                .allMatch(both -> Math.max(Math.abs(both[0]), Math.abs(both[1])) > usual / 50);
    }

    /** Of the values of its delivery day that had come out by then. */
    private double medianAround(int period, int version) {
        LocalDate day = days.dayOf(raw.start(period));
        double[] known = DoubleStream.of(valuesOf(day, raw.availableAt(version)))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return known.length == 0 ? raw.value(version) : known[known.length / 2];
    }

    private double[] valuesOf(LocalDate day, long time) {
        return IntStream.range(raw.countEndedBy(days.start(day)), raw.countEndedBy(days.end(day)))
                .mapToDouble(period -> raw.valueAsOf(period, time))
                .toArray();
    }

    /** A broken feed sends zeros, or yesterday once more. Only days that come out whole can be judged. */
    private void checkDays() {
        for (int first = 0, end; first < raw.size(); first = Math.max(end, first + 1)) {
            LocalDate day = days.dayOf(raw.start(first));
            end = raw.countEndedBy(days.end(day));
            for (int version = raw.firstVersion(first); version < raw.firstVersion(first + 1); version++) {
                long time = raw.availableAt(version);
                int[] batch = IntStream.range(first, end)
                        .map(period -> raw.versionAsOf(period, time))
                        .filter(each -> each >= 0 && raw.availableAt(each) == time)
                        .toArray();
                if (batch.length >= FEWEST_IN_DAY && batch.length == end - first) {
                    int start = first;
                    faultOf(day, batch)
                            .ifPresent(fault ->
                                    IntStream.range(0, batch.length).forEach(i -> note(fault, start + i, batch[i])));
                }
            }
        }
    }

    private Optional<Fault> faultOf(LocalDate day, int[] batch) {
        double[] values = IntStream.of(batch).mapToDouble(raw::value).toArray();
        long time = raw.availableAt(batch[0]);
        boolean constant = DoubleStream.of(values).allMatch(value -> value == values[0]);
        // Hydro markets have real days of one price, and a wind farm of full power, but neither of exactly zero.
        if (constant
                ? !load && values[0] != 0
                : !Arrays.equals(values, valuesOf(day.minusDays(1), time)) || !isLively(values)) {
            return Optional.empty();
        }
        long lively = IntStream.rangeClosed(1, FEWEST_DAYS)
                .filter(back -> {
                    double[] earlier = valuesOf(day.minusDays(back), time);
                    return isLively(earlier)
                            && (constant || !Arrays.equals(earlier, valuesOf(day.minusDays(back + 1L), time)));
                })
                .count();
        Fault repeated = price ? Fault.REPEATED_PRICES : Fault.REPEATED_DAY;
        return 2 * lively >= FEWEST_DAYS ? Optional.of(constant ? Fault.CONSTANT_DAY : repeated) : Optional.empty();
    }

    private static boolean isLively(double[] values) {
        return DoubleStream.of(values).distinct().count() >= FEWEST_DISTINCT;
    }

    private void note(Fault fault, int period, int version) {
        double[] range = usualRange(version);
        byVersion.putIfAbsent(
                version,
                new Finding(
                        fault, raw.start(period), raw.availableAt(version), raw.value(version), range[0], range[1]));
    }

    /** For example "load_forecast_mw is 0 for all of 2024-06-20". The newest finding stands for all. */
    public static String describe(String name, List<Finding> findings, MarketDays days) {
        LocalDate day = days.dayOf(findings.getLast().start());
        Finding worst = findings.stream()
                .filter(finding -> days.dayOf(finding.start()).equals(day))
                .max(Comparator.comparingDouble(finding -> Math.abs(finding.value())))
                .orElseThrow();
        long others = findings.stream()
                        .map(finding -> days.dayOf(finding.start()))
                        .distinct()
                        .count()
                - 1;
        String text = switch (worst.fault()) {
            case CONSTANT_DAY -> " is " + CsvText.number(worst.value()) + " for all of " + day;
            case REPEATED_DAY, REPEATED_PRICES -> " on " + day + " is a copy of the day before";
            case SPIKE, OUT_OF_RANGE ->
                Text.format(
                        " is %s on %s at %s, against a usual %,.0f to %,.0f",
                        BigDecimal.valueOf(worst.value()).stripTrailingZeros().toPlainString(),
                        day,
                        days.local(worst.start()).toLocalTime(),
                        worst.low(),
                        worst.high());
        };
        return name + text + (others == 0 ? "" : " (and is suspect on " + Text.count(others, "earlier day") + ")");
    }
}
