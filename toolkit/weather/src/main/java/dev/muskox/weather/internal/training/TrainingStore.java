package dev.muskox.weather.internal.training;

import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.time.SortedTimes;
import dev.muskox.weather.internal.grid.Points;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One Zarr store in the layout of ecml-tools and anemoi-datasets: {@code data} is (dates, variables, members, points). */
public final class TrainingStore {
    public static final List<String> STATISTICS = List.of("mean", "stdev", "minimum", "maximum");

    public final String name;
    public final ZarrArray data;
    final long[] dates;
    /** In seconds. */
    final long frequency;

    final List<String> variables;
    public final String resolution;
    public final Points points;
    public final Set<Long> missing;
    public final List<String> labels;
    private final ZarrGroup group;
    private final Map<String, double[]> statistics = new ConcurrentHashMap<>();

    TrainingStore(ZarrStore store) {
        name = store.location().replaceFirst("/+$", "").replaceFirst(".*/", "");
        group = store.group();
        Map<String, Object> attributes = group.attributes();
        data = group.array("data");
        dates = group.array("dates").readTimes().stream()
                .mapToLong(time -> time.orElseThrow(() -> fault("one of its dates has no value"))
                        .getEpochSecond())
                .toArray();
        variables = variables(attributes);
        points = new Points(coordinate("latitude"), coordinate("longitude"), true);
        long[] shape = data.shape();
        if (shape.length != 4
                || shape[0] != dates.length
                || dates.length == 0
                || shape[1] != variables.size()
                || shape[3] != points.size()
                || shape[3] != points.longitudes().length) {
            throw fault("data has the shape " + Arrays.toString(shape) + ", but there are " + dates.length + " dates, "
                    + variables.size() + " variables and " + points.size() + " points");
        }
        frequency = attributes.get("frequency") != null
                ? TrainingDates.frequency(attributes.get("frequency"))
                : SortedTimes.shortestGap(Arrays.copyOf(dates, Math.min(2, dates.length)));
        IntStream.range(1, dates.length)
                .filter(i -> frequency <= 0 || dates[i] - dates[i - 1] != frequency)
                .findFirst()
                .ifPresent(i -> {
                    throw fault("its dates are not " + TimeText.length(frequency) + " apart at "
                            + Instant.ofEpochSecond(dates[i]));
                });
        resolution = Text.printable(String.valueOf(attributes.getOrDefault("resolution", "unknown")));
        missing = attributes.get("missing_dates") instanceof List<?> listed
                ? listed.stream()
                        .map(date -> TimeText.instant(String.valueOf(date)).getEpochSecond())
                        .collect(Collectors.toSet())
                : Set.of();
        labels = attributes.get("title") instanceof String title ? List.of(Text.printable(title)) : List.of();
    }

    private List<String> variables(Map<String, Object> attributes) {
        Stream<?> names = attributes.get("variables") instanceof List<?> listed
                ? listed.stream()
                : attributes.get("name_to_index") instanceof Map<?, ?> indices
                        ? indices.keySet().stream()
                                .sorted(Comparator.comparingInt(
                                        key -> indices.get(key) instanceof Number index ? index.intValue() : 0))
                        : Stream.empty();
        return names.map(each -> Text.printable(String.valueOf(each)))
                .distinct()
                .toList();
    }

    private double[] coordinate(String singular) {
        return group.findArray(singular + "s")
                .orElseGet(() -> group.array(singular))
                .read()
                .toDoubles();
    }

    public double statistic(String statistic, int variable) {
        double[] values = statistics.computeIfAbsent(
                statistic, _ -> group.array(statistic).read().toDoubles());
        if (values.length != variables.size()) {
            throw fault(statistic + " does not have one value for each variable");
        }
        return values[variable];
    }

    public boolean hasStatistics() {
        return STATISTICS.stream()
                .allMatch(statistic -> group.findArray(statistic).isPresent());
    }

    /** Negative for a date that it lacks or lists as missing. */
    public int rowOf(long date) {
        return missing.contains(date) ? -1 : Arrays.binarySearch(dates, date);
    }

    private MuskoxException fault(String reason) {
        return new MuskoxException(name + " is not a sound training set: " + reason + ".");
    }
}
