package dev.muskox.arrays.internal.codec;

import dev.muskox.arrays.internal.values.DamagedDataException;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** Blosc's own compressor, a variant of FastLZ: runs of literal bytes, and copies of earlier output. */
final class BloscLz {
    private static final int NEAR_DISTANCE = 8191;
    private static final String INVALID = "its blosclz data is invalid";

    private BloscLz() {}

    /** Returns the number of bytes written. */
    static int decompress(byte[] source, int from, int stored, byte[] target, int to, int room) {
        ByteBuffer in = ByteBuffer.wrap(source, from, stored);
        int written = 0;
        try {
            for (boolean first = true; in.hasRemaining(); first = false) {
                int control = in.get() & (first ? 0x1f : 0xff);
                if (control < 32) {
                    DamagedDataException.unless(control < room - written, INVALID);
                    in.get(target, to + written, control + 1);
                    written += control + 1;
                    continue;
                }
                long length = (control >> 5) + 2L;
                for (int more = length == 9 ? 255 : 0; more == 255; length += more) {
                    more = in.get() & 0xff;
                }
                int distance = (control & 0x1f) << 8 | (in.get() & 0xff);
                if (distance == NEAR_DISTANCE) {
                    distance += in.getShort() & 0xffff;
                }
                DamagedDataException.unless(distance < written && length <= room - written, INVALID);
                // Byte by byte, because a copy may overlap what it writes.
                for (long i = 0; i < length; i++, written++) {
                    target[to + written] = target[to + written - distance - 1];
                }
            }
        } catch (BufferUnderflowException e) {
            throw new DamagedDataException(INVALID, e);
        }
        return written;
    }

    /** Greedy matching within the near distance. Readers expect the first and the last bytes to be literals. */
    static byte[] compress(byte[] plain) {
        var out = new ByteArrayOutputStream();
        ByteBuffer words = ByteBuffer.wrap(plain);
        int[] lastSeen = new int[1 << 13];
        int literals = 0;
        for (int at = 1, limit = plain.length - 12; at < limit; ) {
            int slot = (words.getInt(at) * 0x9e3779b1) >>> 19;
            int earlier = lastSeen[slot];
            lastSeen[slot] = at;
            int length = 0;
            while (at - earlier < NEAR_DISTANCE
                    && at + length < limit
                    && plain[earlier + length] == plain[at + length]) {
                length++;
            }
            if (length < 4) {
                at++;
                continue;
            }
            putLiterals(out, plain, literals, at);
            out.write(Math.min(length - 2, 7) << 5 | (at - earlier - 1) >> 8);
            for (int rest = length - 9; rest >= 0; rest -= 255) {
                out.write(Math.min(rest, 255));
            }
            out.write(at - earlier - 1);
            at += length;
            literals = at;
        }
        putLiterals(out, plain, literals, plain.length);
        return out.toByteArray();
    }

    private static void putLiterals(ByteArrayOutputStream out, byte[] plain, int from, int to) {
        for (int at = from; at < to; at += 32) {
            out.write(Math.min(32, to - at) - 1);
            out.write(plain, at, Math.min(32, to - at));
        }
    }
}
