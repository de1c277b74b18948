package dev.muskox.arrays.internal.codec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.store.ByteSource;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Blosc 1 frames: https://github.com/Blosc/c-blosc/blob/main/README_CHUNK_FORMAT.rst.
 *
 * <p>A frame is a header, a table of blocks, and in each block one or more streams that are compressed or, if that did
 * not pay, stored as they are. It is handled in Java, so a damaged one cannot crash the JVM.
 */
final class BloscCodec implements PartialCodec {
    static final int HEADER = 16;
    static final int BYTE_SHUFFLED = 0x01;
    static final int STORED_AS_IS = 0x02;
    static final int BIT_SHUFFLED = 0x04;
    static final int NOT_SPLIT = 0x10;
    private static final int BLOCK_BYTES = 1 << 18;

    private final String compressor;
    private final int level;
    private final int shuffle;
    private final int typeSize;

    BloscCodec(JsonNode settings, int elementSize) {
        compressor = settings.path("cname").asText("lz4");
        level = Math.clamp(settings.path("clevel").asInt(5), 0, 9);
        typeSize = Math.clamp(settings.path("typesize").asInt(elementSize), 1, 255);
        shuffle = switch (settings.path("shuffle").asText("1")) {
            case "0", "noshuffle" -> 0;
            case "2", "bitshuffle" -> BIT_SHUFFLED;
            case "-1" -> typeSize == 1 ? BIT_SHUFFLED : BYTE_SHUFFLED;
            default -> BYTE_SHUFFLED;
        };
    }

    @Override
    public byte[] encode(byte[] decoded) {
        int blockSize = Math.max(1, Math.min(decoded.length, BLOCK_BYTES / (8 * typeSize) * 8 * typeSize));
        int flags = shuffle
                | BloscStreams.format(compressor) << 5
                | (shuffle == BYTE_SHUFFLED && blockSize % typeSize == 0 ? 0 : NOT_SPLIT);
        int blocks = Math.ceilDiv(decoded.length, blockSize);
        byte[] frame = new byte[HEADER + decoded.length];
        ByteBuffer out = ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN);
        boolean pays = level > 0 && 4L * blocks < decoded.length;
        out.position(pays ? HEADER + 4 * blocks : HEADER);
        for (int number = 0; pays && number < blocks; number++) {
            out.putInt(HEADER + 4 * number, out.position());
            int length = Math.min(blockSize, decoded.length - number * blockSize);
            pays = putBlock(
                    out,
                    shuffled(decoded, number * blockSize, length),
                    BloscFrame.streams(flags, typeSize, blockSize, length));
        }
        if (!pays) {
            out.position(HEADER).put(decoded);
        }
        int size = out.position();
        out.rewind()
                .put((byte) 2)
                .put((byte) 1)
                .put((byte) (pays ? flags : flags | STORED_AS_IS))
                .put((byte) typeSize)
                .putInt(decoded.length)
                .putInt(blockSize)
                .putInt(size);
        return Arrays.copyOf(frame, size);
    }

    private byte[] shuffled(byte[] bytes, int from, int length) {
        return shuffle == BYTE_SHUFFLED
                ? Shuffles.bytes(bytes, from, length, typeSize)
                : shuffle == BIT_SHUFFLED
                        ? Shuffles.bits(bytes, from, length, typeSize)
                        : Arrays.copyOfRange(bytes, from, from + length);
    }

    /** False if the frame would outgrow the plain bytes. */
    private boolean putBlock(ByteBuffer out, byte[] block, int streams) {
        for (int stream = 0, length = block.length / streams; stream < streams; stream++) {
            byte[] plain = Arrays.copyOfRange(block, stream * length, (stream + 1) * length);
            byte[] packed = BloscStreams.compress(compressor, level, plain);
            byte[] stored = packed.length < plain.length ? packed : plain;
            if (out.remaining() < Integer.BYTES + stored.length) {
                return false;
            }
            out.putInt(stored.length).put(stored);
        }
        return true;
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        var frame = new BloscFrame(ByteSource.of(encoded), limit);
        byte[] decoded = new byte[frame.size];
        frame.decodeInto(Pages.all(frame.size), decoded);
        return decoded;
    }

    @Override
    public void decodeInto(ByteSource source, Pages wanted, byte[] target, int size) {
        var frame = new BloscFrame(source, size);
        CodecChain.requireSize(frame.size, size);
        frame.decodeInto(wanted, target);
    }

    @Override
    public void decodePieces(ByteSource source, int size, PieceSink sink) {
        var frame = new BloscFrame(source, size);
        CodecChain.requireSize(frame.size, size);
        frame.decodePieces(sink);
    }
}
