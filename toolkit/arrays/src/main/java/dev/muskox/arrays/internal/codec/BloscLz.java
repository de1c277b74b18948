package dev.muskox.arrays.internal.codec;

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
}
