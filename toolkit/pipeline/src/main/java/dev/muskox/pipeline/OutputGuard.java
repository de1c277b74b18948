package dev.muskox.pipeline;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Lock;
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
final class OutputGuard implements AutoCloseable {
    /** What to do if the output holds something that this run did not write. */
    enum Existing {
        REFUSE,
        APPEND,
        REPLACE
    }

    final Path output;
    final Path parts;
    final Path scratch;
    private final Path ownersFile;
    private final Lock lock;

    OutputGuard(Path given) throws IOException {
        output = Files.exists(given)
                ? given.toRealPath()
                : given.toAbsolutePath().normalize();
        Path folder = Lock.folderBeside(output);
        parts = folder.resolve("parts");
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

    boolean belongsTo(String run) throws IOException {
        return owners().contains(run);
    }

    /** Changes nothing. */
    void check(String run, Existing existing, String remedy) throws IOException {
        List<String> owners = owners();
        if (existing == Existing.REFUSE
                && !owners.isEmpty()
                && !owners.getLast().equals(run)
                && !isEmpty(parts)) {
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

    void take(String run, Existing existing) throws IOException {
        List<String> owners = new ArrayList<>(owners());
        if (existing == Existing.REPLACE && !owners.contains(run) && !isEmpty()) {
            // One rename, so that a kill leaves no half of the old output.
            AtomicFiles.deleteTree(scratch);
            Files.move(output, scratch, StandardCopyOption.ATOMIC_MOVE);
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
        Files.createDirectories(parts);
        Files.createDirectories(scratch);
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    static void deleteAllBut(Path folder, Set<String> kept) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.filter(each -> !kept.contains(String.valueOf(each.getFileName())))
                    .toList()) {
                AtomicFiles.deleteTree(entry);
            }
        }
    }
}
