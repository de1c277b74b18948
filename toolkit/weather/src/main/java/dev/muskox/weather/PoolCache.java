package dev.muskox.weather;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.CacheFolder;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Warnings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * Pooled blocks on disk. A file is, in big-endian: "MXPL", the format's version, float32 values, and the CRC-32C of all
 * that. A file that does not check out is a miss, and a cache that cannot be written is only a warning.
 */
final class PoolCache {
    private static final int MAGIC = 0x4d58504c;
    private static final int VERSION = 1;
    private static final int HEADER = 8;

    private final Path folder;
    private boolean writable = true;

    PoolCache() {
        this(CacheFolder.resolve("pools"));
    }

    PoolCache(Path folder) {
        this.folder = folder;
    }

    Optional<float[]> get(String key, int count) {
        ByteBuffer file;
        try {
            file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(key)));
        } catch (IOException e) {
            return Optional.empty();
        }
        int end = HEADER + Float.BYTES * count;
        if (file.capacity() != end + Integer.BYTES
                || file.getInt() != MAGIC
                || file.getInt() != VERSION
                || file.getInt(end) != checksum(file, end)) {
            return Optional.empty();
        }
        float[] values = new float[count];
        file.asFloatBuffer().get(values);
        return Optional.of(values);
    }

    /** Returns the values. */
    float[] put(String key, float[] values) {
        int end = HEADER + Float.BYTES * values.length;
        ByteBuffer file = ByteBuffer.allocate(end + Integer.BYTES);
        file.putInt(MAGIC).putInt(VERSION).asFloatBuffer().put(values);
        file.putInt(end, checksum(file, end));
        try {
            if (writable) {
                AtomicFiles.write(folder.resolve(key), file.array());
            }
        } catch (MuskoxException e) {
            Cancellation.check();
            writable = false;
            Warnings.warn(e.getMessage()
                    + " Pooled results are not cached. Set MUSKOX_CACHE to a folder that can be written.");
        }
        return values;
    }

    private static int checksum(ByteBuffer file, int length) {
        var checksum = new CRC32C();
        checksum.update(file.slice(0, length));
        return (int) checksum.getValue();
    }
}
