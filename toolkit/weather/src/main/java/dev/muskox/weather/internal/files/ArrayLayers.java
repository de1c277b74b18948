package dev.muskox.weather.internal.files;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.sheet.NumericTimes;
import dev.muskox.market.internal.time.SortedTimes;
import dev.muskox.weather.internal.archives.ShortNames;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Geography;
import dev.muskox.weather.internal.grid.Points;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A labelled array's times as layers. A model calendar's dates are taken as the real ones: those that do not exist are dropped, and the day before fills a gap. */
final class ArrayLayers implements Layer.StoredField, Layer.Stack {
    private static final long MONTH = 30 * TimeText.DAY;

    private final String name;
    private final String variable;
    private final LabelledArray given;
    private final Map<String, Object> attributes;
    private final boolean fromEcmwf;
    private final long boundedLength;
    private @Nullable LabelledArray ordered;
    private @Nullable Points points;

    /**
     * @param fromEcmwf whether the file's own attributes show that it came out of ECMWF's archive
     * @param boundedLength the seconds between each time's bounds, or 0
     */
    ArrayLayers(String name, LabelledArray array, boolean fromEcmwf, long boundedLength) {
        this.name = name;
        variable = ShortNames.of(array.name());
        attributes = array.attributes();
        this.fromEcmwf = fromEcmwf
                || attributes.containsKey("GRIB_stepType")
                || String.valueOf(attributes.get("units")).contains("**")
                || "Total precipitation".equals(attributes.get("long_name"));
        this.boundedLength = boundedLength;
        given = withDates(array);
    }

    /** The Copernicus store has numbered months like 19840101. */
    static LabelledArray withDates(LabelledArray array) {
        return array.coordinates().stream()
                .filter(labels -> labels.name().equals("date")
                        && labels.hasNumbers()
                        && Fields.findTimes(array).isEmpty())
                .filter(labels -> DoubleStream.of(labels.numbers())
                        .allMatch(date -> NumericTimes.isUnmistakable(String.valueOf((long) date)) && date < 1e8))
                .findFirst()
                .map(labels -> array.withCoordinate(Coordinate.ofTimes(
                                "date",
                                DoubleStream.of(labels.numbers())
                                        .mapToObj(date -> TimeText.instant(
                                                NumericTimes.spelt(String.valueOf((long) date)) + "T00:00:00Z"))
                                        .toList())
                        .along(labels.dimension())))
                .orElse(array);
    }

    String variable() {
        return variable;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public synchronized Points points() {
        points = points == null ? Geography.points(given) : points;
        return points;
    }

    /** With time first, and then latitude and longitude. */
    synchronized LabelledArray ordered() {
        if (ordered != null) {
            return ordered;
        }
        List<String> order = Stream.of(Fields.times(given), Geography.latitudes(given), Geography.longitudes(given))
                .map(Coordinate::dimension)
                .distinct()
                .toList();
        LabelledArray array = given;
        for (String other : given.dimensions()) {
            int length =
                    order.contains(other) ? 0 : given.shape()[given.dimensions().indexOf(other)];
            if (length == 1 || (length > 1 && other.equals("expver"))) {
                array = firstWithValue(array, other, length);
            }
        }
        if (array.dimensions().size() != order.size()) {
            throw new MuskoxException(name + " has the dimensions " + given.dimensions() + ", but needs " + order
                    + ". Select one of each level or member first.");
        }
        ordered = array.transpose(order.toArray(String[]::new));
        return ordered;
    }

    /** ERA5's final months are under one expver, and its preliminary ones under the next. */
    private static LabelledArray firstWithValue(LabelledArray array, String dimension, int length) {
        return IntStream.range(0, length)
                .mapToObj(position -> array.index(dimension, position))
                .reduce((first, later) -> first.combine(later, (one, other) -> Double.isNaN(one) ? other : one))
                .orElseThrow();
    }

    @Override
    public float[] read(int[] positions, Cells cells) {
        LabelledArray array = ordered();
        LabelledArray cut = array.index(array.dimensions().getFirst(), Slice.at(positions))
                .index(array.dimensions().getLast(), Slice.at(cells.columns()));
        return (points().scattered() ? cut : cut.index(cut.dimensions().get(1), Slice.at(cells.rows())))
                .values(DataType.FLOAT32)
                .toFloats();
    }

    /** Those of the times that are not missing, from the earliest. */
    private int[] positions() {
        double[] seconds = Fields.times(given).seconds();
        return IntStream.range(0, seconds.length)
                .filter(i -> Double.isFinite(seconds[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> seconds[i]))
                .mapToInt(i -> i)
                .toArray();
    }

    private long[] times(int[] positions) {
        double[] seconds = Fields.times(given).seconds();
        return IntStream.of(positions).mapToLong(i -> Math.round(seconds[i])).toArray();
    }

    /** Millimetres in each hour are a rate already. */
    private OptionalDouble toSum() {
        String units = String.valueOf(attributes.get("units"));
        long[] times = times(positions());
        return times.length == 0 || (units.equals("mm") && SortedTimes.shortestGap(times) == TimeText.HOUR)
                ? OptionalDouble.empty()
                : ShortNames.sumScale(variable, units);
    }

    private Optional<SumPeriods.Period> statedPeriod() {
        return boundedLength > 0
                ? Optional.of(new SumPeriods.Period(boundedLength, false))
                : Optional.of(SumPeriods.Period.SINCE_THE_START)
                        .filter(_ -> Fields.times(given).dimension().matches("step|lead_time|forecast_period"));
    }

    @Override
    public boolean needsPeriod() {
        return toSum().isPresent() && statedPeriod().isEmpty();
    }

    @Override
    public Optional<SumPeriods.Verdict> verdict() {
        return needsPeriod()
                ? new SumPeriods(variable, this, times(positions()), positions(), attributes).verdict(fromEcmwf)
                : Optional.empty();
    }

    @Override
    public List<Layer> layers(SumPeriods.@Nullable Period sums) {
        Coordinate axis = Fields.times(ordered());
        int[] positions = positions();
        if (positions.length < axis.size()) {
            Warnings.warn(name + ": left out " + Text.count(axis.size() - positions.length, "field")
                    + " whose time is missing.");
        }
        long[] times = times(positions);
        long step = stepOf(times);
        String units = String.valueOf(attributes.get("units"));
        OptionalDouble toSum = toSum();
        if (toSum.isPresent()) {
            SumPeriods.Period period =
                    Optional.ofNullable(sums).or(this::statedPeriod).orElseThrow(() -> SumPeriods.ask(name));
            return summed(times, positions, step, period, toSum.getAsDouble());
        }
        if ("accum".equals(attributes.get("GRIB_stepType"))) {
            Warnings.warn(
                    name
                            + " is a sum up to each time. It stays as it is stored; only ssrd, strd and tp become means over their periods.");
        }
        boolean centred = step < TimeText.DAY
                && String.valueOf(attributes.get("cell_methods")).matches(".*time: mean.*")
                && times.length > 0
                && times[0] % step != 0;
        // ERA5's mean rates are over the hour before.
        boolean rate = step < TimeText.DAY && "avg".equals(attributes.get("GRIB_stepType"));
        CfCalendar calendar = CfCalendar.named(axis.calendar().orElseThrow());
        SortedMap<Long, Layer> layers = new TreeMap<>();
        for (int i = 0; i < times.length; i++) {
            var term = new Layer.Term(this, positions[i], ShortNames.scale(variable, units));
            long length = rate ? Math.min(step, TimeText.HOUR) : step;
            realStart(calendar, times[i] - (rate ? length : centred ? step / 2 : 0), step)
                    .ifPresent(start -> layers.put(
                            start,
                            Layer.of(
                                    Layer.NO_RUN,
                                    start,
                                    step >= TimeText.DAY || centred || rate ? end(start, length) : start,
                                    term,
                                    ShortNames.offset(variable, units))));
        }
        if (!calendar.isReal() && step <= TimeText.DAY && !layers.isEmpty()) {
            long last = layers.lastKey();
            List.copyOf(layers.values()).stream()
                    .filter(layer -> layer.from() + TimeText.DAY < last)
                    .forEach(layer -> layers.putIfAbsent(
                            layer.from() + TimeText.DAY,
                            layer.during(layer.from() + TimeText.DAY, layer.to() + TimeText.DAY)));
        }
        return List.copyOf(layers.values());
    }

    private List<Layer> summed(long[] times, int[] positions, long step, SumPeriods.Period period, double toSum) {
        LongUnaryOperator startOf = SumPeriods.startOf(period, times[0]);
        // A day's or a month's row is named by its start, and holds the mean of such sums or the one sum of all of it.
        boolean wholeRows = period.seconds() > 0
                && (step > TimeText.DAY
                        || (step == TimeText.DAY && (period.seconds() == step || times[0] % step == 0)));
        List<Layer> layers = new ArrayList<>();
        for (int i = 0; i < times.length; i++) {
            long from = wholeRows
                    ? realStart(CfCalendar.PROLEPTIC, times[i], step).orElseThrow()
                    : startOf.applyAsLong(times[i]);
            long to = wholeRows ? end(from, step) : times[i];
            long length = wholeRows && period.seconds() < 28 * TimeText.DAY ? period.seconds() : to - from;
            layers.add(Layer.of(
                    Layer.NO_RUN,
                    from,
                    to,
                    new Layer.Term(
                            this,
                            positions[i],
                            toSum * ShortNames.fluxScale(variable, length).orElseThrow()),
                    0));
        }
        return period.equals(SumPeriods.Period.SINCE_THE_START)
                ? IntStream.range(1, times.length)
                        .filter(i -> times[i] > times[i - 1])
                        .mapToObj(i -> layers.get(i).since(layers.get(i - 1)))
                        .toList()
                : layers;
    }

    /** A month counts as 30 days. */
    private long stepOf(long[] times) {
        long gap = times.length < 2
                        && String.valueOf(attributes.get("GRIB_stepType")).matches("avg(ad|id|ua)")
                ? MONTH
                : SortedTimes.shortestGap(LongStream.of(times).distinct().toArray());
        // A download of monthly means may have the same month of each year.
        if ((gap > TimeText.DAY && gap < 28 * TimeText.DAY) || (gap > 31 * TimeText.DAY && !fromEcmwf)) {
            throw new MuskoxException(name + " has a value every " + TimeText.length(gap)
                    + ". Features need months, days or shorter steps.");
        }
        return gap > TimeText.DAY ? MONTH : gap;
    }

    static long end(long start, long step) {
        return step > TimeText.DAY
                ? LocalDate.ofEpochDay(Math.floorDiv(start, TimeText.DAY))
                                .plusMonths(1)
                                .toEpochDay()
                        * TimeText.DAY
                : start + step;
    }

    private static OptionalLong realStart(CfCalendar calendar, long time, long step) {
        CfCalendar.Day day =
                (calendar.isReal() ? CfCalendar.PROLEPTIC : calendar).day(Math.floorDiv(time, TimeText.DAY));
        YearMonth month = YearMonth.of(day.year(), day.month());
        return step <= TimeText.DAY && !month.isValidDay(day.day())
                ? OptionalLong.empty()
                : OptionalLong.of(
                        month.atDay(step > TimeText.DAY ? 1 : day.day()).toEpochDay() * TimeText.DAY
                                + (step < TimeText.DAY ? Math.floorMod(time, TimeText.DAY) : 0));
    }
}
