package dev.muskox.weather.internal.files;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.time.SortedTimes;
import dev.muskox.weather.internal.energy.Sun;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Finds out what period a NetCDF variable's sums cover, which such files seldom say. ERA5 sums each hour, also in a download of
 * every third; ERA5-Land sums since 00 UTC; a forecast since its start; and monthly means hold a day's sum. They carry the same
 * attributes, so the values must tell: a running total never falls, and an hour's sunshine has a limit.
 */
public final class SumPeriods {
    /** The most that an hour can hold, as a mean in W/m2. */
    private static final Map<String, Double> MOST = Map.of("ssrd", 1400.0, "strd", 650.0);

    private static final int PROBE_TIMES = 240;
    private static final int PROBE_POINTS = 400;

    /** A fixed length in seconds, or with 0 a running total. */
    public record Period(long seconds, boolean fromMidnight) {
        static final Period HOUR = new Period(TimeText.HOUR, false);
        static final Period DAY = new Period(TimeText.DAY, false);
        static final Period SINCE_MIDNIGHT = new Period(0, true);
        static final Period SINCE_THE_START = new Period(0, false);

        public static Period parse(String text) {
            return switch (Names.slug(text)) {
                case "since_midnight" -> SINCE_MIDNIGHT;
                case "since_start" -> SINCE_THE_START;
                default -> {
                    if (!text.strip().matches("\\d.*")) {
                        throw new MuskoxException(
                                Text.quote(text)
                                        + " is not the period of a sum. Give a length such as 1h or 1d, since-midnight, or since-start.");
                    }
                    yield new Period(TimeText.seconds(text), false);
                }
            };
        }
    }

    /** {@code guess} says what they were taken for, and is empty if there is no doubt. */
    record Verdict(Period period, String guess) {}

    private final String variable;
    private final Layer.Stack stack;
    private final long[] times;
    private final long step;
    private final Map<String, Object> attributes;

    private int falls;
    private int rises;
    private int resets;
    private int crossings;
    private boolean tooLarge;
    private boolean flatInDaylight;
    private boolean allZero = true;

    /** {@code positions} are those of the rising {@code times} in the stack. */
    SumPeriods(String variable, Layer.Stack stack, long[] times, int[] positions, Map<String, Object> attributes) {
        this.variable = variable;
        this.stack = stack;
        this.times = times;
        this.attributes = attributes;
        step = SortedTimes.shortestGap(LongStream.of(times).distinct().toArray());
        Points points = stack.points();
        int count = Math.min(PROBE_POINTS, points.size());
        int[] chosen = IntStream.range(0, count)
                .map(i -> (int) ((long) i * points.size() / count))
                .toArray();
        Cells cells = Cells.covering(
                points,
                IntStream.of(chosen)
                        .filter(point -> count < PROBE_POINTS || point % 5 == 0 || points.scattered())
                        .toArray());
        int length = Math.min(step >= TimeText.DAY ? 31 : PROBE_TIMES, times.length);
        examine(stack.read(Arrays.copyOf(positions, length), cells), length, cells.size());
    }

    private void examine(float[] values, int length, int size) {
        double largest = IntStream.range(0, values.length)
                .mapToDouble(i -> values[i])
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        // Packing makes a total wobble by a step of its own.
        double noise = 1e-4 * largest;
        tooLarge = largest / TimeText.HOUR > MOST.getOrDefault(variable, Double.MAX_VALUE);
        allZero = largest <= 0;
        for (int t = 1; t < length; t++) {
            boolean sameDay = dayOf(times[t]) == dayOf(times[t - 1]);
            boolean fell = false;
            boolean rose = false;
            boolean lit = false;
            for (int i = t * size; i < (t + 1) * size; i++) {
                fell |= values[i] < values[i - size] - noise;
                rose |= values[i] > values[i - size] + noise;
                lit |= values[i] > noise;
            }
            falls += fell && sameDay ? 1 : 0;
            rises += rose && sameDay ? 1 : 0;
            resets += fell && !sameDay ? 1 : 0;
            crossings += !sameDay && lit ? 1 : 0;
            flatInDaylight |= sameDay
                    && lit
                    && !rose
                    && !fell
                    && (variable.equals("strd") || (variable.equals("ssrd") && isDaylight(times[t - 1], times[t])));
        }
    }

    /** The total at 00 UTC is the day before's. */
    private static long dayOf(long time) {
        return Math.floorDiv(time - 1, TimeText.DAY);
    }

    /** Whether the sun stands well above the horizon of the middle of the grid at some time in between. */
    private boolean isDaylight(long from, long to) {
        int middle = stack.points().size() / 2;
        double north = Math.toRadians(stack.points().latitude(middle));
        double east = Math.toRadians(stack.points().longitude(middle));
        return Sun.between(from, to).stream()
                .anyMatch(sun -> Math.cos(north) * (sun.x() * Math.cos(east) + sun.y() * Math.sin(east))
                                + sun.z() * Math.sin(north)
                        > 0.15);
    }

    private boolean hasSpacing(double degrees) {
        double[] axis = stack.points().latitudes().length > 1
                ? stack.points().latitudes()
                : stack.points().longitudes();
        Object stated = attributes.get("GRIB_jDirectionIncrementInDegrees");
        double spacing = stated instanceof Number number
                ? number.doubleValue()
                : axis.length > 1 && !stack.points().scattered() ? Math.abs(axis[1] - axis[0]) : 0;
        return Math.abs(spacing - degrees) < 1e-3;
    }

    /** Empty if it cannot be told. {@code fromEcmwf} is whether the file came out of ECMWF's archive. */
    Optional<Verdict> verdict(boolean fromEcmwf) {
        boolean atMidnight = LongStream.of(times).allMatch(time -> time % TimeText.DAY == 0);
        if (step > 27 * TimeText.DAY
                || String.valueOf(attributes.get("GRIB_stepType")).matches("avg[ai]d")) {
            return Optional.of(new Verdict(Period.DAY, "")).filter(_ -> fromEcmwf && (atMidnight || tooLarge));
        }
        boolean daily = atMidnight && step >= TimeText.DAY;
        boolean mayRun = falls == 0 && !allZero && !daily;
        // One morning's sunshine rises hour by hour too.
        boolean climbsAndResets = rises > 2 && resets > 0 && (!variable.equals("ssrd") || step == TimeText.HOUR);
        if (mayRun && (tooLarge || hasSpacing(0.1) || climbsAndResets)) {
            if (crossings > 0 && resets == 0 && step < TimeText.DAY) {
                return Optional.of(new Verdict(Period.SINCE_THE_START, "a forecast's totals since its start"));
            }
            return Optional.of(new Verdict(Period.SINCE_MIDNIGHT, "ERA5-Land's totals since 00 UTC"))
                    .filter(_ -> resets > 0 || hasSpacing(0.1));
        }
        boolean separate = !mayRun
                || flatInDaylight
                || (rises == 0 && crossings > 0 && step < TimeText.DAY)
                || (hasSpacing(0.25) && (crossings == 0 || resets > 0 || rises == 0));
        boolean ensemble = attributes.get("GRIB_totalNumber") instanceof Number members && members.intValue() > 0;
        boolean hourly = step == TimeText.HOUR && times.length > 1;
        return Optional.of(new Verdict(Period.HOUR, hourly ? "" : "ERA5's sums over the one hour before each time"))
                .filter(_ -> separate && !tooLarge && !daily && !ensemble && (hourly || fromEcmwf));
    }

    static MuskoxException ask(String name) {
        return new MuskoxException(
                name + " holds sums, and nothing shows over what period. Give it with --sums (in Java, sumsOver(...)):"
                        + " 1h for ERA5 at any hours, 3h for its ensemble, since-midnight for ERA5-Land, since-start for a forecast, 1d for daily sums and"
                        + " monthly means, or the length that you summed over.");
    }

    /** The start of the period that ends at a time. */
    static LongUnaryOperator startOf(Period period, long firstTime) {
        return end -> period.seconds() > 0
                ? end - period.seconds()
                : period.fromMidnight() ? dayOf(end) * TimeText.DAY : firstTime - TimeText.DAY;
    }
}
