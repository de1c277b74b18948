package dev.muskox.arrays.internal.store;

import dev.muskox.core.internal.files.UserPaths;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** An open file. */
public final class FileSource implements ByteSource {
    /** Java reads into an array through a hidden buffer of the same size, which should stay in the processor's cache. */
    private static final int PIECE = 1 << 17;

    private final Path file;
    private final FileChannel channel;
    private final long size;

    public FileSource(Path file) throws IOException {
        this.file = file;
        channel = FileChannel.open(file);
        size = channel.size();
    }

    /** Reads one piece of a file into the start of an array. */
    public static void read(Path file, long offset, byte[] into, int length) {
        try (var source = new FileSource(file)) {
            source.read(offset, into, 0, length);
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long offset, byte[] into, int at, int length) {
        for (int done = 0, piece; done < length; done += piece) {
            piece = Math.min(PIECE, length - done);
            read(offset + done, ByteBuffer.wrap(into, at + done, piece));
        }
    }

    @Override
    public void read(long offset, ByteBuffer into) {
        try {
            for (int start = into.position(); into.hasRemaining(); ) {
                if (channel.read(into, offset + into.position() - start) < 0) {
                    throw new EOFException("it is cut short");
                }
            }
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw UserPaths.failure("close", file, e);
        }
    }
}
