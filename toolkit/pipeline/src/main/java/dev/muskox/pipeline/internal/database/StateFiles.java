package dev.muskox.pipeline.internal.database;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.pipeline.Accumulator;
import java.io.BufferedInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectStreamException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Checksum;

/** An accumulator's total on disk: "MXAS", the version, the CRC-32C of the rest, and what the accumulator saved. */
public final class StateFiles {
    private static final int MARK = 0x4d584153;
    private static final int VERSION = 1;
    private static final int HEADER = 12;
    private static final int BUFFER = 1 << 16;

    private StateFiles() {}

    /** The file counts only once the database names it, so it needs no draft. */
    public static <S extends Serializable> void write(Path file, Accumulator<?, S> accumulator, S state)
            throws IOException {
        try (var out = new FileOutputStream(file.toFile())) {
            out.write(new byte[HEADER]);
            var checksum = new CRC32C();
            OutputStream buffered = AtomicFiles.buffered(new CheckedOutputStream(out, checksum));
            accumulator.save(state, buffered);
            buffered.flush();
            out.getChannel().write(header(checksum), 0);
        }
    }

    private static ByteBuffer header(Checksum checksum) {
        return ByteBuffer.allocate(HEADER)
                .putInt(MARK)
                .putInt(VERSION)
                .putInt((int) checksum.getValue())
                .flip();
    }

    /** Empty if it is gone or damaged. */
    public static <S extends Serializable> Optional<S> read(Path file, Accumulator<?, S> accumulator)
            throws IOException {
        try (InputStream whole = Files.newInputStream(file);
                InputStream again = new BufferedInputStream(Files.newInputStream(file), BUFFER)) {
            byte[] header = whole.readNBytes(HEADER);
            var checksum = new CRC32C();
            new CheckedInputStream(whole, checksum).transferTo(OutputStream.nullOutputStream());
            if (!Arrays.equals(header, header(checksum).array())) {
                return Optional.empty();
            }
            again.skipNBytes(HEADER);
            return Optional.of(accumulator.restore(again));
        } catch (NoSuchFileException | ObjectStreamException e) {
            return Optional.empty();
        }
    }
}
