package dev.muskox.market.internal.fetch;

import com.github.luben.zstd.Zstd;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.CheckedFiles;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Replies by their address, each with the time at which it was fetched. */
final class ReplyCache {
    @SuppressWarnings("ArrayRecordComponent")
    record Entry(long fetchedAt, byte[] body) {}

    private final CheckedFiles files;
    /** These hold no time, so the file's own stands in. */
    private final CheckedFiles firstVersion;

    ReplyCache(Path folder) {
        files = new CheckedFiles(folder, "MXRP", 2);
        firstVersion = new CheckedFiles(folder, "MXRP", 1);
    }

    Optional<Entry> get(String address) {
        String key = CacheFolder.key(address);
        return files.get(key)
                .map(bytes -> new Entry(
                        Math.min(ByteBuffer.wrap(bytes).getLong(), files.writtenAt(key)),
                        Zstd.decompress(Arrays.copyOfRange(bytes, Long.BYTES, bytes.length))))
                .or(() -> firstVersion.get(key).map(bytes -> new Entry(files.writtenAt(key), Zstd.decompress(bytes))));
    }

    void put(String address, Entry entry) {
        byte[] packed = Zstd.compress(entry.body());
        files.put(
                CacheFolder.key(address),
                ByteBuffer.allocate(Long.BYTES + packed.length)
                        .putLong(entry.fetchedAt())
                        .put(packed)
                        .array());
    }
}
