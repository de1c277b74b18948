package dev.muskox.pipeline.internal.output;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.files.RemotePath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Holds one stage's output for a run. A hidden folder beside it has the lock, the hashes of the runs that wrote it, and
 * the parts that wait to be published.
 */
public final class OutputGuard implements AutoCloseable {
    /** What to do if the output holds something that this run did not write. */
    public enum Existing {
        REFUSE,
        APPEND,
        REPLACE
    }

    public final Path output;
    public final PartFolder parts;
    public final Path scratch;
    private final Path ownersFile;
    private final Lock lock;

    public OutputGuard(Path given) throws IOException {
        output = Files.exists(given)
                ? given.toRealPath()
                : given.toAbsolutePath().normalize();
        Path folder = Lock.folderBeside(output);
        parts = new PartFolder(folder.resolve("parts"));
        scratch = folder.resolve("scratch");
        ownersFile = folder.resolve("runs");
        lock = Lock.tryTake(folder)
                .orElseThrow(() -> new MuskoxException(
                        "Another run is writing " + output + ". Wait for it, stop it, or choose another output."));
    }

    boolean isEmpty() throws IOException {
        return isEmpty(output);
    }

    private static boolean isEmpty(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return !Files.exists(path);
        }
        try (Stream<Path> entries = Files.list(path)) {
            return entries.findAny().isEmpty();
        }
    }

    /** The last of them may have left parts. */
    private List<String> owners() throws IOException {
        return Files.exists(ownersFile) ? Files.readAllLines(ownersFile) : List.of();
    }

    public boolean belongsTo(String run) throws IOException {
        return owners().contains(run);
    }

    /** Changes nothing. */
    public void check(String run, Existing existing, String remedy) throws IOException {
        List<String> owners = owners();
        if (existing == Existing.REFUSE
                && !owners.isEmpty()
                && !owners.getLast().equals(run)
                && !isEmpty(parts.folder())) {
            throw new MuskoxException(output
                    + " has unfinished work of a pipeline with other settings. Finish that run, choose another output, or "
                    + remedy + ".");
        }
        if (isEmpty() || owners.contains(run) || existing == Existing.APPEND) {
            return;
        }
        if (owners.isEmpty()) {
            throw new MuskoxException(
                    output + " exists, and no pipeline wrote it. Delete it, or choose another output.");
        }
        if (existing == Existing.REFUSE) {
            throw new MuskoxException(output
                    + " was written by a pipeline with other settings. Choose another output, or " + remedy + ".");
        }
    }

    public void take(String run, Existing existing) throws IOException {
        List<String> owners = new ArrayList<>(owners());
        if (existing == Existing.REPLACE && !owners.contains(run) && !isEmpty()) {
            discardOutput();
        }
        if (isEmpty()) {
            AtomicFiles.deleteTree(scratch);
            owners.clear();
        }
        owners.remove(run);
        owners.add(run);
        if (!owners.equals(owners())) {
            AtomicFiles.write(ownersFile, String.join("\n", owners) + "\n");
        }
        Files.createDirectories(parts.folder());
        Files.createDirectories(scratch);
    }

    /** A kill must not leave half of the old output to pass for the whole. A disk needs one rename for that, and a bucket a new owner. */
    private void discardOutput() throws IOException {
        AtomicFiles.deleteTree(scratch);
        if (output instanceof RemotePath remote) {
            AtomicFiles.write(ownersFile, "replaced\n");
            AtomicFiles.forEach(
                    remote.objectsBelow().stream()
                            .filter(object -> object.endsWith("zarr.json"))
                            .toList(),
                    Files::deleteIfExists);
            AtomicFiles.deleteTree(output);
        } else {
            Files.move(output, scratch, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Before each change to the output, since a lock in a bucket can be lost. */
    public void requireHeld() {
        lock.requireHeld();
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    public static void deleteAllBut(Path folder, Set<String> kept) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.filter(each -> !kept.contains(String.valueOf(each.getFileName())))
                    .toList()) {
                AtomicFiles.deleteTree(entry);
            }
        }
    }
}
