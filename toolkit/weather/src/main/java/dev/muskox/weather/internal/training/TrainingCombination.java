package dev.muskox.weather.internal.training;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.weather.TrainingSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Joins training sets that have the same dates, and concatenates those that follow each other. */
final class TrainingCombination {
    private TrainingCombination() {}

    static TrainingSet of(List<TrainingSet> sets) {
        TrainingSet first = sets.getFirst();
        sets.forEach(other -> requireAlike(first, other));
        return sets.stream()
                        .allMatch(other ->
                                Arrays.equals(data(other).dates(), data(first).dates()))
                ? join(sets)
                : sets.stream().reduce(TrainingCombination::concatenate).orElseThrow();
    }

    private static void requireAlike(TrainingSet a, TrainingSet b) {
        require(
                a.resolution().equals(b.resolution()),
                a,
                b,
                "resolution",
                a.resolution() + " and " + b.resolution() + ".");
        require(
                data(a).step() == data(b).step(),
                a,
                b,
                "frequency",
                TimeText.length(data(a).step()) + " and " + TimeText.length(data(b).step())
                        + ". Give both the same frequency.");
        require(a.shape()[3] == b.shape()[3], a, b, "grid", a.shape()[3] + " and " + b.shape()[3] + " points.");
        require(a.shape()[2] == b.shape()[2], a, b, "ensemble", a.shape()[2] + " and " + b.shape()[2] + " members.");
        int point = Math.max(
                Arrays.mismatch(a.latitudes(), b.latitudes()), Arrays.mismatch(a.longitudes(), b.longitudes()));
        require(
                point < 0,
                a,
                b,
                "grid",
                point < 0
                        ? ""
                        : Text.format(
                                "point %d is at %s, %s and at %s, %s.",
                                point,
                                a.latitudes()[point],
                                a.longitudes()[point],
                                b.latitudes()[point],
                                b.longitudes()[point]));
    }

    /** A variable that comes again keeps its first place, and takes its last values and statistics. */
    private static TrainingSet join(List<TrainingSet> sets) {
        Map<String, TrainingColumn> columns = new LinkedHashMap<>();
        Map<String, Integer> suppliers = new HashMap<>();
        for (int i = 0; i < sets.size(); i++) {
            for (TrainingColumn column : data(sets.get(i)).columns()) {
                columns.put(column.name(), column);
                suppliers.put(column.name(), i);
            }
        }
        IntStream.range(0, sets.size())
                .filter(i -> !suppliers.containsValue(i))
                .forEach(i -> Warnings.warn("Later sets replace every variable of "
                        + data(sets.get(i)).names() + ". To keep both, rename."));
        return new TrainingSet(new TrainingData(
                data(sets.getFirst()).dates(), data(sets.getFirst()).step(), List.copyOf(columns.values())));
    }

    /** The statistics stay the first set's. */
    private static TrainingSet concatenate(TrainingSet a, TrainingSet b) {
        long next = data(a).dates()[a.size() - 1] + data(a).step();
        String fault = data(b).dates()[0] > next
                ? "There is a gap"
                : data(b).dates()[b.size() - 1] < data(a).dates()[0] ? "They are out of order" : "They overlap";
        require(
                data(b).dates()[0] == next,
                a,
                b,
                "dates",
                data(a).span() + ", and " + data(b).span() + ". " + fault
                        + ". A join needs the same dates, and a concatenation dates that follow on; start and end can cut them.");
        List<String> inOne = Stream.concat(a.variables().stream(), b.variables().stream())
                .filter(name -> !a.variables().contains(name) || !b.variables().contains(name))
                .toList();
        require(
                a.variables().equals(b.variables()),
                a,
                b,
                "variables",
                inOne.isEmpty()
                        ? "their order is another. Use reorder."
                        : "only one has " + Text.list(inOne, 12) + ". Use select or drop.");
        return new TrainingSet(new TrainingData(
                LongStream.concat(LongStream.of(data(a).dates()), LongStream.of(data(b).dates()))
                        .toArray(),
                data(a).step(),
                IntStream.range(0, data(a).columns().size())
                        .mapToObj(c -> data(a).columns()
                                .get(c)
                                .followedBy(data(b).columns().get(c), next))
                        .toList()));
    }

    private static void require(boolean holds, TrainingSet a, TrainingSet b, String what, String how) {
        if (!holds) {
            throw new MuskoxException(
                    data(a).names() + " and " + data(b).names() + " differ in their " + what + ": " + how);
        }
    }

    private static TrainingData data(TrainingSet set) {
        return TrainingData.of(set);
    }
}
