package dev.muskox.weather;

import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.weather.internal.training.TrainingArchive;
import dev.muskox.weather.internal.training.TrainingColumn;
import dev.muskox.weather.internal.training.TrainingConfiguration;
import dev.muskox.weather.internal.training.TrainingData;
import dev.muskox.weather.internal.training.TrainingDates;
import dev.muskox.weather.internal.training.TrainingStore;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A lazy view of one or more of ECMWF's training sets, in the layout of ecml-tools and anemoi-datasets. Each row is one
 * date, as (variables, members, points).
 *
 * {@snippet :
 * TrainingSet training = openDataset("era5-1979-2022.zarr", "extra-1979-2022.zarr").end(2020).frequency("6h").select("2t", "tp");
 * }
 */
public final class TrainingSet extends Wrapper<TrainingData> implements Iterable<NdArray> {
    /** One value for each variable, as the stores have them. They are not computed again for a part or a concatenation. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Statistics(double[] mean, double[] stdev, double[] minimum, double[] maximum) {}

    private final long[] dates;
    private final long step;
    private final List<TrainingColumn> columns;

    /** For the toolkit's readers. */
    public TrainingSet(TrainingData data) {
        this(data.dates(), data.step(), data.columns());
    }

    private TrainingSet(long[] dates, long step, List<TrainingColumn> columns) {
        this.dates = dates;
        this.step = step;
        this.columns = columns;
        if (columns.isEmpty() || Set.copyOf(variables()).size() < columns.size()) {
            throw new MuskoxException(
                    "A set needs at least one variable, and each name once, but this would have " + variables() + ".");
        }
    }

    /**
     * Each argument is a path, an address, a name under {@code zarr_root}, a YAML file, a {@link ZarrStore}, another set, a list
     * of those, or a map with "dataset" and options. Several are joined if their dates are the same, and otherwise concatenated.
     */
    public static TrainingSet open(Object... configuration) {
        return TrainingConfiguration.open(Arrays.asList(configuration));
    }

    /** The number of dates, missing ones included. */
    public int size() {
        return dates.length;
    }

    /** Dates, variables, members and points. */
    public int[] shape() {
        return new int[] {
            size(),
            columns.size(),
            (int) unwrap().first().data.shape()[2],
            unwrap().first().points.size()
        };
    }

    public List<String> variables() {
        return columns.stream().map(TrainingColumn::name).toList();
    }

    /** A variable's place in each row and in the statistics. */
    public int indexOf(String variable) {
        int index = variables().indexOf(variable);
        if (index < 0) {
            throw Suggestions.unknown("variable", variable, variables());
        }
        return index;
    }

    public List<Instant> dates() {
        return LongStream.of(dates).mapToObj(Instant::ofEpochSecond).toList();
    }

    public Duration frequency() {
        return Duration.ofSeconds(step);
    }

    /** The grid's name, such as "o96". */
    public String resolution() {
        return unwrap().first().resolution;
    }

    public double[] latitudes() {
        return unwrap().first().points.latitudes().clone();
    }

    public double[] longitudes() {
        return unwrap().first().points.longitudes().clone();
    }

    public Statistics statistics() {
        double[][] all = TrainingStore.STATISTICS.stream()
                .map(name -> columns.stream()
                        .map(TrainingColumn::statistics)
                        .mapToDouble(piece -> piece.store().statistic(name, piece.variable()))
                        .toArray())
                .toArray(double[][]::new);
        return new Statistics(all[0], all[1], all[2], all[3]);
    }

    /** The rows that keep their place but have no values. Reading one is an error. */
    public List<Integer> missing() {
        Set<Long> listed =
                unwrap().stores().flatMap(store -> store.missing.stream()).collect(Collectors.toSet());
        return IntStream.range(0, size())
                .filter(row -> listed.contains(dates[row])
                        && columns.stream()
                                .anyMatch(
                                        column -> column.at(dates[row]).store().rowOf(dates[row]) < 0))
                .boxed()
                .toList();
    }

    /** Counted from the end if it is negative. */
    public NdArray row(int index) {
        int row = index < 0 ? size() + index : index;
        return rows(row, row + 1).reshape(Arrays.copyOfRange(shape(), 1, 4));
    }

    /** From one row up to but not including another, as (dates, variables, members, points). */
    public NdArray rows(int from, int to) {
        if (from < 0 || to < from || to > size()) {
            throw new MuskoxException(
                    "The rows from " + from + " up to " + to + " are outside the set's " + size() + ".");
        }
        int[] shape = shape();
        shape[0] = to - from;
        DataType type = unwrap().stores().allMatch(store -> store.data.type() == DataType.FLOAT32)
                ? DataType.FLOAT32
                : DataType.FLOAT64;
        ByteBuffer all = ByteBuffer.allocate(Sizes.bytes(shape, type.size()));
        int length = shape[2] * shape[3] * type.size();
        Parallel.forEachUnlessNested(
                to - from, OpenArray.of(unwrap().first().data).concurrency(), row -> {
                    long date = dates[from + row];
                    IntStream.range(0, columns.size())
                            .boxed()
                            .collect(Collectors.groupingBy(
                                    column -> columns.get(column).at(date).store()))
                            .forEach((store, own) -> {
                                if (store.rowOf(date) < 0) {
                                    throw new MuskoxException("Row " + (from + row) + ", at "
                                            + Instant.ofEpochSecond(date) + ", is missing in " + store.name
                                            + ". missing() lists the rows to skip.");
                                }
                                ByteBuffer read = store.data
                                        .read(
                                                Slice.at(store.rowOf(date)),
                                                Slice.at(own.stream()
                                                        .mapToInt(column -> columns.get(column)
                                                                .at(date)
                                                                .variable())
                                                        .toArray()))
                                        .as(type)
                                        .toBuffer();
                                IntStream.range(0, own.size())
                                        .forEach(i -> all.put(
                                                (row * columns.size() + own.get(i)) * length,
                                                read,
                                                i * length,
                                                length));
                            });
                });
        return NdArray.of(type, all, shape);
    }

    @Override
    public Iterator<NdArray> iterator() {
        return IntStream.range(0, size()).mapToObj(this::row).iterator();
    }

    /** From the start of a year, month, day or time: 2020, 202306, "2023-06", 20200301, "2020-03-01", or a date. */
    public TrainingSet start(Object date) {
        long first = TrainingDates.period(date).start().getEpochSecond();
        return keeping(each -> each >= first, "from " + date);
    }

    /** To the end of a year, month, day or time, spelt as for {@link #start}. */
    public TrainingSet end(Object date) {
        long end = TrainingDates.period(date).end().getEpochSecond();
        return keeping(each -> each < end, "up to " + date);
    }

    private TrainingSet keeping(LongPredicate test, String description) {
        long[] kept = LongStream.of(dates).filter(test).toArray();
        if (kept.length == 0) {
            throw new MuskoxException("There are no dates " + description + ": they run " + unwrap().span() + ".");
        }
        return new TrainingSet(kept, step, columns);
    }

    /** Every so many dates, from the first: "12h", "1d", a number of hours, or a duration. */
    public TrainingSet frequency(Object length) {
        long wanted = TrainingDates.frequency(length);
        if (wanted % step != 0) {
            throw new MuskoxException("A frequency of " + TimeText.length(wanted) + " is no multiple of the set's "
                    + TimeText.length(step) + ".");
        }
        return new TrainingSet(
                LongStream.of(dates)
                        .filter(date -> (date - dates[0]) % wanted == 0)
                        .toArray(),
                wanted,
                columns);
    }

    /** In this order. */
    public TrainingSet select(String... variables) {
        return select(List.of(variables));
    }

    /** A set keeps the stored order, and a list gives its own. */
    public TrainingSet select(Collection<String> variables) {
        IntStream indices = variables.stream().mapToInt(this::indexOf);
        return new TrainingSet(
                dates,
                step,
                (variables instanceof Set<?> ? indices.sorted() : indices)
                        .mapToObj(columns::get)
                        .toList());
    }

    public TrainingSet drop(String... variables) {
        Stream.of(variables).forEach(this::indexOf);
        return select(variables().stream()
                .filter(name -> !List.of(variables).contains(name))
                .toList());
    }

    /** All the variables, in their new order. */
    public TrainingSet reorder(String... variables) {
        TrainingSet ordered = select(variables);
        if (variables.length < columns.size()) {
            throw new MuskoxException("reorder needs every variable, but lacks "
                    + Text.list(drop(variables).variables(), 12) + ". To leave some out, use select.");
        }
        return ordered;
    }

    /** Each variable's new place, counted from 0. */
    public TrainingSet reorder(Map<String, Integer> places) {
        if (!Set.copyOf(places.values())
                .equals(IntStream.range(0, places.size()).boxed().collect(Collectors.toSet()))) {
            throw new MuskoxException("reorder needs each place from 0 to " + (places.size() - 1) + " once, but got "
                    + new TreeMap<>(places) + ".");
        }
        return reorder(places.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toArray(String[]::new));
    }

    /** From old names to new ones. */
    public TrainingSet rename(Map<String, String> names) {
        names.keySet().forEach(this::indexOf);
        return new TrainingSet(
                dates,
                step,
                columns.stream()
                        .map(column -> column.named(names.getOrDefault(column.name(), column.name())))
                        .toList());
    }

    /** For features, from the first member. ssrd, strd and tp are taken as sums over the store's own step. */
    public FieldWeather weather() {
        return new FieldWeather(new TrainingArchive(this), GriddedWeather.Choice.NONE);
    }

    @Override
    public String toString() {
        List<String> lines = new ArrayList<>(unwrap().stores()
                .flatMap(store -> store.labels.stream())
                .distinct()
                .toList());
        lines.add("Training set of " + unwrap().names() + ", with the shape " + Arrays.toString(shape()));
        lines.add(Text.count(size(), "date") + " " + unwrap().span() + ", every " + TimeText.length(step)
                + (missing().isEmpty()
                        ? ""
                        : "; missing: "
                                + Text.list(
                                        missing().stream()
                                                .map(row -> Instant.ofEpochSecond(dates[row]))
                                                .toList(),
                                        3)));
        lines.add("Resolution " + resolution() + ", " + Text.count(shape()[3], "point") + ", "
                + Text.count(shape()[2], "member"));
        List<List<String>> table =
                new ArrayList<>(List.of(Stream.concat(Stream.of("variable", "index"), TrainingStore.STATISTICS.stream())
                        .toList()));
        for (TrainingColumn column : columns) {
            TrainingColumn.Piece piece = column.statistics();
            table.add(Stream.concat(
                            Stream.of(column.name(), String.valueOf(table.size() - 1)),
                            TrainingStore.STATISTICS.stream()
                                    .map(name -> piece.store().hasStatistics()
                                            ? Text.format("%.5g", piece.store().statistic(name, piece.variable()))
                                            : ""))
                    .toList());
        }
        return String.join("\n", lines) + "\n" + Text.table(table);
    }

    /** From the start of one year, month, day or time to the end of another. */
    public TrainingSet between(String from, String to) {
        return start(from).end(to);
    }

    @Override
    protected TrainingData unwrap() {
        return new TrainingData(dates, step, columns);
    }
}
