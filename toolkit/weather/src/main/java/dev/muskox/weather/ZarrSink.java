package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrCodec;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.internal.steps.StepFolder;
import dev.muskox.arrays.internal.steps.ZarrLayout;
import dev.muskox.arrays.internal.steps.ZarrRoot;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.pipeline.Sink;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Writes a Zarr 3 store with a group for each variable, in order of time whatever the order of the workers. Items need a
 * dimension of times; one named "variable" is split into its labels. Workers compress, and the run then puts their chunks in place.
 *
 * {@snippet :
 * zarrSink("era5.zarr").chunks(Map.of("time", 1)).shards(Map.of("time", 24));
 * }
 */
public final class ZarrSink implements Sink<LabelledArray> {
    private static final long CHUNK_BYTES = 8 << 20;

    private final Path output;
    private final ZarrLayout layout;

    private ZarrSink(Path output, ZarrLayout layout) {
        this.output = output;
        this.layout = layout;
        layout.shards().forEach((dimension, length) -> {
            if (length % layout.chunks().getOrDefault(dimension, 1) != 0) {
                throw new MuskoxException("Shards of " + length + " along " + dimension
                        + " are no multiple of the chunks' " + layout.chunks().get(dimension) + ".");
            }
        });
    }

    /** By default a chunk is one time step of at most 8 MB, in Blosc with lz4 and shuffled bytes, as ERA5's are. */
    public static ZarrSink to(String store) {
        return new ZarrSink(
                UserPaths.output(store),
                new ZarrLayout(
                        Map.of(), Map.of(), CHUNK_BYTES, List.of(ZarrCodec.blosc("lz4", 5, ZarrCodec.Shuffle.BYTES))));
    }

    /** Lengths by dimension. */
    public ZarrSink chunks(Map<String, Integer> lengths) {
        return new ZarrSink(
                output, new ZarrLayout(Fields.checked(lengths), layout.shards(), layout.chunkBytes(), layout.codecs()));
    }

    /** Stores blocks of these lengths in one file each. Other dimensions than time are whole unless they are named. */
    public ZarrSink shards(Map<String, Integer> lengths) {
        return new ZarrSink(
                output, new ZarrLayout(layout.chunks(), Fields.checked(lengths), layout.chunkBytes(), layout.codecs()));
    }

    /** The most that one time step may take of a chunk before compression. It cuts the dimensions that have no length of their own. */
    public ZarrSink chunkBytes(long bytes) {
        if (bytes < 1) {
            throw new MuskoxException("A chunk's size must be above 0, not " + bytes + ".");
        }
        return new ZarrSink(output, new ZarrLayout(layout.chunks(), layout.shards(), bytes, layout.codecs()));
    }

    /** In the order that encodes. None means no compression. */
    public ZarrSink codecs(ZarrCodec... chain) {
        return new ZarrSink(
                output, new ZarrLayout(layout.chunks(), layout.shards(), layout.chunkBytes(), List.of(chain)));
    }

    @Override
    public String name() {
        return "zarr";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of(
                "chunks",
                layout.chunks(),
                "shards",
                layout.shards(),
                "chunk-bytes",
                layout.chunkBytes(),
                "codecs",
                layout.codecs().toString());
    }

    @Override
    public Optional<Path> output() {
        return Optional.of(output);
    }

    @Override
    public void prepare(Path scratch) throws IOException {
        ZarrRoot.prepare(output, scratch);
    }

    @Override
    public void write(LabelledArray item, Task task) throws IOException {
        for (LabelledArray variable : Fields.variables(item.load())) {
            Outputs.stage(
                    variable,
                    variable.name(),
                    Stream.concat(layout.chunks().keySet().stream(), layout.shards().keySet().stream())
                            .toList(),
                    layout::tiling,
                    task);
            task.wrote(output.resolve(variable.name()));
        }
    }

    @Override
    public void publish(List<Path> parts, Path scratch) throws IOException {
        ZarrRoot.publish(StepFolder.read(parts), layout, output, scratch);
    }
}
