package dev.muskox.arrays.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.CheckedFiles;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Downloaded bytes on disk, with the server's validator for them. Past its limit it drops those used longest ago. */
final class ChunkCache {
    /** {@code validator} is a request header that asks "only if changed"; {@code total} is the whole object's size. */
    @SuppressWarnings("ArrayRecordComponent")
    record Entry(String validator, long total, byte[] bytes) {}

    /** What each folder holds, as far as this process knows. */
    private static final Map<Path, AtomicLong> SIZES = new ConcurrentHashMap<>();

    private final Path folder;
    private final long limit;
    private final CheckedFiles files;

    ChunkCache(Path folder, long limit) {
        this.folder = folder;
        this.limit = limit;
        files = new CheckedFiles(folder, "MXCH", 1);
    }

    Optional<Entry> get(String key) {
        return (limit == 0 ? Optional.<byte[]>empty() : files.get(key)).map(payload -> {
            folder.resolve(key).toFile().setLastModified(System.currentTimeMillis());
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
        // The first write of a process counts the folder.
        AtomicLong size = SIZES.computeIfAbsent(folder, _ -> new AtomicLong(Long.MAX_VALUE / 2));
        synchronized (size) {
            if (size.addAndGet(folder.resolve(key).toFile().length()) > limit) {
                size.set(trim());
            }
        }
    }

    /** Frees a fifth more than it must, so that it need not run after every write. Returns what is left. */
    private long trim() {
        record Used(File file, long bytes, long time) {}
        List<Used> oldestFirst = Stream.of(Objects.requireNonNullElse(
                        folder.toFile().listFiles(file -> !file.getName().startsWith(".")), new File[0]))
                .map(file -> new Used(file, file.length(), file.lastModified()))
                .sorted(Comparator.comparingLong(Used::time))
                .toList();
        long total = oldestFirst.stream().mapToLong(Used::bytes).sum();
        long goal = total > limit ? limit / 5 * 4 : limit;
        for (Used used : oldestFirst) {
            total -= total > goal && used.file().delete() ? used.bytes() : 0;
        }
        return total;
    }
}
