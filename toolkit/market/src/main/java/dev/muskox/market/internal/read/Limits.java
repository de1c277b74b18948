package dev.muskox.market.internal.read;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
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

    /** For a stream whose size is not known beforehand. */
    public static byte[] readAll(String source, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(FILE_BYTES + 1);
        requireSize(source, bytes.length);
        return bytes;
    }
}
