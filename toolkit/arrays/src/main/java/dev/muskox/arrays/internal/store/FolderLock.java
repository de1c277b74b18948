package dev.muskox.arrays.internal.store;

import dev.muskox.core.internal.files.UserPaths;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The system's lock on a file, which a killed process gives up at once. The file goes with the lock, since other readers warn of strangers in a store. */
record FolderLock(Path file, FileChannel channel) implements Store.Lock {
    static FolderLock take(Path folder) {
        Path file = folder.resolve(KEY);
        try {
            Files.createDirectories(folder);
            while (true) {
                FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                boolean isHeld = false;
                try {
                    channel.lock();
                    // A byte marks a file that its last holder has deleted.
                    isHeld = channel.size() == 0 && Files.exists(file);
                    if (isHeld) {
                        return new FolderLock(file, channel);
                    }
                } finally {
                    if (!isHeld) {
                        channel.close();
                    }
                }
            }
        } catch (IOException e) {
            throw UserPaths.failure("lock", folder, e);
        }
    }

    @Override
    public void close() {
        // An interrupt would close the channel before the mark is written.
        boolean interrupted = Thread.interrupted();
        try (channel) {
            Files.delete(file);
            channel.write(ByteBuffer.allocate(1));
        } catch (IOException e) {
            throw UserPaths.failure("unlock", file, e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
