package dev.muskox.core.internal.files;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One process's hold on a folder. On a disk the system gives it back however the process ends; in a bucket it is a lease. */
public abstract class Lock implements AutoCloseable {
    /** Closing a second channel to a file would release this process's lock on it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    /** The hidden folder that has an output's lock. */
    public static Path folderBeside(Path output) {
        return output.resolveSibling("." + output.getFileName() + ".muskox");
    }

    public static Optional<Lock> tryTake(Path folder) throws IOException {
        if (folder instanceof RemotePath remote) {
            return remote.tryLock();
        }
        Path file = Files.createDirectories(folder).toRealPath().resolve("lock");
        if (!HELD.add(file)) {
            return Optional.empty();
        }
        RandomAccessFile handle = null;
        boolean taken = false;
        try {
            handle = new RandomAccessFile(file.toFile(), "rw");
            taken = handle.getChannel().tryLock() != null;
            return taken ? Optional.of(new OnFile(file, handle)) : Optional.empty();
        } finally {
            if (!taken) {
                if (handle != null) {
                    handle.close();
                }
                HELD.remove(file);
            }
        }
    }

    /** Throws if a lease has run out and another process has taken over. */
    public void requireHeld() {}

    @Override
    public abstract void close() throws IOException;

    private static final class OnFile extends Lock {
        private final Path file;
        private final RandomAccessFile handle;

        OnFile(Path file, RandomAccessFile handle) {
            this.file = file;
            this.handle = handle;
        }

        @Override
        public void close() throws IOException {
            try {
                handle.close();
            } finally {
                HELD.remove(file);
            }
        }
    }
}
