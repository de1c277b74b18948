package dev.muskox.core.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * Cache entries in a folder. A file is, in big-endian: a four-letter mark, the format's version, the payload, and the
 * CRC-32C of all that. A file that does not check out is a miss, and a folder that cannot be written is only a warning.
 */
public final class CheckedFiles {
    private static final int HEADER = 8;
    /** What each folder holds, as far as this process knows. */
    private static final Map<Path, AtomicLong> SIZES = new ConcurrentHashMap<>();

    private final Path folder;
    private final int mark;
    private final int version;
    private final long limit;
    private final AtomicBoolean writable = new AtomicBoolean(true);

    public CheckedFiles(Path folder, String mark, int version) {
        this(folder, mark, version, Long.MAX_VALUE);
    }

    /** Past {@code limit} bytes, the entries that were used longest ago are dropped. */
    public CheckedFiles(Path folder, String mark, int version, long limit) {
        this.limit = limit;
        this.folder = folder;
        this.mark = ByteBuffer.wrap(mark.getBytes(UTF_8)).getInt();
        this.version = version;
    }

    public Optional<byte[]> get(String key) {
        byte[] bytes;
        try {
            bytes = Files.readAllBytes(folder.resolve(key));
        } catch (IOException e) {
            return Optional.empty();
        }
        ByteBuffer file = ByteBuffer.wrap(bytes);
        int end = bytes.length - Integer.BYTES;
        boolean sound = end >= HEADER
                && file.getInt() == mark
                && file.getInt() == version
                && file.getInt(end) == checksum(bytes, end);
        if (sound && limit < Long.MAX_VALUE) {
            folder.resolve(key).toFile().setLastModified(System.currentTimeMillis());
        }
        return sound ? Optional.of(Arrays.copyOfRange(bytes, HEADER, end)) : Optional.empty();
    }

    /** When the entry was written, in seconds since 1970, or 0. */
    public long writtenAt(String key) {
        return folder.resolve(key).toFile().lastModified() / 1000;
    }

    /** Without checking it. */
    public boolean has(String key) {
        return Files.exists(folder.resolve(key));
    }

    public void put(String key, byte[] payload) {
        byte[] bytes = new byte[HEADER + payload.length + Integer.BYTES];
        ByteBuffer file = ByteBuffer.wrap(bytes).putInt(mark).putInt(version).put(payload);
        file.putInt(checksum(bytes, file.position()));
        try {
            if (writable.get()) {
                AtomicFiles.write(folder.resolve(key), out -> out.write(bytes), false);
                keepWithinLimit(bytes.length);
            }
        } catch (MuskoxException e) {
            Cancellation.check();
            if (writable.getAndSet(false)) {
                Warnings.warn(
                        e.getMessage() + " Results are not cached. Set MUSKOX_CACHE to a folder that can be written.");
            }
        }
    }

    private void keepWithinLimit(long added) {
        if (limit < Long.MAX_VALUE) {
            // The first write of a process counts the folder.
            AtomicLong size = SIZES.computeIfAbsent(folder, _ -> new AtomicLong(Long.MAX_VALUE / 2));
            synchronized (size) {
                if (size.addAndGet(added) > limit) {
                    size.set(trim());
                }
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

    public static int checksum(byte[] bytes, int length) {
        var checksum = new CRC32C();
        checksum.update(bytes, 0, length);
        return (int) checksum.getValue();
    }
}
