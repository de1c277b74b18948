package dev.muskox.arrays.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.files.CheckedFiles;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Downloaded bytes on disk, with the server's validator for them. Past its limit it drops those used longest ago. */
final class ChunkCache {
    /** {@code validator} is a request header that asks "only if changed"; {@code total} is the whole object's size. */
    @SuppressWarnings("ArrayRecordComponent")
    record Entry(String validator, long total, byte[] bytes) {}

    private final long limit;
    private final CheckedFiles files;

    ChunkCache(Path folder, long limit) {

        this.limit = limit;
        files = new CheckedFiles(folder, "MXCH", 1, limit);
    }

    Optional<Entry> get(String key) {
        return (limit == 0 ? Optional.<byte[]>empty() : files.get(key)).map(payload -> {
            ByteBuffer in = ByteBuffer.wrap(payload);
            long total = in.getLong();
            int length = in.getInt();
            return new Entry(
                    new String(payload, in.position(), length, UTF_8),
                    total,
                    Arrays.copyOfRange(payload, in.position() + length, payload.length));
        });
    }

    void put(String key, Entry entry) {
        byte[] validator = entry.validator().getBytes(UTF_8);
        if (validator.length == 0 || entry.bytes().length > limit / 4) {
            return;
        }
        byte[] payload = ByteBuffer.allocate(12 + validator.length + entry.bytes().length)
                .putLong(entry.total())
                .putInt(validator.length)
                .put(validator)
                .put(entry.bytes())
                .array();
        files.put(key, payload);
    }
}
