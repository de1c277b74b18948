package dev.muskox.arrays;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.lazy.Node;
import dev.muskox.arrays.internal.time.TimeAxis;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Opens an array as a labelled one, by the conventions that xarray follows. */
final class Variables {
    private Variables() {}

    static LabelledArray open(ZarrGroup group, String name) {
        ZarrArray array = group.array(name);
        long[] shape = array.shape();
        if (array.type() == DataType.STRING || LongStream.of(shape).anyMatch(length -> length > Integer.MAX_VALUE)) {
            throw new MuskoxException(name + " holds strings, or has a dimension past 2^31. Read it as a plain array.");
        }
        List<String> named = array.dimensions();
        List<String> dimensions = IntStream.range(0, shape.length)
                .mapToObj(d -> named.size() != shape.length || named.get(d).isEmpty() || named.indexOf(named.get(d)) < d
                        ? "dim_" + d
                        : named.get(d))
                .toList();
        List<Coordinate> coordinates = new ArrayList<>();
        Stream<String> listed = Stream.of(
                array.metadata().attributes().path("coordinates").asText().split(" ", -1));
        Stream.concat(dimensions.stream(), listed)
                .distinct()
                .filter(other -> other.matches("\\w[^/]*"))
                .forEach(other -> group.findArray(other)
                        .filter(labels -> labels.dimensions().size() == 1
                                && dimensions.contains(labels.dimensions().getFirst())
                                && Arrays.equals(labels.shape(), new long[] {
                                    shape[dimensions.indexOf(labels.dimensions().getFirst())]
                                }))
                        .ifPresent(labels -> coordinates.add(coordinate(other, labels))));
        ZarrArray guarded = withoutLostChunks(name, array);
        int[] chunks = array.chunkShape();
        int[] lengths = LongStream.of(shape).mapToInt(length -> (int) length).toArray();
        IntBinaryOperator chunkOf = (d, index) -> index / chunks[d];
        Function<int[][], NdArray> read =
                indices -> guarded.read(Stream.of(indices).map(Slice::at).toArray(Slice[]::new));
        boolean scaled = array.attributes().containsKey("scale_factor")
                || array.attributes().containsKey("add_offset");
        Node stored = array.type().isFloating() && !scaled && array.metadata().missingValues().length == 0
                ? Node.ofStored(lengths, chunkOf, OpenArray.of(array).concurrency(), read.andThen(NdArray::numbers))
                : new Node(
                        lengths,
                        chunkOf,
                        OpenArray.of(array).concurrency(),
                        read.andThen(values -> decoded(array, values)));
        Map<String, Object> attributes = new LinkedHashMap<>(array.attributes());
        if (group.attributes().get(LabelledArray.TITLE) instanceof String title) {
            attributes.putIfAbsent(LabelledArray.TITLE, title);
        }
        return new LabelledArray(
                name,
                dimensions,
                coordinates,
                Collections.unmodifiableMap(attributes),
                LabelledArray.precisionOf(array.type()),
                stored);
    }

    /**
     * Writers leave out a chunk that holds only the fill value, so an absent one may be dry or dark, or lost. A temperature,
     * a wind or a packed offset is never the same all over a chunk, so there it is lost, and becomes missing.
     */
    private static ZarrArray withoutLostChunks(String name, ZarrArray array) {
        JsonNode attributes = array.metadata().attributes();
        double[] marks = array.metadata().missingValues();
        boolean neverFlat = attributes.path("add_offset").asDouble(0) != 0
                || attributes
                        .path("units")
                        .asText()
                        .replaceAll("[*^ ]", "")
                        .matches("(?i)K|kelvin|h?Pa|ms-1|m/s|.*celsius|deg_?C");
        if (!neverFlat || array.type() == DataType.DATETIME64) {
            return array;
        }
        double fill = new Values(array.type(), array.metadata().fill(), false).getDouble(0);
        if (Double.isNaN(fill) || DoubleStream.of(marks).anyMatch(mark -> mark == fill)) {
            return array;
        }
        boolean canMark = array.type().isFloating() || marks.length > 0;
        var warned = new AtomicBoolean();
        return OpenArray.whenAbsent(array, array.type().isFloating() ? Double.NaN : canMark ? marks[0] : fill, _ -> {
            if (!canMark) {
                throw new MuskoxException(
                        name + " lacks a chunk, whose fill value would pass for data. Copy or download it again.");
            }
            if (!warned.getAndSet(true)) {
                Warnings.warn(
                        name + " lacks at least one chunk. Its values there are missing, and not the fill value.");
            }
        });
    }

    private static Coordinate coordinate(String name, ZarrArray labels) {
        String dimension = labels.dimensions().getFirst();
        NdArray stored = labels.read();
        if (labels.type() == DataType.STRING) {
            return new Coordinate(name, dimension, new double[0], stored.toStrings(), null);
        }
        if (TimeAxis.fits(labels.metadata())) {
            try {
                TimeAxis axis = TimeAxis.of(labels.metadata());
                return new Coordinate(
                        name,
                        dimension,
                        axis.times(stored.numbers(), labels.metadata().missingValues()).stream()
                                .mapToDouble(
                                        time -> time.map(Coordinate::seconds).orElse(Double.NaN))
                                .toArray(),
                        List.of(),
                        axis.calendar());
            } catch (MuskoxException e) {
                Warnings.warn(name + " keeps its stored numbers, because " + e.getMessage());
            }
        }
        return new Coordinate(name, dimension, decoded(labels, stored), List.of(), null);
    }

    private static double[] decoded(ZarrArray array, NdArray stored) {
        JsonNode attributes = array.metadata().attributes();
        double scale = attributes.path("scale_factor").asDouble(1);
        double offset = attributes.path("add_offset").asDouble(0);
        // NetCDF 3 has no unsigned types, and says so in an attribute instead.
        double wrap = attributes.path("_Unsigned").asText().equals("true")
                        && !array.type().isFloating()
                ? Math.pow(256, array.type().size())
                : 0;
        double[] missing = array.metadata().missingValues();
        double[] values = stored.toDoubles();
        if (TimeAxis.fits(array.metadata())) {
            // NumPy's "not a time".
            Arrays.setAll(values, i -> values[i] == (double) Long.MIN_VALUE ? Double.NaN : values[i]);
        }
        for (double mark :
                DoubleStream.of(missing).filter(value -> !Double.isNaN(value)).toArray()) {
            for (int i = 0; i < values.length; i++) {
                if (values[i] == mark) {
                    values[i] = Double.NaN;
                }
            }
        }
        if (wrap > 0) {
            Arrays.setAll(values, i -> values[i] < 0 ? values[i] + wrap : values[i]);
        }
        if (scale != 1 || offset != 0) {
            Arrays.setAll(values, i -> values[i] * scale + offset);
        }
        return values;
    }
}
