package dev.muskox.atoms;

import dev.muskox.atoms.internal.store.Appending;
import dev.muskox.atoms.internal.store.StoreLayout;
import dev.muskox.atoms.internal.store.StoreRows;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.internal.InOrder;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CheckedFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.pipeline.Sink;
import dev.muskox.pipeline.Task;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UTFDataFormatException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A pipeline's sink for a Zarr store in nvalchemi's layout, in the order of the indices. If an index is reset and runs
 * again, its earlier structures are marked as deleted.
 */
public final class AtomSink implements Sink<Structure> {
    private static final int MARK = 0x4d584152;
    private static final int VERSION = 1;
    /** Java reads through native memory, which is fastest in pieces that stay in the cache. */
    private static final int PIECE = 1 << 17;
    /** By run and index: the part that was published, and its first and end samples. */
    private static final String PUBLISHED = "muskox_indices";

    /** The structures of one index that wait for their batch to fill. */
    private static final class Waiting {
        final List<Structure> structures = new ArrayList<>();

        @Nullable
        Path part;
    }

    private final Path output;
    private final int batchSize;
    private final boolean single;
    private final int chunkRows;

    private AtomSink(Path output, int batchSize, boolean single, int chunkRows) {
        this.output = output;
        this.batchSize = batchSize;
        this.single = single;
        this.chunkRows = chunkRows;
    }

    /** In float64, in batches of 1,000 structures and chunks of 32,768 atoms. */
    public static AtomSink to(String folder) {
        return new AtomSink(UserPaths.output(folder), 1000, false, 1 << 15);
    }

    /** How many structures a worker holds at once. */
    public AtomSink batchSize(int structures) {
        return new AtomSink(output, Units.atLeastOne(structures, "batch size"), single, chunkRows);
    }

    /** See {@link AtomWriter#inFloat32}. */
    public AtomSink inFloat32() {
        return new AtomSink(output, batchSize, true, chunkRows);
    }

    public AtomSink chunkAtoms(int count) {
        return new AtomSink(output, batchSize, single, Units.atLeastOne(count, "number of atoms in a chunk"));
    }

    @Override
    public String name() {
        return "atom-zarr";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of("float32", single, "chunk-atoms", chunkRows);
    }

    @Override
    public Optional<Path> output() {
        return Optional.of(output);
    }

    @Override
    public void write(Structure structure, Task task) throws IOException {
        List<Structure> structures = task.local(Waiting::new).structures;
        structures.add(structure);
        if (structures.size() == batchSize) {
            endIndex(task);
        }
    }

    /** A part is "MXAR", the version, the run and index, and then batches of {@link StoreRows}, each after its length and CRC-32C. */
    @Override
    public void endIndex(Task task) throws IOException {
        Waiting waiting = task.local(Waiting::new);
        boolean first = waiting.part == null;
        Path part = Objects.requireNonNullElseGet(waiting.part, task::part);
        waiting.part = part;
        try (var out = new DataOutputStream(AtomicFiles.buffered(new FileOutputStream(part.toFile(), true)))) {
            if (first) {
                out.writeInt(MARK);
                out.writeInt(VERSION);
                out.writeUTF(task.runHash().substring(0, 16) + "/" + task.index());
            }
            if (!waiting.structures.isEmpty()) {
                List<byte[]> pieces = StoreRows.of(waiting.structures).toBytes();
                var checksum = new CRC32C();
                pieces.forEach(checksum::update);
                out.writeInt(pieces.stream().mapToInt(piece -> piece.length).sum());
                out.writeInt((int) checksum.getValue());
                for (byte[] piece : pieces) {
                    out.write(piece);
                }
            }
        }
        waiting.structures.clear();
        task.wrote(output);
    }

    @Override
    public void publish(List<Path> parts, Path scratch) throws IOException {
        var appending = new Appending(output, single, chunkRows);
        Map<Object, Object> published = new LinkedHashMap<>(
                appending.attributes().get(PUBLISHED) instanceof Map<?, ?> known ? known : Map.of());
        try (var progress = new Progress("Writing the store", parts.size())) {
            for (Path part : parts) {
                try (var in = new DataInputStream(new BufferedInputStream(new FileInputStream(part.toFile())))) {
                    require(in.readInt() == MARK && in.readInt() == VERSION, part);
                    String key = in.readUTF();
                    String name = String.valueOf(part.getFileName());
                    if (published.get(key) instanceof List<?> earlier) {
                        if (earlier.getFirst().equals(name)) {
                            continue;
                        }
                        appending.delete(((Number) earlier.get(1)).longValue(), ((Number) earlier.get(2)).longValue());
                    }
                    long start = appending.end(StoreLayout.Level.SYSTEM);
                    addBatches(in, part, appending);
                    published.put(key, List.of(name, start, appending.end(StoreLayout.Level.SYSTEM)));
                } catch (EOFException | UTFDataFormatException e) {
                    require(false, part);
                }
                progress.advance(1);
            }
        }
        appending.commit(Map.of(PUBLISHED, published));
    }

    /** Each is read while the one before is written. */
    private static void addBatches(DataInputStream in, Path part, Appending appending) throws IOException {
        StoreRows rows = null;
        while (in.available() > 0) {
            var next = new FutureTask<>(() -> nextBatch(in, part));
            Thread.startVirtualThread(next);
            Optional.ofNullable(rows).ifPresent(appending::add);
            rows = InOrder.join(next);
        }
        Optional.ofNullable(rows).ifPresent(appending::add);
    }

    private static StoreRows nextBatch(DataInputStream in, Path part) throws IOException {
        require(in.available() > 2 * Integer.BYTES, part);
        int length = in.readInt();
        int checksum = in.readInt();
        require(length > 0 && length <= in.available(), part);
        byte[] bytes = new byte[length];
        for (int done = 0; done < length; done += PIECE) {
            in.readFully(bytes, done, Math.min(PIECE, length - done));
        }
        require(CheckedFiles.checksum(bytes, length) == checksum, part);
        return StoreRows.fromBytes(bytes);
    }

    private static void require(boolean sound, Path part) {
        if (!sound) {
            throw new MuskoxException(part + " is damaged. Reset the index that its name starts with, and run again.");
        }
    }
}
