package dev.muskox.weather;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.SortedTimes;
import dev.muskox.pipeline.Filter;
import dev.muskox.pipeline.Task;
import dev.muskox.weather.internal.grid.Geography;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A filter that turns fields into a time table: each variable's mean at each time, weighted by the cosine of the latitude and skipping NaN. */
public record AreaMean() implements Filter<LabelledArray, TimeTable> {
    @Override
    public String name() {
        return "area-mean";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of();
    }

    @Override
    public void apply(LabelledArray item, Consumer<TimeTable> next, Task task) {
        TimeTable table = TimeTable.empty();
        for (LabelledArray variable : Fields.variables(item.load())) {
            Coordinate times = Fields.times(variable);
            Coordinate latitudes = Geography.latitudes(variable);
            String[] space = Stream.of(
                            latitudes.dimension(),
                            Geography.longitudes(variable).dimension())
                    .distinct()
                    .toArray(String[]::new);
            if (variable.squeeze().dimensions().stream()
                    .anyMatch(name ->
                            !name.equals(times.dimension()) && !List.of(space).contains(name))) {
                throw new MuskoxException(variable.name() + " has the dimensions " + variable.dimensions()
                        + ". Select one of each level or member first.");
            }
            LabelledArray weights = LabelledArray.of(
                    "weight",
                    NdArray.of(DoubleStream.of(latitudes.numbers())
                            .map(degrees -> Math.cos(Math.toRadians(degrees)))
                            .toArray()),
                    latitudes);
            double[] means = variable.times(weights)
                    .sum(space)
                    .dividedBy(variable.combine(weights, (value, weight) -> Double.isNaN(value) ? 0 : weight)
                            .sum(space))
                    .values()
                    .toDoubles();
            long[] starts =
                    times.instants().stream().mapToLong(Instant::getEpochSecond).toArray();
            long step = starts.length > 1 ? SortedTimes.shortestGap(starts) : TimeText.HOUR;
            table = table.with(
                    variable.name(),
                    Series.of(
                            starts,
                            LongStream.of(starts).map(start -> start + step).toArray(),
                            means));
        }
        next.accept(item.attributes().get("title") instanceof String title ? table.labelled(List.of(title)) : table);
    }
}
