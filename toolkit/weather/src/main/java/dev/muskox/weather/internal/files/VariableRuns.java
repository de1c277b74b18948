package dev.muskox.weather.internal.files;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.time.SortedTimes;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** All that some files have of one variable: for each run, its layers by their starts. Running totals are taken apart. */
final class VariableRuns {
    private static final long LONGEST_ROW = 6 * TimeText.HOUR;

    final NavigableMap<Long, NavigableMap<Long, Layer>> runs = new TreeMap<>();
    final Layer.Stack first;
    final boolean instants;

    /** The shortest time for which a value holds. */
    final long step;

    VariableRuns(String variable, List<Layer> layers) {
        if (layers.isEmpty()) {
            throw new MuskoxException(variable
                    + " has no value for any period: its times are missing, or it has only the start of a run.");
        }
        first = stackOf(layers.getFirst());
        layers.stream().map(VariableRuns::stackOf).distinct().forEach(stack -> requireSameGrid(first, stack));
        instants = layers.getFirst().length() == 0;
        layers.stream()
                .filter(layer -> (layer.length() == 0) != instants)
                .findFirst()
                .ifPresent(layer -> {
                    throw new MuskoxException(stackOf(layer).name() + " has another grid or time step than "
                            + first.name() + ". Pool each on its own.");
                });
        int[] replaced = {0};
        layers.stream()
                .collect(Collectors.groupingBy(Layer::run))
                .forEach((run, own) -> runs.put(run, apart(own, replaced)));
        if (replaced[0] > 0 && runs.containsKey(Layer.NO_RUN)) {
            Warnings.warn(variable + " is given twice for " + Text.count(replaced[0], "time")
                    + ". The later file's values are kept.");
        }
        step = instants
                ? runs.values().stream()
                        .filter(run -> run.size() > 1)
                        .mapToLong(run -> SortedTimes.shortestGap(
                                run.keySet().stream().mapToLong(Long::longValue).toArray()))
                        .min()
                        .orElse(TimeText.HOUR)
                : runs.values().stream()
                        .flatMap(run -> run.values().stream())
                        .mapToLong(Layer::length)
                        .min()
                        .orElseThrow();
        // A total whose earlier steps were not downloaded would be a flat line through day and night.
        runs.values()
                .forEach(run ->
                        run.values().removeIf(layer -> layer.length() > LONGEST_ROW && layer.length() > 2 * step));
    }

    private static Layer.Stack stackOf(Layer layer) {
        return layer.terms().getFirst().stack();
    }

    static void requireSameGrid(Layer.Stack one, Layer.Stack other) {
        if (!one.points().equals(other.points())
                && !(same(one.points().latitudes(), other.points().latitudes())
                        && same(one.points().longitudes(), other.points().longitudes()))) {
            throw new MuskoxException(
                    other.name() + " has another grid or time step than " + one.name() + ". Pool each on its own.");
        }
    }

    /** One download may store as float32 what the next has as float64. */
    private static boolean same(double[] one, double[] other) {
        return one.length == other.length
                && IntStream.range(0, one.length).allMatch(i -> Math.abs(one[i] - other[i]) < 1e-4);
    }

    /** For each end, the shortest period up to it: a layer's own, or what it adds to an earlier one from the same start. */
    private static NavigableMap<Long, Layer> apart(List<Layer> layers, int[] replaced) {
        Map<Long, NavigableMap<Long, Layer>> byStart = new TreeMap<>();
        for (Layer layer : layers) {
            replaced[0] +=
                    byStart.computeIfAbsent(layer.from(), _ -> new TreeMap<>()).put(layer.to(), layer) == null ? 0 : 1;
        }
        Map<Long, Layer> byEnd = new TreeMap<>();
        byStart.values()
                .forEach(totals -> totals.forEach((end, total) -> {
                    Map.Entry<Long, Layer> earlier = totals.lowerEntry(end);
                    byEnd.merge(
                            end,
                            earlier == null ? total : total.since(earlier.getValue()),
                            (one, other) -> other.length() <= one.length() ? other : one);
                }));
        NavigableMap<Long, Layer> apart = new TreeMap<>();
        byEnd.values().forEach(layer -> apart.putIfAbsent(layer.from(), layer));
        return apart;
    }

    long end(Layer layer) {
        return instants ? layer.from() + step : layer.to();
    }

    /** The layer that holds at a time. An instant holds until the next is due. */
    Optional<Layer> at(long run, long time) {
        NavigableMap<Long, Layer> layers = runs.getOrDefault(run, Collections.emptyNavigableMap());
        Map.Entry<Long, Layer> before = layers.floorEntry(time);
        Long next = layers.higherKey(time);
        return Optional.ofNullable(before)
                .map(Map.Entry::getValue)
                .filter(layer -> time < end(layer)
                        || (instants && run != Layer.NO_RUN && next != null && next - layer.from() <= LONGEST_ROW));
    }
}
