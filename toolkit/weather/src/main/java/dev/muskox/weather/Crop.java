package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.pipeline.Filter;
import dev.muskox.pipeline.Task;
import dev.muskox.weather.internal.grid.Geography;
import java.util.Map;
import java.util.function.Consumer;

/** A filter that keeps the points within a region, also across the 0 meridian. */
public record Crop(Region region) implements Filter<LabelledArray, LabelledArray> {
    @Override
    public String name() {
        return "crop";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of("region", region.toString());
    }

    @Override
    public void apply(LabelledArray item, Consumer<LabelledArray> next, Task task) {
        next.accept(Geography.crop(item, region));
    }
}
