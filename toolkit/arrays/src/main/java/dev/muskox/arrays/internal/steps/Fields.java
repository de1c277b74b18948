package dev.muskox.arrays.internal.steps;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.arrays.internal.time.TimeAxis;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Takes a pipeline's items apart into variables and their time steps. */
public final class Fields {
    private static final String VARIABLE = "variable";

    private Fields() {}

    /** One array for each label of a dimension named "variable", or else the item itself. */
    public static List<LabelledArray> variables(LabelledArray item) {
        if (!item.dimensions().contains(VARIABLE)) {
            return List.of(item);
        }
        List<String> names = item.coordinate(VARIABLE).texts();
        return IntStream.range(0, names.size())
                .mapToObj(i -> item.index(VARIABLE, i).named(names.get(i)))
                .toList();
    }

    /** The first dimension whose labels are times. */
    public static Optional<Coordinate> findTimes(LabelledArray array) {
        return array.coordinates().stream()
                .filter(labels -> labels.calendar().isPresent())
                .min(Comparator.<Coordinate>comparingInt(
                                labels -> array.dimensions().indexOf(labels.dimension()))
                        .thenComparing(labels -> !labels.name().equals(labels.dimension())));
    }

    public static Coordinate times(LabelledArray array) {
        Coordinate times = findTimes(array)
                .orElseThrow(() -> new MuskoxException(array.name() + " has no dimension of times, only "
                        + array.dimensions() + ". To keep it for one step, select with Slice.range(i, i + 1)."));
        if (!DoubleStream.of(times.seconds()).allMatch(Double::isFinite)) {
            throw new MuskoxException(array.name() + " has a missing time in " + times.name() + ".");
        }
        return times;
    }

    /** Like 2020-06-01T12:00:00. */
    public static String text(String calendar, double seconds) {
        return TimeAxis.text(CfCalendar.named(calendar), Instant.ofEpochMilli(Math.round(1000 * seconds)));
    }

    /** Refuses lengths that are not above 0. */
    public static Map<String, Integer> checked(Map<String, Integer> lengths) {
        if (lengths.values().stream().anyMatch(length -> length < 1)) {
            throw new MuskoxException("Chunks and shards need lengths above 0, not " + new TreeMap<>(lengths) + ".");
        }
        return new TreeMap<>(lengths);
    }

    /** Refuses lengths for a dimension that the array lacks. */
    public static void requireDimensions(LabelledArray array, Collection<String> names) {
        for (String name : names) {
            if (!array.dimensions().contains(name)) {
                throw Suggestions.unknown("dimension of " + array.name() + " named", name, array.dimensions());
            }
        }
    }
}
