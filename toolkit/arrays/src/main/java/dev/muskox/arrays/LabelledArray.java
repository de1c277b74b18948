package dev.muskox.arrays;

import dev.muskox.arrays.internal.lazy.Aggregate;
import dev.muskox.arrays.internal.lazy.Node;
import dev.muskox.arrays.internal.lazy.RollingMean;
import dev.muskox.arrays.internal.lazy.RunningStatistic;
import dev.muskox.arrays.internal.values.Indices;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.io.NotSerializableException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Numbers with named dimensions and coordinates. Every step is lazy: nothing is read until {@link #values()},
 * {@link #value()}, {@link #toTable()} or {@link #load()}, which work through the chunks on all cores. Missing is NaN.
 *
 * {@snippet :
 * LabelledArray annual = variable("sea.zarr", "tos").nearest("lat", 0).nearest("lon", 272).rollingMean("time", 365);
 * }
 */
public final class LabelledArray implements Serializable {
    /** The attribute in which generated data says so. It is the only one that arithmetic keeps. */
    static final String TITLE = "title";

    private static final int MOST_SENT = 32 << 20;

    private final String name;
    private final List<String> dimensions;
    private final List<Coordinate> coordinates;
    private final Map<String, Object> attributes;
    private final DataType type;
    private final Node node;

    LabelledArray(
            String name,
            List<String> dimensions,
            List<Coordinate> coordinates,
            Map<String, Object> attributes,
            DataType type,
            Node node) {
        this.type = type;
        this.name = name;
        this.dimensions = dimensions;
        this.coordinates = coordinates;
        this.attributes = attributes;
        this.node = node;
    }

    /** Values in memory, with one coordinate for each dimension, and then any that lie {@linkplain Coordinate#along along} one of those. */
    public static LabelledArray of(String name, NdArray values, Coordinate... coordinates) {
        int[] shape = values.shape();
        List<String> dimensions = Stream.of(coordinates)
                .limit(shape.length)
                .map(Coordinate::dimension)
                .distinct()
                .toList();
        if (dimensions.size() != shape.length
                || Stream.of(coordinates).map(Coordinate::name).distinct().count() != coordinates.length
                || Stream.of(coordinates)
                        .anyMatch(labels -> !dimensions.contains(labels.dimension())
                                || labels.size() != shape[dimensions.indexOf(labels.dimension())])) {
            throw new MuskoxException("The shape " + Arrays.toString(shape)
                    + " needs a coordinate of each length, in that order, but got "
                    + Stream.of(coordinates)
                            .map(labels -> labels.name() + ": " + labels.size())
                            .toList() + ".");
        }
        DataType type = precisionOf(values.type());
        return new LabelledArray(name, dimensions, List.of(coordinates), Map.of(), type, inMemory(values.as(type)));
    }

    static DataType precisionOf(DataType stored) {
        return stored == DataType.FLOAT32 || stored.size() <= 2 ? DataType.FLOAT32 : DataType.FLOAT64;
    }

    static Node inMemory(NdArray values) {
        return Node.ofStored(
                values.shape(),
                (_, _) -> 0,
                Runtime.getRuntime().availableProcessors(),
                indices -> values.take(indices).numbers());
    }

    public LabelledArray named(String other) {
        return new LabelledArray(other, dimensions, coordinates, attributes, type, node);
    }

    /** Adds attributes, replacing any with the same names. */
    public LabelledArray withAttributes(Map<String, ?> more) {
        Map<String, Object> all = new LinkedHashMap<>(attributes);
        all.putAll(more);
        return new LabelledArray(name, dimensions, coordinates, Collections.unmodifiableMap(all), type, node);
    }

    /** Adds labels along a dimension, or replaces those with the same name. */
    public LabelledArray withCoordinate(Coordinate labels) {
        if (labels.size() != node.shape()[axis(labels.dimension())]) {
            throw new MuskoxException(outline() + " cannot take " + Text.count(labels.size(), "label") + " along "
                    + labels.dimension() + ".");
        }
        Map<String, Coordinate> all = new LinkedHashMap<>();
        Stream.concat(coordinates.stream(), Stream.of(labels)).forEach(each -> all.put(each.name(), each));
        return new LabelledArray(name, dimensions, List.copyOf(all.values()), attributes, type, node);
    }

    /** FLOAT32 if that holds all that it was made from, and otherwise FLOAT64. Sinks store this type; arithmetic is in float64 either way. */
    public DataType type() {
        return type;
    }

    public List<Coordinate> coordinates() {
        return coordinates;
    }

    public String name() {
        return name;
    }

    public List<String> dimensions() {
        return dimensions;
    }

    public int[] shape() {
        return node.shape().clone();
    }

    /** The stored attributes, such as units, and the store's title. Arithmetic drops all but that, since they may no longer hold. */
    public Map<String, Object> attributes() {
        return attributes;
    }

    /** A dimension's own labels, or others that lie along a dimension, such as the latitudes of stations. */
    public Coordinate coordinate(String coordinate) {
        return coordinates.stream()
                .filter(labels -> labels.name().equals(coordinate))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown(
                        "coordinate of " + name + " named",
                        coordinate,
                        coordinates.stream().map(Coordinate::name).toList()));
    }

    /** One position, counted from the end if it is negative. The dimension goes. */
    public LabelledArray index(String dimension, int position) {
        int length = node.shape()[axis(dimension)];
        return select(
                dimension, positions(dimension, Slice.at(position < 0 ? (long) length + position : position)), true);
    }

    public LabelledArray index(String dimension, Slice slice) {
        return select(dimension, positions(dimension, slice), false);
    }

    /** The one position with this label. The dimension goes. */
    public LabelledArray at(String coordinate, double label) {
        return matching(coordinate, coordinate(coordinate).between(label, label), String.valueOf(label), true);
    }

    /** A string label, or all the times within a text such as "1999-03". The dimension goes if just one matches. */
    public LabelledArray at(String coordinate, String label) {
        return matching(coordinate, coordinate(coordinate).between(label, label), label, true);
    }

    /** The labels from one number to another, both included, whichever way the coordinate runs. */
    public LabelledArray between(String coordinate, double from, double to) {
        return matching(coordinate, coordinate(coordinate).between(from, to), from + " to " + to, false);
    }

    /** The times from the start of one text to the end of another, such as "1999" to "2001-06". */
    public LabelledArray between(String coordinate, String from, String to) {
        return matching(coordinate, coordinate(coordinate).between(from, to), from + " to " + to, false);
    }

    /** The position with the nearest label. The dimension goes. */
    public LabelledArray nearest(String coordinate, double label) {
        return select(
                coordinate(coordinate).dimension(),
                new int[] {coordinate(coordinate).nearest(label)},
                true);
    }

    public LabelledArray nearest(String coordinate, String time) {
        return select(
                coordinate(coordinate).dimension(),
                new int[] {coordinate(coordinate).nearest(time)},
                true);
    }

    /** The same values with all the dimensions in this order. */
    public LabelledArray transpose(String... order) {
        int[] lengths = Stream.of(order)
                .distinct()
                .mapToInt(dimension -> node.shape()[axis(dimension)])
                .toArray();
        if (order.length != dimensions.size() || lengths.length != order.length) {
            throw new MuskoxException("Name each dimension of " + outline() + " once.");
        }
        return dimensions.equals(List.of(order))
                ? this
                : new LabelledArray(
                        name,
                        List.of(order),
                        coordinates,
                        attributes,
                        type,
                        node.broadcast(
                                lengths,
                                dimensions.stream()
                                        .mapToInt(List.of(order)::indexOf)
                                        .toArray()));
    }

    /** Drops the dimensions of length 1. */
    public LabelledArray squeeze() {
        LabelledArray squeezed = this;
        for (String dimension : dimensions) {
            squeezed = node.shape()[axis(dimension)] == 1 ? squeezed.index(dimension, 0) : squeezed;
        }
        return squeezed;
    }

    /** For example {@code map(Math::sqrt)}. The function may be called from several threads. */
    public LabelledArray map(DoubleUnaryOperator function) {
        return new LabelledArray(name, dimensions, coordinates, title(this), type, node.map(function));
    }

    /** Element by element. Dimensions are matched by name, and one that only either has is repeated in the other. */
    public LabelledArray combine(LabelledArray other, DoubleBinaryOperator function) {
        List<String> all = Stream.concat(dimensions.stream(), other.dimensions.stream())
                .distinct()
                .toList();
        int[] shape = all.stream()
                .mapToInt(dimension -> dimensions.contains(dimension)
                        ? node.shape()[axis(dimension)]
                        : other.node.shape()[other.axis(dimension)])
                .toArray();
        Map<String, Coordinate> labels = new LinkedHashMap<>();
        Stream.concat(coordinates.stream(), other.coordinates.stream()).forEach(next -> {
            if (!labels.computeIfAbsent(next.name(), _ -> next).sameLabels(next)) {
                throw new MuskoxException("The coordinates differ (" + labels.get(next.name()) + ", and " + next
                        + "). Select the same labels in both.");
            }
        });
        Function<LabelledArray, Node> spread = array -> {
            int[] places = array.dimensions.stream().mapToInt(all::indexOf).toArray();
            if (IntStream.range(0, places.length)
                    .anyMatch(d -> shape[places[d]] != array.node.shape()[d])) {
                throw new MuskoxException("The shapes differ: " + outline() + ", and " + other.outline() + ".");
            }
            return array.dimensions.equals(all) ? array.node : array.node.broadcast(shape, places);
        };
        return new LabelledArray(
                name,
                all,
                List.copyOf(labels.values()),
                title(this, other),
                type == other.type ? type : DataType.FLOAT64,
                spread.apply(this).combine(spread.apply(other), function));
    }

    public LabelledArray plus(LabelledArray other) {
        return combine(other, Double::sum);
    }

    public LabelledArray plus(double number) {
        return map(value -> value + number);
    }

    public LabelledArray minus(LabelledArray other) {
        return combine(other, (a, b) -> a - b);
    }

    public LabelledArray minus(double number) {
        return plus(-number);
    }

    public LabelledArray times(LabelledArray other) {
        return combine(other, (a, b) -> a * b);
    }

    public LabelledArray times(double number) {
        return map(value -> value * number);
    }

    public LabelledArray dividedBy(LabelledArray other) {
        return combine(other, (a, b) -> a / b);
    }

    public LabelledArray dividedBy(double number) {
        return map(value -> value / number);
    }

    /** Over these dimensions, or over all if none is named. Like the other statistics, it skips NaN. */
    public LabelledArray mean(String... over) {
        return reduce(RunningStatistic.Statistic.MEAN, over);
    }

    public LabelledArray sum(String... over) {
        return reduce(RunningStatistic.Statistic.SUM, over);
    }

    public LabelledArray min(String... over) {
        return reduce(RunningStatistic.Statistic.MIN, over);
    }

    public LabelledArray max(String... over) {
        return reduce(RunningStatistic.Statistic.MAX, over);
    }

    /** The standard deviation of the population, as in xarray. */
    public LabelledArray std(String... over) {
        return reduce(RunningStatistic.Statistic.STD, over);
    }

    /** The mean of each value and the {@code window - 1} before it; NaN unless all of them are there. */
    public LabelledArray rollingMean(String dimension, int window) {
        if (window < 1) {
            throw new MuskoxException("A window needs at least 1 value, not " + window + ".");
        }
        return new LabelledArray(
                name, dimensions, coordinates, attributes, type, new RollingMean(node, axis(dimension), window).node());
    }

    /** Computes float64 values, up to 2 GB. */
    public NdArray values() {
        return values(DataType.FLOAT64);
    }

    /** In another type. Values that are stored in that type are not converted. */
    public NdArray values(DataType wanted) {
        requireSize(wanted);
        return node.asStored()
                .map(stored -> new NdArray(stored.type(), node.shape(), stored.array(), List.of()))
                .orElseGet(() -> NdArray.of(node.compute()).reshape(node.shape()))
                .as(wanted);
    }

    /** Computes the only value. */
    public double value() {
        if (IntStream.of(node.shape()).anyMatch(length -> length != 1)) {
            throw new MuskoxException(outline() + " is not a single value. Select or reduce further, or use values().");
        }
        return compute()[0];
    }

    /** Computes now and keeps the values in memory, so that later steps need not read again. */
    public LabelledArray load() {
        return new LabelledArray(
                name,
                dimensions,
                coordinates,
                attributes,
                type,
                inMemory(values(node.stored() == null ? DataType.FLOAT64 : type)));
    }

    /** A Tablesaw table with a row for each value, and a column for each dimension and coordinate. */
    public Table toTable() {
        return LongTables.of(this, compute());
    }

    private static Map<String, Object> title(LabelledArray... arrays) {
        String titles = Stream.of(arrays)
                .map(array -> array.attributes.get(TITLE))
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .distinct()
                .collect(Collectors.joining(" "));
        return titles.isEmpty() ? Map.of() : Map.of(TITLE, titles);
    }

    private double[] compute() {
        requireSize(DataType.FLOAT64);
        return node.compute();
    }

    private void requireSize(DataType wanted) {
        double bytes = IntStream.of(node.shape())
                .asDoubleStream()
                .reduce(node.stored() == null ? Double.BYTES : wanted.size(), (a, b) -> a * b);
        if (bytes > Sizes.LARGEST) {
            throw new MuskoxException(Text.format(
                    "%s is %,.1f GB, and one result is limited to 2 GB. Select or reduce first.",
                    outline(), bytes / 1e9));
        }
    }

    private LabelledArray reduce(RunningStatistic.Statistic statistic, String[] over) {
        Stream.of(over).forEach(this::axis);
        List<String> kept = dimensions.stream()
                .filter(dimension -> over.length > 0 && !List.of(over).contains(dimension))
                .toList();
        return new LabelledArray(
                name,
                kept,
                coordinates.stream()
                        .filter(labels -> kept.contains(labels.dimension()))
                        .toList(),
                attributes,
                type,
                new Aggregate(node, kept.stream().mapToInt(this::axis).toArray(), statistic).node());
    }

    private LabelledArray matching(String coordinate, int[] positions, String wanted, boolean dropSingle) {
        if (positions.length == 0) {
            throw new MuskoxException("No label matches " + Text.quote(wanted) + " in " + coordinate(coordinate) + "."
                    + (dropSingle ? " For the closest, use nearest(...)." : ""));
        }
        return select(coordinate(coordinate).dimension(), positions, dropSingle && positions.length == 1);
    }

    private LabelledArray select(String dimension, int[] positions, boolean drop) {
        List<Coordinate> kept = coordinates.stream()
                .filter(labels -> !drop || !labels.dimension().equals(dimension))
                .map(labels -> labels.dimension().equals(dimension) ? labels.take(positions) : labels)
                .toList();
        return new LabelledArray(
                name,
                dimensions.stream()
                        .filter(other -> !drop || !other.equals(dimension))
                        .toList(),
                kept,
                attributes,
                type,
                node.select(axis(dimension), positions, drop));
    }

    private int[] positions(String dimension, Slice slice) {
        Indices indices = slice.resolve(node.shape()[axis(dimension)], dimension);
        return LongStream.range(0, indices.count())
                .mapToInt(position -> (int) indices.get(position))
                .toArray();
    }

    private int axis(String dimension) {
        if (!dimensions.contains(dimension)) {
            throw Suggestions.unknown("dimension of " + name + " named", dimension, dimensions);
        }
        return dimensions.indexOf(dimension);
    }

    /** A pipeline's stage that uses an array is told apart by its values, and takes them to other processes. */
    @Serial
    private Object writeReplace() throws NotSerializableException {
        if (IntStream.of(node.shape()).asDoubleStream().reduce(1, (a, b) -> a * b) > MOST_SENT) {
            throw new NotSerializableException(outline() + ", with over 33 million values,");
        }
        return new LoadedArray(
                name, dimensions, coordinates, new TreeMap<>(attributes), type, node.shape(), values().toDoubles());
    }

    private String outline() {
        return Text.printable(name
                + dimensions.stream()
                        .map(dimension -> dimension + ": " + node.shape()[axis(dimension)])
                        .collect(Collectors.joining(", ", " (", ")")));
    }

    @Override
    public String toString() {
        return outline()
                + (attributes.get("units") instanceof String units ? " in " + Text.printable(units) : "")
                + coordinates.stream().map(labels -> "\n  " + labels).collect(Collectors.joining());
    }
}
