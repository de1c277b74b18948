package dev.muskox.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.CRC32C;

/**
 * Cache entries in a folder. A file is, in big-endian: a four-letter mark, the format's version, the payload, and the
 * CRC-32C of all that. A file that does not check out is a miss, and a folder that cannot be written is only a warning.
 */
public final class CheckedFiles {
    private static final int HEADER = 8;

    private final Path folder;
    private final int mark;
    private final int version;
    private final AtomicBoolean writable = new AtomicBoolean(true);

    public CheckedFiles(Path folder, String mark, int version) {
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
            }
        } catch (MuskoxException e) {
            Cancellation.check();
            if (writable.getAndSet(false)) {
                Warnings.warn(
                        e.getMessage() + " Results are not cached. Set MUSKOX_CACHE to a folder that can be written.");
            }
        }
    }

    public static int checksum(byte[] bytes, int length) {
        var checksum = new CRC32C();
        checksum.update(bytes, 0, length);
        return (int) checksum.getValue();
    }
}
