package dev.muskox.weather.internal.extract;

import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.CheckedFiles;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;

/** Pooled blocks on disk, as big-endian float32 values. */
public final class PoolCache {
    private static final long MOST_BYTES = 4_000_000_000L;

    private final CheckedFiles files;

    public PoolCache() {
        this(CacheFolder.resolve("pools"));
    }

    public PoolCache(Path folder) {
        files = new CheckedFiles(folder, "MXPL", 1, MOST_BYTES);
    }

    public Optional<float[]> get(String key, int count) {
        return files.get(key)
                .filter(payload -> payload.length == Float.BYTES * count)
                .map(payload -> {
                    float[] values = new float[count];
                    ByteBuffer.wrap(payload).asFloatBuffer().get(values);
                    return values;
                });
    }

    /** Returns the values. */
    public float[] put(String key, float[] values) {
        byte[] payload = new byte[Float.BYTES * values.length];
        ByteBuffer.wrap(payload).asFloatBuffer().put(values);
        files.put(key, payload);
        return values;
    }

    boolean has(String key) {
        return files.has(key);
    }
}
