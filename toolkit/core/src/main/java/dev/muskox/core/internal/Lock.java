package dev.muskox.core.internal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A file lock, which the system gives back however the process ends. */
public final class Lock implements AutoCloseable {
    /** Closing a second channel to a file would release this process's lock on it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final RandomAccessFile handle;

    private Lock(Path file, RandomAccessFile handle) {
        this.file = file;
        this.handle = handle;
    }

    /** The hidden folder that has an output's lock. */
    public static Path folderBeside(Path output) {
        return output.resolveSibling("." + output.getFileName() + ".muskox");
    }

    public static Optional<Lock> tryTake(Path folder) throws IOException {
        Path file = Files.createDirectories(folder).toRealPath().resolve("lock");
        if (!HELD.add(file)) {
            return Optional.empty();
        }
        RandomAccessFile handle = null;
        boolean taken = false;
        try {
            handle = new RandomAccessFile(file.toFile(), "rw");
            taken = handle.getChannel().tryLock() != null;
            return taken ? Optional.of(new Lock(file, handle)) : Optional.empty();
        } finally {
            if (!taken) {
                if (handle != null) {
                    handle.close();
                }
                HELD.remove(file);
            }
        }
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
