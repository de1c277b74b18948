package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.internal.moments.Summaries;
import dev.muskox.core.internal.files.FolderDraft;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.pipeline.Accumulator;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A filter for the count, mean, variance, skewness, minimum and maximum of each variable, skipping NaN. The variance is
 * the population's, and the skewness has no correction for bias. The output is a Zarr store with a group for each variable.
 *
 * {@snippet :
 * timeSteps("era5.zarr", "t2m").filter(moments("stats.zarr").over("time", "lon")).write(zarrSink("t2m.zarr")).run();
 * }
 */
public final class Moments implements Accumulator<LabelledArray, Serializable> {
    private final Path output;
    private final List<String> dimensions;

    private Moments(Path output, List<String> dimensions) {
        this.output = output;
        this.dimensions = dimensions;
    }

    /** Over time, so that each cell gets its own statistics. */
    public static Moments to(String store) {
        return new Moments(UserPaths.output(store), List.of());
    }

    /** Over these dimensions instead. */
    public Moments over(String... names) {
        return new Moments(output, Stream.of(names).distinct().sorted().toList());
    }

    @Override
    public String name() {
        return "moments";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of("over", dimensions);
    }

    @Override
    public Optional<Path> output() {
        return Optional.of(output);
    }

    /** The item is loaded first, so that the stages after this need not compute it again. */
    @Override
    public void apply(LabelledArray item, Consumer<LabelledArray> next, Task task) throws IOException {
        Accumulator.super.apply(item.load(), next, task);
    }

    @Override
    public Serializable summarise(LabelledArray item) {
        return Summaries.of(item, dimensions);
    }

    @Override
    public Serializable merge(Serializable earlier, Serializable later) {
        return ((Summaries) earlier).merge((Summaries) later);
    }

    @Override
    public void finish(Serializable total, Path scratch) throws IOException {
        try (var draft = new FolderDraft(Files.exists(output) ? output.toRealPath() : output, scratch)) {
            ((Summaries) total).write(draft.folder());
            draft.commit();
        }
    }

    @Override
    public void save(Serializable state, OutputStream out) throws IOException {
        ((Summaries) state).save(out);
    }

    @Override
    public Serializable restore(InputStream in) throws IOException {
        return Summaries.restore(in);
    }
}
