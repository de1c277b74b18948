package dev.muskox.core.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** This process's temporary files. The folder is locked while the process lives, so that others can clear up after a kill. */
public final class ProcessFolder {
    private static final String PREFIX = "muskox-work-";
    private static final String FILES = "files";
    private static final Path TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));

    /** How long an emptied folder stays, as proof that its process has ended. */
    private static final Duration KEPT = Duration.ofHours(1);

    private record Held(Path folder, Lock lock) {}

    private static @Nullable Held own;

    private ProcessFolder() {}

    /** A name that no file has yet. */
    public static Path newPath() {
        return folder().resolve(FILES).resolve(UUID.randomUUID().toString());
    }

    public static String name() {
        return String.valueOf(folder().getFileName());
    }

    /** Empty if the process of that {@link #name} did not run here. */
    public static Optional<Boolean> isRunning(String name) {
        if (!name.matches(PREFIX + "\\d+")
                || !Files.exists(TEMPORARY.resolve(name).resolve(FILES))) {
            return Optional.empty();
        }
        try (Lock lock = Lock.tryTake(TEMPORARY.resolve(name)).orElse(null)) {
            return Optional.of(lock == null);
        } catch (IOException anotherUsers) {
            return Optional.empty();
        }
    }

    private static synchronized Path folder() {
        if (own == null) {
            try {
                try (DirectoryStream<Path> others = Files.newDirectoryStream(TEMPORARY, PREFIX + "*")) {
                    others.forEach(ProcessFolder::clearIfEnded);
                }
                Path folder = Files.createTempDirectory(TEMPORARY, PREFIX);
                own = new Held(folder, Lock.tryTake(folder).orElseThrow());
                // Only now do others take it for a process's folder.
                Files.createDirectory(folder.resolve(FILES));
                Runtime.getRuntime().addShutdownHook(new Thread(() -> clear(folder)));
            } catch (IOException e) {
                throw UserPaths.failure("create a temporary folder in", TEMPORARY, e);
            }
        }
        return own.folder();
    }

    private static void clearIfEnded(Path folder) {
        if (!Files.isSymbolicLink(folder)
                && !isRunning(String.valueOf(folder.getFileName())).orElse(true)) {
            if (System.currentTimeMillis() - folder.resolve(FILES).toFile().lastModified() > KEPT.toMillis()) {
                AtomicFiles.discard(folder);
            } else {
                clear(folder);
            }
        }
    }

    private static void clear(Path folder) {
        try (Stream<Path> files = Files.list(folder.resolve(FILES))) {
            files.forEach(AtomicFiles::discard);
        } catch (IOException | UncheckedIOException e) {
            // The next process tries again.
        }
    }
}
