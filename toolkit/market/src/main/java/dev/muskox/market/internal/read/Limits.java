package dev.muskox.market.internal.read;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.io.InputStream;

/** The stated limits on market files. */
public final class Limits {
    public static final int FILE_BYTES = 512 << 20;
    public static final int LINE_BYTES = 1 << 20;
    public static final int COLUMNS = 10_000;
    public static final int CELLS = 100_000_000;

    private Limits() {}

    public static void requireSize(String source, long bytes) {
        if (bytes > FILE_BYTES) {
            throw new MuskoxException(source + " is past the limit of 512 MB for one market file. Split it by year.");
        }
    }

    public static void requireCells(String source, long rows, long columns) {
        if (columns > COLUMNS || rows * columns > CELLS) {
            throw new MuskoxException(
                    Text.format("%s is past the limit of %,d columns or %,d cells. Split it.", source, COLUMNS, CELLS));
        }
    }

    public static MuskoxException needsMemory(String source) {
        return new MuskoxException(Text.format(
                "%s is within the limits, but needs more than the %,d MB of memory that Java has. Split it by year, or give Java more with -Xmx.",
                source, Runtime.getRuntime().maxMemory() >> 20));
    }

    /** For a pipe, whose size is not known beforehand. */
    public static byte[] readAll(String source, InputStream in) throws IOException {
        long room = Math.min(FILE_BYTES, Runtime.getRuntime().maxMemory() / 4);
        byte[] bytes = in.readNBytes((int) room + 1);
        if (bytes.length > room) {
            requireSize(source, bytes.length + measure(source, in, FILE_BYTES));
            throw needsMemory(source);
        }
        return bytes;
    }

    /**
     * Goes through a stream without keeping it, so that a limit is named before memory runs out. Gives its size, or stops
     * past {@code most} bytes.
     */
    public static long measure(String source, InputStream in, long most) throws IOException {
        byte[] block = new byte[1 << 16];
        long[] counts = new long[256];
        long size = 0;
        boolean isText = true;
        boolean quoted = false;
        for (int length; size <= most && (length = in.readNBytes(block, 0, block.length)) > 0; size += length) {
            Cancellation.check();
            isText &= size > 0
                    || !(Archives.isZip(block)
                            || Encodings.startsWith(block, 0x1f, 0x8b)
                            || Encodings.startsWith(block, 0xd0, 0xcf)
                            || Encodings.startsWith(block, 'P', 'A', 'R', '1')
                            || block[0] == '<');
            for (int i = 0; isText && i < length; i++) {
                quoted ^= block[i] == '"';
                counts[block[i] & 0xff] += quoted ? 0 : 1;
            }
        }
        // Commas beside semicolons or tabs are decimal marks.
        long marks = Math.max(counts[';'], Math.max(counts['\t'], counts['|']));
        if (size <= most) {
            requireCells(source, counts['\n'] + (marks >= Math.max(1, counts['\n']) ? marks : counts[',']), 1);
        }
        return size;
    }
}
