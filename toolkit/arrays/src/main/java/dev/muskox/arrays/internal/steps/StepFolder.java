package dev.muskox.arrays.internal.steps;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.store.FileSource;
import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CheckedFiles;
import dev.muskox.core.internal.files.UserPaths;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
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

/**
 * Encoded time steps of one variable, in a folder on their way from a worker to a sink's output. The file "steps" is, in
 * big-endian: "MXST", the version, two JSON documents after their lengths (the grid and the times), the tiles of each step,
 * each with its CRC-32C, and the offsets of all tiles and of the end. A large tile is empty there, and has a file of its
 * own, "step.tile", which can become a chunk without being copied.
 */
public final class StepFolder {
    private static final int MARK = 0x4d585354;
    private static final int VERSION = 1;
    private static final String STEPS = "steps";
    private static final int LARGE_TILE = 1 << 17;

    /** One step in such a folder. */
    public record Step(double time, Path folder, int row, int rows) {
        Path ownFile(int number) {
            return folder.resolve(row + "." + number);
        }

        byte[] tile(int number, int tiles) {
            try (var source = new FileSource(folder.resolve(STEPS))) {
                var ends = ByteBuffer.allocate(2 * Long.BYTES);
                source.read(source.size() - Long.BYTES * ((long) (rows - row) * tiles - number + 1), ends);
                long start = ends.getLong(0);
                long end = ends.getLong(Long.BYTES) - Integer.BYTES;
                require(start >= 0 && end >= start && end < source.size() && end - start < Sizes.LARGEST, folder);
                byte[] bytes = end == start ? Files.readAllBytes(ownFile(number)) : new byte[(int) (end - start)];
                source.read(start, bytes, 0, (int) (end - start));
                source.read(end, ends.clear().limit(Integer.BYTES));
                require(ends.getInt(0) == checksum(bytes), folder);
                return bytes;
            } catch (IOException e) {
                throw UserPaths.failure("read", folder, e);
            }
        }
    }

    /** One variable's steps from many folders, in order. {@code axis} has their dimension and calendar. */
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

    private StepFolder() {}

    public static void write(Path folder, LabelledArray variable, Function<Grid, Tiling> tilingOf) throws IOException {
        Coordinate times = Fields.times(variable);
        Grid grid = Grid.of(variable, List.of(times.dimension()));
        Tiling tiling = tilingOf.apply(grid);
        try (var out = new DataOutputStream(AtomicFiles.buffered(new FileOutputStream(
                Files.createDirectory(folder).resolve(STEPS).toFile())))) {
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
                    int inline = tile.length < LARGE_TILE ? tile.length : 0;
                    if (inline == 0) {
                        try (OutputStream own = AtomicFiles.buffered(new FileOutputStream(
                                folder.resolve(row + "." + number).toFile()))) {
                            own.write(tile);
                        }
                    }
                    out.write(tile, 0, inline);
                    out.writeInt(checksum(tile));
                    offsets.add(offsets.getLast() + inline + Integer.BYTES);
                }
            }
            for (long offset : offsets) {
                out.writeLong(offset);
            }
        }
    }

    /** By variable. */
    public static Collection<Batch> read(List<Path> folders) throws IOException {
        Map<String, Batch> batches = new TreeMap<>();
        Map<String, Grid> parsed = new HashMap<>();
        for (Path folder : folders) {
            try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(folder.resolve(STEPS))))) {
                require(in.readInt() == MARK && in.readInt() == VERSION, folder);
                byte[] document = in.readNBytes(Math.max(0, in.readInt()));
                Grid grid = parsed.get(new String(document, UTF_8));
                if (grid == null) {
                    grid = Json.read(document, Grid.class);
                    parsed.put(new String(document, UTF_8), grid);
                }
                add(batches, grid, Json.read(in.readNBytes(Math.max(0, in.readInt())), Grid.Labels.class), folder);
            } catch (EOFException | JacksonException e) {
                require(false, folder);
            }
        }
        return batches.values();
    }

    private static void add(Map<String, Batch> batches, Grid grid, Grid.Labels times, Path folder) {
        for (int row = 0; row < times.numbers().length; row++) {
            Batch batch = batches.computeIfAbsent(grid.name(), _ -> new Batch(grid, times, new TreeMap<>()));
            if (row == 0) {
                String where = "at " + Fields.text(times.calendar(), times.numbers()[0]);
                batch.grid().requireSame(grid, where);
                batch.requireCalendar(times.calendar(), where);
            }
            batch.steps()
                    .put(times.numbers()[row], new Step(times.numbers()[row], folder, row, times.numbers().length));
        }
    }

    private static int checksum(byte[] bytes) {
        return CheckedFiles.checksum(bytes, bytes.length);
    }

    private static void require(boolean sound, Path folder) {
        if (!sound) {
            throw new MuskoxException(
                    folder + " is damaged. Reset the index that its name starts with, and run again.");
        }
    }
}
