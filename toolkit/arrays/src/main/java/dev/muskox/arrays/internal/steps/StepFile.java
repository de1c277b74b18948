package dev.muskox.arrays.internal.steps;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.internal.Sizes;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.store.FileSource;
import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.UserPaths;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * Encoded time steps of one variable, on their way from a worker to a sink's output. In big-endian: "MXST", the version,
 * two JSON documents after their lengths (the grid and the times), the tiles of each step, each with its CRC-32C, and the
 * offsets of all tiles and of the end.
 */
public final class StepFile {
    private static final int MARK = 0x4d585354;
    private static final int VERSION = 1;

    /** One step in such a file. */
    public record Step(double time, Path file, int row, int rows) {
        byte[] tile(int number, int tiles) {
            try (var source = new FileSource(file)) {
                var ends = ByteBuffer.allocate(2 * Long.BYTES);
                source.read(source.size() - Long.BYTES * ((long) (rows - row) * tiles - number + 1), ends);
                long start = ends.getLong(0);
                long end = ends.getLong(Long.BYTES) - Integer.BYTES;
                require(start >= 0 && end >= start && end < source.size() && end - start < Sizes.LARGEST, file);
                byte[] bytes = new byte[(int) (end - start)];
                source.read(start, bytes, 0, bytes.length);
                source.read(end, ends.clear().limit(Integer.BYTES));
                require(ends.getInt(0) == checksum(bytes), file);
                return bytes;
            } catch (IOException e) {
                throw UserPaths.failure("read", file, e);
            }
        }
    }

    /** One variable's steps from many files, in order. {@code axis} has their dimension and calendar. */
    public record Batch(Grid grid, Grid.Labels axis, NavigableMap<Double, Step> steps) {
        /** Its axis with these times. */
        Grid.Labels at(Collection<Double> times) {
            return new Grid.Labels(
                    axis.dimension(),
                    axis.dimension(),
                    times.stream().mapToDouble(time -> time).toArray(),
                    List.of(),
                    axis.calendar());
        }

        /** The positions of the times that the output has already. Refuses an output that these steps do not fit. */
        Map<Double, Integer> positionsIn(LabelledArray stored, Object where) {
            Coordinate times = Fields.times(stored);
            grid.requireSame(Grid.of(stored, List.of(times.dimension())), "in " + where);
            requireCalendar(times.calendar().orElseThrow(), "in " + where);
            double[] seconds = times.seconds();
            Map<Double, Integer> positions = new TreeMap<>();
            IntStream.range(0, seconds.length).forEach(i -> positions.put(seconds[i], i));
            if (positions.size() < seconds.length
                    || !stored.dimensions().getFirst().equals(axis.dimension())) {
                throw new MuskoxException(where + " cannot be added to: its first dimension must be " + axis.dimension()
                        + ", with each time once.");
            }
            return positions;
        }

        private void requireCalendar(String other, String where) {
            if (!other.equals(axis.calendar())
                    && !(CfCalendar.named(other).isReal()
                            && CfCalendar.named(axis.calendar()).isReal())) {
                throw new MuskoxException(
                        grid.name() + " has the calendar " + axis.calendar() + ", but " + other + " " + where + ".");
            }
        }
    }

    private StepFile() {}

    public static void write(Path file, LabelledArray variable, Function<Grid, Tiling> tilingOf) throws IOException {
        Coordinate times = Fields.times(variable);
        Grid grid = Grid.of(variable, List.of(times.dimension()));
        Tiling tiling = tilingOf.apply(grid);
        try (var out = new DataOutputStream(new BufferedOutputStream(new FileOutputStream(file.toFile())))) {
            out.writeInt(MARK);
            out.writeInt(VERSION);
            for (byte[] document : List.of(grid.toJson(), Json.write(Grid.Labels.of(times)))) {
                out.writeInt(document.length);
                out.write(document);
            }
            List<Long> offsets = new ArrayList<>(List.of((long) out.size()));
            for (int row = 0; row < times.size(); row++) {
                ByteBuffer step = variable.index(times.dimension(), row)
                        .values(grid.type())
                        .toBuffer();
                for (int number = 0; number < tiling.count(); number++) {
                    byte[] tile = tiling.encode(step, number);
                    out.write(tile);
                    out.writeInt(checksum(tile));
                    offsets.add(offsets.getLast() + tile.length + Integer.BYTES);
                }
            }
            for (long offset : offsets) {
                out.writeLong(offset);
            }
        }
    }

    /** By variable. */
    public static Collection<Batch> read(List<Path> files) throws IOException {
        Map<String, Batch> batches = new TreeMap<>();
        Map<String, Grid> parsed = new HashMap<>();
        for (Path file : files) {
            try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
                require(in.readInt() == MARK && in.readInt() == VERSION, file);
                byte[] document = in.readNBytes(Math.max(0, in.readInt()));
                Grid grid = parsed.get(new String(document, UTF_8));
                if (grid == null) {
                    grid = Json.read(document, Grid.class);
                    parsed.put(new String(document, UTF_8), grid);
                }
                add(batches, grid, Json.read(in.readNBytes(Math.max(0, in.readInt())), Grid.Labels.class), file);
            } catch (EOFException | JacksonException e) {
                require(false, file);
            }
        }
        return batches.values();
    }

    private static void add(Map<String, Batch> batches, Grid grid, Grid.Labels times, Path file) {
        for (int row = 0; row < times.numbers().length; row++) {
            Batch batch = batches.computeIfAbsent(grid.name(), _ -> new Batch(grid, times, new TreeMap<>()));
            if (row == 0) {
                String where = "at " + Fields.text(times.calendar(), times.numbers()[0]);
                batch.grid().requireSame(grid, where);
                batch.requireCalendar(times.calendar(), where);
            }
            batch.steps().put(times.numbers()[row], new Step(times.numbers()[row], file, row, times.numbers().length));
        }
    }

    private static int checksum(byte[] bytes) {
        var checksum = new CRC32C();
        checksum.update(bytes);
        return (int) checksum.getValue();
    }

    private static void require(boolean sound, Path file) {
        if (!sound) {
            throw new MuskoxException(file + " is damaged. Reset the index that its name starts with, and run again.");
        }
    }
}
