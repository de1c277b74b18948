package dev.muskox.arrays.internal.steps;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrCodec;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.netcdf.NetcdfWriter;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Progress;
import java.io.IOException;
import java.io.Serializable;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Merges time steps into a NetCDF file, in order of time. It changes a copy, which then takes the file's place. */
public record NetcdfStack(Map<String, Integer> chunks, int level) implements Serializable {
    private static final int TIMES_IN_CHUNK = 512;
    private static final long BYTES_AT_ONCE = 256 << 20;

    public static Tiling tiling(Grid grid) {
        return new Tiling(grid, grid.lengths(Map.of()), List.of(ZarrCodec.lz4()));
    }

    public void publish(StepFolder.Batch batch, Path file, Path scratch) throws IOException {
        Grid grid = batch.grid();
        Path draft = AtomicFiles.draftFor(scratch.resolve("draft-" + UUID.randomUUID() + ".nc"));
        LabelledArray old = Files.exists(file) ? ZarrStore.at(file).group().variable(grid.name()) : null;
        Map<Double, Integer> oldPositions = old == null ? Map.of() : batch.positionsIn(old, file);
        if (old != null
                && !(Objects.equals(
                                ZarrStore.at(file)
                                        .group()
                                        .array(batch.axis().dimension())
                                        .attributes()
                                        .get("units"),
                                batch.axis().attributes().get("units"))
                        && ZarrStore.at(file)
                                        .group()
                                        .array(batch.axis().dimension())
                                        .type()
                                == DataType.FLOAT64
                        && ZarrStore.at(file).group().array(grid.name()).type() == grid.type())) {
            throw new MuskoxException(
                    file + " stores its times or values otherwise than this sink, so it cannot be added to.");
        }
        List<Double> times = Stream.concat(oldPositions.keySet().stream(), batch.steps().keySet().stream())
                .distinct()
                .sorted()
                .toList();
        int first = (int) IntStream.range(0, times.size())
                .takeWhile(i ->
                        !batch.steps().containsKey(times.get(i)) && Objects.equals(oldPositions.get(times.get(i)), i))
                .count();
        Tiling tiling = tiling(grid);
        try {
            if (old != null) {
                Files.copy(UserPaths.onDisk(file), draft);
            }
            try (var writer = new NetcdfWriter(draft)) {
                if (old == null) {
                    define(writer, grid.over(batch.at(times)));
                }
                writer.put(
                        writer.variable(batch.axis().dimension()),
                        batch.at(times).numbers());
                write(writer, batch, first, times, time -> {
                    StepFolder.Step step = batch.steps().get(time);
                    return step != null
                            ? ByteBuffer.wrap(tiling.decode(step.tile(0, 1)))
                            : Objects.requireNonNull(old)
                                    .index(batch.axis().dimension(), Objects.requireNonNull(oldPositions.get(time)))
                                    .values(grid.type())
                                    .toBuffer();
                });
            }
            AtomicFiles.move(draft, file);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private void define(NetcdfWriter writer, Grid whole) {
        IntStream.range(0, whole.shape().length)
                .forEach(d -> writer.defineDimension(whole.dimensions().get(d), d == 0 ? 0 : whole.shape()[d]));
        writer.attributes(NetcdfWriter.GLOBAL, whole.title());
        int[] lengths = whole.lengths(chunks);
        Arrays.setAll(
                lengths,
                d -> d == 0
                        ? chunks.getOrDefault(whole.dimensions().getFirst(), 1)
                        : Math.min(lengths[d], whole.shape()[d]));
        int data = writer.define(whole.name(), whole.type(), whole.dimensions());
        writer.chunk(data, lengths, level);
        writer.attributes(data, whole.linking(whole.attributes()));
        for (Grid.Labels labels : whole.coordinates()) {
            int variable = writer.define(
                    labels.name(),
                    labels.texts().isEmpty() ? DataType.FLOAT64 : DataType.STRING,
                    List.of(labels.dimension()));
            writer.attributes(variable, labels.attributes());
            if (labels.dimension().equals(whole.dimensions().getFirst())) {
                writer.chunk(variable, new int[] {TIMES_IN_CHUNK}, 0);
            } else if (labels.texts().isEmpty()) {
                writer.put(variable, labels.numbers());
            } else {
                writer.put(variable, labels.texts());
            }
        }
    }

    /** Whole chunks at once where they fit in memory, since the library would otherwise compress each many times. */
    private void write(
            NetcdfWriter writer,
            StepFolder.Batch batch,
            int first,
            List<Double> times,
            Function<Double, ByteBuffer> values) {
        Grid grid = batch.grid();
        long stepBytes = Math.max(1, (long) grid.cells() * grid.type().size());
        int atOnce = Math.clamp(
                BYTES_AT_ONCE / stepBytes, 1, chunks.getOrDefault(batch.axis().dimension(), 1));
        int variable = writer.variable(grid.name());
        try (Arena arena = Arena.ofConfined();
                var progress = new Progress("Publishing " + grid.name(), times.size() - first)) {
            MemorySegment buffer = arena.allocate(stepBytes * Math.min(atOnce, times.size()), Double.BYTES);
            for (int from = first, count; from < times.size(); from += count) {
                Cancellation.check();
                count = Math.min(times.size() - from, atOnce - from % atOnce);
                for (int i = 0; i < count; i++) {
                    buffer.asSlice(i * stepBytes).copyFrom(MemorySegment.ofBuffer(values.apply(times.get(from + i))));
                }
                writer.put(
                        variable,
                        from,
                        IntStream.concat(IntStream.of(count), IntStream.of(grid.shape()))
                                .toArray(),
                        buffer);
                progress.advance(count);
            }
        }
    }
}
