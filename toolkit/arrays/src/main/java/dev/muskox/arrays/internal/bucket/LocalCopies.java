package dev.muskox.arrays.internal.bucket;

import dev.muskox.arrays.internal.store.S3Objects;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.ProcessFolder;
import dev.muskox.core.internal.work.Progress;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Objects that this process has downloaded whole, each under its own file name. */
final class LocalCopies {
    private static final int MEGABYTE = 1 << 20;

    private static final class Copy {
        final Path folder = ProcessFolder.newPath();
        S3Objects.@Nullable Head version;
    }

    private static final Map<String, Copy> COPIES = new ConcurrentHashMap<>();

    private LocalCopies() {}

    static Path of(BucketPath object) throws IOException {
        Copy copy = COPIES.computeIfAbsent(object.bucket().store.identity() + "/" + object.key(), _ -> new Copy());
        Path file = copy.folder.resolve(object.names().getLast());
        synchronized (copy) {
            try (var channel = new ObjectChannel(object)) {
                if (!channel.head.equals(copy.version)) {
                    AtomicFiles.write(file, out -> download(channel, out, object), false);
                    copy.version = channel.head;
                }
            }
        }
        return file;
    }

    private static void download(ObjectChannel channel, OutputStream out, BucketPath object) throws IOException {
        try (var progress =
                new Progress("Downloading " + object.getFileName() + " (MB)", Math.ceilDiv(channel.size(), MEGABYTE))) {
            for (var buffer = ByteBuffer.allocate(MEGABYTE); channel.read(buffer.clear()) >= 0; ) {
                out.write(buffer.array(), 0, buffer.position());
                progress.reach(channel.position() / MEGABYTE, List.of());
            }
        }
    }
}
