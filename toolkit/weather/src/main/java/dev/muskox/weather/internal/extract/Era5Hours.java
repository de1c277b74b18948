package dev.muskox.weather.internal.extract;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.pipeline.Source;
import dev.muskox.weather.Region;
import dev.muskox.weather.internal.archives.Era5Archive;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Geography;
import dev.muskox.weather.internal.grid.Points;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The pipeline source of {@link Era5#hours}. */
public final class Era5Hours implements Source<LabelledArray> {
    private final ZarrStore store;
    private final List<String> variables;
    private final Region region;
    private final long[] times;
    private transient @Nullable Era5Archive opened;

    public Era5Hours(Era5Archive archive, List<String> variables, Region region, long[] times) {
        opened = archive;
        store = archive.store;
        this.variables = variables;
        this.region = region;
        this.times = times;
    }

    private synchronized Era5Archive archive() {
        if (opened == null) {
            opened = new Era5Archive(store);
        }
        return opened;
    }

    @Override
    public String name() {
        return "era5";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of(
                "store",
                store.location(),
                "variables",
                variables,
                "region",
                region.toString(),
                "times",
                CacheFolder.key(LongStream.of(times).asDoubleStream().toArray()));
    }

    @Override
    public int size() {
        return times.length;
    }

    @Override
    public Optional<String> notice(int[] indices) {
        if (indices.length < 2 || !store.location().contains("://")) {
            return Optional.empty();
        }
        long before = archive().downloaded();
        try {
            read(indices[indices.length / 2], _ -> {});
        } catch (MuskoxException e) {
            // The index fails again in its turn, and is recorded then.
            Cancellation.check();
        }
        return Extraction.notice(name(), (archive().downloaded() - before) * indices.length);
    }

    @Override
    public void read(int index, Consumer<LabelledArray> items) {
        Era5Archive archive = archive();
        Points points = archive.points();
        Geography.Window window = Geography.window(points, region);
        var cells = new Cells(window.rows(), window.columns(), points.longitudes().length);
        float[] values = new float[Math.multiplyExact(variables.size(), cells.size())];
        for (int v = 0; v < variables.size(); v++) {
            float[] field = archive.stored(variables.get(v), times[index], 1, cells);
            if (!variables.get(v).matches("sst|.*sea_.*|.*wave.*")
                    && IntStream.range(0, field.length).allMatch(i -> Float.isNaN(field[i]))) {
                throw new MuskoxException(
                        "The store has no " + variables.get(v) + " at " + Instant.ofEpochSecond(times[index]) + ".");
            }
            System.arraycopy(field, 0, values, v * field.length, field.length);
        }
        items.accept(LabelledArray.of(
                        name(),
                        NdArray.of(values, 1, variables.size(), window.rows().length, window.columns().length),
                        Coordinate.ofTimes("time", List.of(Instant.ofEpochSecond(times[index]))),
                        Coordinate.ofTexts("variable", variables),
                        Coordinate.of(
                                "lat",
                                IntStream.of(window.rows())
                                        .mapToDouble(row -> points.latitudes()[row])
                                        .toArray()),
                        Coordinate.of("lon", window.longitudes()))
                .withAttributes(Map.of("title", archive.labels().getFirst())));
    }

    @Override
    public String toString() {
        return "ERA5: " + Text.count(times.length, "hour") + " of " + Text.list(variables, 10) + ", over " + region;
    }
}
