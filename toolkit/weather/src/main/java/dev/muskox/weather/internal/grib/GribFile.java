package dev.muskox.weather.internal.grib;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Finds a file's messages. Their framing is checked here, which gives clearer errors than ecCodes does. */
public final class GribFile {
    private static final int LARGEST_MESSAGE = 512 << 20;
    private static final int INDICATOR = 16;
    private static final int SEARCHED = 4096;

    private GribFile() {}

    public static List<GribMessage> messages(String name, Path file) {
        List<GribMessage> messages = new ArrayList<>();
        try (var in = new RandomAccessFile(file.toFile(), "r")) {
            for (long at = next(in, 0); at >= 0; ) {
                Cancellation.check();
                String place = name + ", message " + (messages.size() + 1);
                int length = message(place, in, at).length;
                var found = new GribMessage.Place(place, file.toAbsolutePath().toString(), at, length);
                messages.add(Decoder.run(
                        found, GribMessage.class, () -> open(found, codes -> GribMessage.describe(codes, found))));
                at = next(in, at + length);
            }
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
        return messages;
    }

    /** In the decoder's process. */
    static <T> T open(GribMessage.Place place, Function<EcCodes, T> use) {
        try (var in = new RandomAccessFile(place.file(), "r")) {
            return EcCodes.open(place.name(), message(place.name(), in, place.offset()), use);
        } catch (IOException e) {
            throw UserPaths.failure("read", place.file(), e);
        }
    }

    /** Padding and bulletins' headings may lie between messages. */
    private static long next(RandomAccessFile in, long from) throws IOException {
        byte[] block = new byte[SEARCHED];
        for (long at = from; at < in.length(); at += SEARCHED - 3) {
            in.seek(at);
            int found = new String(block, 0, in.read(block), StandardCharsets.ISO_8859_1).indexOf("GRIB");
            if (found >= 0) {
                return at + found;
            }
        }
        return -1;
    }

    private static byte[] message(String place, RandomAccessFile in, long at) throws IOException {
        var start = ByteBuffer.allocate(INDICATOR);
        in.seek(at);
        require(place, in.read(start.array()) == INDICATOR);
        boolean first = start.get(7) == 1;
        long length = first ? start.getInt(4) >>> Byte.SIZE : start.getLong(8);
        require(place, (first || start.get(7) == 2) && length > 2 * INDICATOR);
        if (at + length > in.length()) {
            throw new MuskoxException(place + " is cut short. Download it again.");
        }
        if (length > LARGEST_MESSAGE) {
            throw new MuskoxException(place + " is past the limit of 512 MB for a GRIB message.");
        }
        var bytes = ByteBuffer.allocate((int) length);
        in.seek(at);
        in.readFully(bytes.array());
        int end = (int) length - Integer.BYTES;
        if (first && length >= 1 << 23 && bytes.getInt(end) != 0x37373737) {
            throw new MuskoxException(
                    place
                            + " is past the limit of 8 MB for a message in GRIB 1. Download it as GRIB 2 or NetCDF, or for a smaller area.");
        }
        require(place, bytes.getInt(end) == 0x37373737);
        int fields = 0;
        for (int section = first ? 8 : INDICATOR; section < end; ) {
            int size = first ? bytes.getInt(section) >>> Byte.SIZE : bytes.getInt(section);
            // GRIB 1 may be padded after its last section.
            if (first && size == 0 && section > 8) {
                break;
            }
            require(place, size > Integer.BYTES && size <= end - section);
            fields += !first && bytes.get(section + Integer.BYTES) == 7 ? 1 : 0;
            section += size;
        }
        if (fields > 1) {
            throw new MuskoxException(
                    place + " holds " + fields + " fields. Split it with ecCodes' \"grib_copy IN OUT\".");
        }
        require(place, first || fields == 1);
        return bytes.array();
    }

    private static void require(String place, boolean sound) {
        if (!sound) {
            throw new MuskoxException(place + " is damaged. Download it again.");
        }
    }
}
