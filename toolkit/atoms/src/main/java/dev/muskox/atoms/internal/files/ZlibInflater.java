package dev.muskox.atoms.internal.files;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Decompresses zlib records into one buffer. libdeflate is twice as fast as the JDK, which takes over where that fails, and says why. */
final class ZlibInflater implements AutoCloseable {
    private static final int MOST_BYTES = 256 << 20;
    /** Beyond this the buffer gets no room to spare. */
    private static final int LONG_RECORD = 8 << 20;

    private final Inflater inflater = new Inflater();
    private final @Nullable LibdeflateDecompressor fast = ifAvailable();
    private byte[] text = new byte[1 << 16];

    private static @Nullable LibdeflateDecompressor ifAvailable() {
        try {
            return new LibdeflateDecompressor();
        } catch (LinkageError otherPlatform) {
            return null;
        }
    }

    /** It holds until the next call. */
    ByteBuffer of(byte[] compressed) throws IOException {
        int length;
        try {
            length = fast == null
                    ? inflate(compressed)
                    : fast.zlibDecompressEx(compressed, 0, compressed.length, text, 0, text.length)
                            .outputBytesProduced();
        } catch (LibdeflateException damagedOrLonger) {
            length = inflate(compressed);
        }
        return ByteBuffer.wrap(text, 0, length);
    }

    private int inflate(byte[] compressed) throws IOException {
        int length = inflate(compressed, text);
        if (length > text.length) {

            text = new byte[length > LONG_RECORD ? length : 2 * length];
            inflate(compressed, text);
        }
        return length;
    }

    /** The record's length, so one past the limit takes no memory. If that is more than the buffer holds, the buffer's contents mean nothing. */
    private int inflate(byte[] compressed, byte[] buffer) throws IOException {
        inflater.reset();
        inflater.setInput(compressed);
        int length = 0;
        try {
            while (!inflater.finished()) {
                int at = length % buffer.length;
                int more = inflater.inflate(buffer, at, buffer.length - at);
                if (more == 0 && !inflater.finished()) {
                    throw new IOException("it is cut short");
                }
                length += more;
                if (length > MOST_BYTES) {
                    throw new IOException("it is past the limit of 256 MB");
                }
            }
        } catch (DataFormatException e) {
            throw new IOException("it cannot be decompressed: " + e.getMessage(), e);
        }
        return length;
    }

    @Override
    public void close() {
        inflater.end();
        if (fast != null) {
            fast.close();
        }
    }
}
