package dev.muskox.forecast;

import dev.muskox.core.internal.Suggestions;
import dev.muskox.market.TimeTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * What a backtest leaves to look into.
 *
 * @param rows the slots to report
 * @param scored those of them that have the target and every model's forecast
 */
@SuppressWarnings("ArrayRecordComponent")
record Outcome(Run run, List<Forecaster> models, Map<String, Track> tracks, int[] rows, int[] scored) {
    Track track(String model) {
        return Optional.ofNullable(tracks.get(model))
                .orElseThrow(() -> Suggestions.unknown("model in this result named", model, tracks.keySet()));
    }

    Slots slots() {
        return run.target.slots;
    }

    double[] actual() {
        return run.target.actual;
    }

    /** The scored slots by a key, in the key's order. */
    <K extends Comparable<? super K>> Map<K, int[]> grouped(Function<Integer, K> key) {
        return IntStream.of(scored)
                .boxed()
                .collect(Collectors.groupingBy(
                        key,
                        TreeMap::new,
                        Collectors.collectingAndThen(
                                Collectors.toList(),
                                group -> group.stream()
                                        .mapToInt(Integer::intValue)
                                        .toArray())));
    }

    /** The scored slots of each day. */
    List<int[]> days() {
        return List.copyOf(grouped(slots()::day).values());
    }

    double mae(double[] forecast, int[] slots) {
        return IntStream.of(slots)
                .mapToDouble(slot -> Math.abs(forecast[slot] - actual()[slot]))
                .average()
                .orElse(Double.NaN);
    }

    double[] dailyErrors(double[] forecast) {
        return days().stream().mapToDouble(day -> mae(forecast, day)).toArray();
    }

    /** Columns with a value for each slot, over the reported rows. */
    TimeTable timeTable(Map<String, double[]> columns) {
        return slots().table(rows, columns).labelled(run.base.features.labels());
    }

    /** An empty table whose name says what it holds, and carries any label. */
    Table table(String title) {
        return Table.create(String.join(
                " ",
                Stream.concat(run.base.features.labels().stream(), Stream.of(title))
                        .toList()));
    }
}
