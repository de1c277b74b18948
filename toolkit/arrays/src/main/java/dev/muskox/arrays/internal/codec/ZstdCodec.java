package dev.muskox.arrays.internal.codec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.muskox.arrays.internal.store.ByteSource;
import dev.muskox.arrays.internal.values.Buffers;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.arrays.internal.values.Sizes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

/** Zstandard frames, RFC 8878. */
record ZstdCodec(int level, boolean checksum) implements PartialCodec {
    /** A limit above this is a bound and not a size, so the result grows as it is decoded. */
    private static final int LARGEST_UNSEEN = 64 << 20;
    /** A context's tables are costly to make, but at high levels too large to keep. */
    private static final int HIGHEST_KEPT = 6;

    private static final Queue<ZstdCompressCtx> IDLE =
            new ArrayBlockingQueue<>(Runtime.getRuntime().availableProcessors());

    @Override
    public byte[] encode(byte[] decoded) {
        ZstdCompressCtx context = Objects.requireNonNullElseGet(IDLE.poll(), ZstdCompressCtx::new);
        byte[] room = Buffers.borrow(Math.clamp(Zstd.compressBound(decoded.length), 0, Sizes.LARGEST));
        try {
            return Arrays.copyOf(
                    room, context.setLevel(level).setChecksum(checksum).compress(room, decoded));
        } finally {
            Buffers.giveBack(room);
            if (level > HIGHEST_KEPT || !IDLE.offer(context)) {
                context.close();
            }
        }
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        if (limit > LARGEST_UNSEEN) {
            return new StreamCodec("zstd", out -> out, ZstdInputStreamNoFinalizer::new).decode(encoded, limit);
        }
        byte[] decoded = new byte[limit];
        int length = decompress(encoded, encoded.length, decoded, 0, limit);
        return length == limit ? decoded : Arrays.copyOf(decoded, length);
    }

    /** A frame cannot be entered in the middle, so this saves only the copying. */
    @Override
    public void decodeInto(ByteSource source, Pages wanted, byte[] target, int size) {
        decodePieces(
                source,
                size,
                (piece, at) -> wanted.forEachIn(
                        at, at + piece.limit(), (from, to) -> piece.get(from - at, target, from, to - from)));
    }

    @Override
    public void decodePieces(ByteSource source, int size, PieceSink sink) {
        Scratch.lend(scratch -> {
            ByteBuffer input = scratch.input.clear().flip();
            ByteBuffer output = scratch.output.clear();
            long read = 0;
            int done = 0;
            for (boolean last = false; !last; ) {
                if (!input.hasRemaining() && read < source.size()) {
                    source.read(read, input.clear().limit((int) Math.min(input.capacity(), source.size() - read)));
                    read += input.flip().limit();
                }
                boolean frameEnded = advance(scratch, input, output);
                boolean drained = read == source.size() && !input.hasRemaining();
                last = drained && frameEnded;
                DamagedDataException.unless(
                        !drained || frameEnded || !output.hasRemaining(), "its zstd frame is cut short");
                DamagedDataException.unless(output.position() <= size - done, "it decodes to more than a chunk");
                if (last || !output.hasRemaining()) {
                    sink.accept(output.flip(), done);
                    done += output.limit();
                    output.clear();
                }
            }
            CodecChain.requireSize(done, size);
        });
    }

    private static boolean advance(Scratch scratch, ByteBuffer input, ByteBuffer output) {
        try {
            return scratch.zstd().decompressDirectByteBufferStream(output, input);
        } catch (ZstdException e) {
            throw new DamagedDataException("zstd: " + e.getMessage(), e);
        }
    }

    /** Returns the number of bytes written. */
    static int decompress(byte[] source, int length, byte[] target, int to, int room) {
        try {
            return (int) Zstd.decompressByteArray(target, to, room, source, 0, length);
        } catch (ZstdException e) {
            throw new DamagedDataException("zstd: " + e.getMessage(), e);
        }
    }
}
