package dev.muskox.arrays.internal.codec;

import dev.muskox.core.MuskoxException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;

/**
 * Blosc 1 frames: https://github.com/Blosc/c-blosc/blob/main/README_CHUNK_FORMAT.rst.
 *
 * <p>The frame is taken apart in Java, so a damaged one cannot crash the JVM and no platform needs a native Blosc.
 */
final class BloscCodec implements Codec {
    private static final int HEADER = 16;
    private static final int BYTE_SHUFFLED = 0x01;
    private static final int STORED_AS_IS = 0x02;
    private static final int BIT_SHUFFLED = 0x04;
    private static final int NOT_SPLIT = 0x10;
    private static final int MOST_STREAMS = 16;
    private static final int SHORTEST_STREAM = 128;

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        DamagedDataException.unless(encoded.length >= HEADER, "it is shorter than a Blosc header");
        ByteBuffer frame = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN);
        int flags = encoded[2] & 0xff;
        int typeSize = encoded[3] & 0xff;
        int size = frame.getInt(4);
        int blockSize = frame.getInt(8);
        DamagedDataException.unless(encoded[0] == 1 || encoded[0] == 2, "it is not a Blosc 1 frame");
        DamagedDataException.unless(
                frame.getInt(12) == encoded.length, "its length is not the one in its Blosc header");
        DamagedDataException.unless(
                size >= 0 && size <= limit && blockSize > 0 && typeSize > 0, "its Blosc header is invalid");
        if ((flags & STORED_AS_IS) != 0) {
            DamagedDataException.unless(encoded.length - HEADER == size, "its Blosc header is invalid");
            return Arrays.copyOfRange(encoded, HEADER, encoded.length);
        }
        int blocks = Math.ceilDiv(size, blockSize);
        DamagedDataException.unless(HEADER + 4L * blocks <= encoded.length, "its Blosc block table is cut short");
        byte[] decoded = new byte[size];
        byte[] block = new byte[Math.min(size, blockSize)];
        for (int number = 0; number < blocks; number++) {
            int to = number * blockSize;
            int length = Math.min(blockSize, size - to);
            // A whole block holds one stream for each byte of the element, unless the writer says otherwise.
            boolean split = (flags & NOT_SPLIT) == 0
                    && length == blockSize
                    && typeSize <= MOST_STREAMS
                    && blockSize / typeSize >= SHORTEST_STREAM;
            readStreams(encoded, frame.getInt(HEADER + 4 * number), split ? typeSize : 1, block, length);
            if ((flags & BYTE_SHUFFLED) != 0) {
                Shuffles.undoBytes(block, length, typeSize, decoded, to);
            } else if ((flags & BIT_SHUFFLED) != 0) {
                Shuffles.undoBits(block, length, typeSize, decoded, to);
            } else {
                System.arraycopy(block, 0, decoded, to, length);
            }
        }
        return decoded;
    }

    private static void readStreams(byte[] encoded, int start, int streams, byte[] block, int blockLength) {
        ByteBuffer frame = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN);
        DamagedDataException.unless(blockLength % streams == 0, "its Blosc header is invalid");
        int length = blockLength / streams;
        int from = start;
        for (int stream = 0; stream < streams; stream++) {
            DamagedDataException.unless(
                    from >= HEADER && from <= frame.capacity() - 4, "a Blosc block lies outside it");
            int stored = frame.getInt(from);
            from += 4;
            DamagedDataException.unless(
                    stored > 0 && stored <= frame.capacity() - from, "a Blosc block lies outside it");
            if (stored == length) {
                frame.get(from, block, stream * length, length);
            } else {
                int written = decompress(encoded, from, stored, block, stream * length, length);
                DamagedDataException.unless(written == length, "a Blosc block has the wrong size");
            }
            from += stored;
        }
    }

    private static int decompress(byte[] frame, int from, int stored, byte[] block, int to, int length) {
        try {
            return switch ((frame[2] & 0xff) >> 5) {
                case 0 -> BloscLz.decompress(frame, from, stored, block, to, length);
                case 1 ->
                    LZ4Factory.fastestInstance().safeDecompressor().decompress(frame, from, stored, block, to, length);
                case 2 ->
                    throw new MuskoxException(
                            "The store uses snappy inside Blosc, which is not supported. Write it with lz4 or zstd.");
                case 3 -> {
                    byte[] inflated = DeflateCodec.ZLIB.decode(Arrays.copyOfRange(frame, from, from + stored), length);
                    System.arraycopy(inflated, 0, block, to, inflated.length);
                    yield inflated.length;
                }
                case 4 -> ZstdCodec.decompress(frame, from, stored, block, to, length);
                default -> throw new DamagedDataException("its Blosc header names no known compressor");
            };
        } catch (LZ4Exception e) {
            throw new DamagedDataException("its lz4 data is invalid", e);
        }
    }
}
