package dev.muskox.weather;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.internal.SortedTimes;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Labelled arrays on one grid. A model calendar's dates are taken as the real ones: those that do not exist are dropped, and the day before fills a gap. */
final class ArrayArchive implements Archive {
    private static final int SPAN = 96;

    /** {@code positions} are by the start of the period that each value stands for. */
    private record Field(LabelledArray array, String time, Map<Long, Integer> positions, double scale, double offset) {}

    private final String name;
    private final List<String> labels;
    private final Map<String, Field> fields = new LinkedHashMap<>();
    private final Points points;
    private final NavigableSet<Long> starts = new TreeSet<>();
    private final long step;

    ArrayArchive(String name, List<LabelledArray> arrays, List<String> notes) {
        if (arrays.isEmpty()) {
            throw new MuskoxException("Give at least one variable.");
        }
        this.name = name;
        labels = Stream.concat(
                        arrays.stream()
                                .flatMap(array ->
                                        Stream.ofNullable(array.attributes().get("title")))
                                .map(title -> Text.printable(title.toString())),
                        notes.stream())
                .distinct()
                .toList();
        points = Geography.points(arrays.getFirst());
        step = stepOf(arrays.getFirst());
        for (LabelledArray array : arrays) {
            Points own = Geography.points(array);
            if (!Arrays.equals(own.latitudes(), points.latitudes())
                    || !Arrays.equals(own.longitudes(), points.longitudes())
                    || stepOf(array) != step) {
                throw new MuskoxException(array.name() + " has another grid or time step than "
                        + arrays.getFirst().name() + ". Pool each on its own.");
            }
            Field field = field(array);
            fields.put(ShortNames.of(array.name()), field);
            starts.addAll(field.positions().keySet());
        }
    }

    /** A month counts as 30 days. */
    private static long stepOf(LabelledArray array) {
        long gap = SortedTimes.shortestGap(DoubleStream.of(Fields.times(array).seconds())
                .mapToLong(Math::round)
                .sorted()
                .distinct()
                .toArray());
        if (gap > TimeText.DAY && (gap < 28 * TimeText.DAY || gap > 31 * TimeText.DAY)) {
            throw new MuskoxException(array.name() + " has a value every " + TimeText.length(gap)
                    + ". Features need months, days or shorter steps.");
        }
        return gap > TimeText.DAY ? 30 * TimeText.DAY : gap;
    }

    private Field field(LabelledArray given) {
        Coordinate times = Fields.times(given);
        List<String> order = Stream.of(times, Geography.latitudes(given), Geography.longitudes(given))
                .map(Coordinate::dimension)
                .distinct()
                .toList();
        LabelledArray array = given;
        for (String other : given.dimensions()) {
            array = !order.contains(other) && given.shape()[given.dimensions().indexOf(other)] == 1
                    ? array.index(other, 0)
                    : array;
        }
        if (array.dimensions().size() != order.size()) {
            throw new MuskoxException(given.name() + " has the dimensions " + given.dimensions() + ", but needs "
                    + order + ". Select one of each level or member first.");
        }
        String units = String.valueOf(array.attributes().get("units")).replaceAll("[*^ ]", "");
        String variable = ShortNames.of(array.name());
        boolean summed = units.matches("Jm-2|J/m2|m")
                && ShortNames.fluxScale(variable, step).isPresent();
        long shift = step >= TimeText.DAY
                ? 0
                : summed
                        ? step
                        : String.valueOf(array.attributes().get("cell_methods")).matches(".*time: mean.*")
                                        && Math.round(times.seconds()[0]) % step != 0
                                ? step / 2
                                : 0;
        Map<Long, Integer> positions = new HashMap<>();
        CfCalendar calendar = CfCalendar.named(times.calendar().orElseThrow());
        double[] seconds = times.seconds();
        IntStream.range(0, seconds.length)
                .forEach(i -> realStart(calendar, Math.round(seconds[i]) - shift)
                        .ifPresent(start -> positions.put(start, i)));
        double scale = summed
                ? ShortNames.fluxScale(variable, step).orElseThrow()
                : variable.equals("tp") && units.matches("kgm-2s-1|mm/s")
                        ? 3600
                        : variable.equals("tcc") && units.matches("%|percent")
                                ? 0.01
                                : variable.matches("sp|msl") && units.equals("hPa") ? 100 : 1;
        return new Field(
                array.transpose(order.toArray(String[]::new)),
                times.dimension(),
                positions,
                scale,
                variable.matches("[td]2m") && units.matches("(?i).*celsius|(deg|°)?_?C") ? 273.15 : 0);
    }

    private OptionalLong realStart(CfCalendar calendar, long time) {
        CfCalendar.Day day =
                (calendar.isReal() ? CfCalendar.PROLEPTIC : calendar).day(Math.floorDiv(time, TimeText.DAY));
        YearMonth month = YearMonth.of(day.year(), day.month());
        return step <= TimeText.DAY && !month.isValidDay(day.day())
                ? OptionalLong.empty()
                : OptionalLong.of(
                        month.atDay(step > TimeText.DAY ? 1 : day.day()).toEpochDay() * TimeText.DAY
                                + (step < TimeText.DAY ? Math.floorMod(time, TimeText.DAY) : 0));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> labels() {
        return labels;
    }

    @Override
    public Points points() {
        return points;
    }

    @Override
    public List<String> variables() {
        return List.copyOf(fields.keySet());
    }

    private long next(long start) {
        return step > TimeText.DAY
                ? LocalDate.ofEpochDay(start / TimeText.DAY).plusMonths(1).toEpochDay() * TimeText.DAY
                : start + step;
    }

    @Override
    public List<Span> spans(long from, long until, ZoneId zone) {
        long first = Objects.requireNonNullElse(starts.floor(from), starts.first());
        if (first >= until || next(starts.last()) <= from) {
            throw new MuskoxException(this + ", so it has none of these days.");
        }
        return Spans.of(
                LongStream.iterate(first, start -> start < until && start <= starts.last(), this::next)
                        .toArray(),
                this::next,
                SPAN);
    }

    @Override
    public float[] read(Span span, String variable, Cells cells) {
        Field field = Objects.requireNonNull(fields.get(variable));
        boolean modelCalendar = !CfCalendar.named(Fields.findTimes(field.array())
                        .flatMap(Coordinate::calendar)
                        .orElseThrow())
                .isReal();
        int[] positions = LongStream.of(span.edges())
                .limit(span.size())
                .mapToInt(start -> field.positions()
                        .getOrDefault(
                                start, modelCalendar ? field.positions().getOrDefault(start - TimeText.DAY, -1) : -1))
                .toArray();
        LabelledArray cut = field.array()
                .index(
                        field.time(),
                        Slice.at(IntStream.of(positions)
                                .map(position -> Math.max(0, position))
                                .toArray()))
                .index(field.array().dimensions().getLast(), Slice.at(cells.columns()));
        float[] values = (points.scattered() ? cut : cut.index(cut.dimensions().get(1), Slice.at(cells.rows())))
                .values(DataType.FLOAT32)
                .toFloats();
        IntStream.range(0, positions.length)
                .filter(i -> positions[i] < 0)
                .forEach(i -> Arrays.fill(values, i * cells.size(), (i + 1) * cells.size(), Float.NaN));
        return Cells.convert(values, field.scale(), field.offset());
    }

    @Override
    public long issuedAt(Span span, int period) {
        return span.edges()[period + 1];
    }

    /** Each read is spread over the connections by itself. */
    @Override
    public int concurrency(String variable, Cells cells) {
        return 1;
    }

    @Override
    public String toString() {
        return Text.format(
                "%s has %,d points, from %s to %s",
                name, points.size(), Instant.ofEpochSecond(starts.first()), Instant.ofEpochSecond(next(starts.last())));
    }
}
