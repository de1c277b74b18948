package dev.muskox.arrays.internal.steps;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.arrays.ArraySpec;
import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All about a variable but its values and its times: what every one of its time steps has in common. */
@SuppressWarnings("ArrayRecordComponent")
public record Grid(
        String name,
        DataType type,
        List<String> dimensions,
        int[] shape,
        List<Labels> coordinates,
        Map<String, Object> attributes)
        implements Serializable {
    /** These say how the values were stored, and no longer hold once they are decoded. */
    private static final Pattern ENCODING =
            Pattern.compile("_.*|scale_factor|add_offset|missing_value|valid_(min|max|range)|coordinates|grid_mapping");

    /** A coordinate as plain data. With a calendar, the numbers are seconds since 1970. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Labels(String name, String dimension, double[] numbers, List<String> texts, String calendar)
            implements Serializable {
        static Labels of(Coordinate labels) {
            boolean times = labels.calendar().isPresent();
            return new Labels(
                    labels.name(),
                    labels.dimension(),
                    times ? labels.seconds() : labels.hasNumbers() ? labels.numbers() : new double[0],
                    times || labels.hasNumbers() ? List.of() : labels.texts(),
                    labels.calendar().orElse(""));
        }

        Map<String, Object> attributes() {
            if (!calendar.isEmpty()) {
                return Map.of("units", "seconds since 1970-01-01", "calendar", calendar);
            }
            return name.matches("lat|latitude")
                    ? Map.of("units", "degrees_north")
                    : name.matches("lon|longitude") ? Map.of("units", "degrees_east") : Map.of();
        }

        private boolean sameAs(Labels other) {
            return name.equals(other.name) && texts.equals(other.texts) && Arrays.equals(numbers, other.numbers);
        }
    }

    /** The array without some of its dimensions. */
    public static Grid of(LabelledArray array, Collection<String> without) {
        List<String> kept = array.dimensions().stream()
                .filter(dimension -> !without.contains(dimension))
                .toList();
        Map<String, Object> attributes = new TreeMap<>(array.attributes());
        attributes
                .entrySet()
                .removeIf(entry -> entry.getValue() == null
                        || ENCODING.matcher(entry.getKey()).matches());
        for (String name : Stream.of(
                        List.of(array.name()),
                        array.dimensions(),
                        array.coordinates().stream().map(Coordinate::name).toList())
                .flatMap(List::stream)
                .toList()) {
            if (!name.matches("(?U)(?!__|zarr\\.json$)\\w[\\w .+@-]{0,200}(?<! )")) {
                throw new MuskoxException(
                        Text.quote(name) + " cannot name a file. Use letters, digits and underscores.");
            }
        }
        return new Grid(
                array.name(),
                array.type(),
                kept,
                kept.stream()
                        .mapToInt(dimension -> array.shape()[array.dimensions().indexOf(dimension)])
                        .toArray(),
                array.coordinates().stream()
                        .filter(labels -> kept.contains(labels.dimension()))
                        .map(Labels::of)
                        .toList(),
                attributes);
    }

    public int cells() {
        return Sizes.bytes(shape, 1);
    }

    /** With a first dimension of times. */
    public Grid over(Labels times) {
        return new Grid(
                name,
                type,
                Stream.concat(Stream.of(times.dimension()), dimensions.stream()).toList(),
                IntStream.concat(IntStream.of(times.numbers().length), IntStream.of(shape))
                        .toArray(),
                Stream.concat(Stream.of(times), coordinates.stream()).toList(),
                attributes);
    }

    /** Attributes may differ. {@code where} names the other one. */
    public void requireSame(Grid other, String where) {
        if (type != other.type || !dimensions.equals(other.dimensions) || !Arrays.equals(shape, other.shape)) {
            throw new MuskoxException(name + " is " + outline() + ", but " + other.outline() + " " + where + ".");
        }
        for (Labels labels : coordinates) {
            if (other.coordinates.stream().noneMatch(labels::sameAs)) {
                throw new MuskoxException(name + " has other labels in " + labels.name() + " " + where + ".");
            }
        }
    }

    private String outline() {
        return type
                + IntStream.range(0, shape.length)
                        .mapToObj(d -> dimensions.get(d) + ": " + shape[d])
                        .collect(Collectors.joining(", ", " (", ")"));
    }

    /** A length for each dimension: the one that is named, or else the whole. */
    public int[] lengths(Map<String, Integer> named) {
        return IntStream.range(0, shape.length)
                .map(d -> named.getOrDefault(dimensions.get(d), Math.max(1, shape[d])))
                .toArray();
    }

    /** The attributes of an array on this grid, with those that lead xarray to its other coordinates. */
    public Map<String, Object> linking(Map<String, Object> own) {
        Map<String, Object> all = new TreeMap<>(own);
        String others = coordinates.stream()
                .map(Labels::name)
                .filter(labels -> !dimensions.contains(labels))
                .collect(Collectors.joining(" "));
        if (!others.isEmpty()) {
            all.put("coordinates", others);
        }
        return all;
    }

    public Map<String, Object> title() {
        return attributes.get("title") instanceof String title ? Map.of("title", title) : Map.of();
    }

    /** A new Zarr group with the coordinates. */
    public ZarrGroup createGroup(Path folder) {
        ZarrGroup group = ZarrStore.at(folder).createGroup().putAttributes(title());
        for (Labels labels : coordinates) {
            NdArray values = labels.texts().isEmpty() ? NdArray.of(labels.numbers()) : NdArray.of(labels.texts());
            ArraySpec spec =
                    ArraySpec.like(values).dimensions(labels.dimension()).attributes(labels.attributes());
            group.createArray(labels.name(), labels.texts().isEmpty() ? spec.fill(Double.NaN) : spec)
                    .write(values);
        }
        return group;
    }

    public byte[] toJson() {
        return Json.tree(this).toString().getBytes(UTF_8);
    }
}
