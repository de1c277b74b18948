package dev.muskox.arrays.internal.codec;

import com.github.luben.zstd.ZstdDecompressCtx;
import dev.muskox.arrays.internal.store.ByteSource;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Native buffers and a zstd decoder, kept between chunks because fresh native memory is slow to touch. */
final class Scratch {
    static final int PIECE = 1 << 17;
    private static final BlockingQueue<Scratch> FREE =
            new ArrayBlockingQueue<>(Math.max(16, Runtime.getRuntime().availableProcessors()));

    final ByteBuffer input = ByteBuffer.allocateDirect(2 * PIECE);
    final ByteBuffer output = ByteBuffer.allocateDirect(PIECE);
    private @Nullable ZstdDecompressCtx zstd;

    private Scratch() {}

    static void lend(Consumer<Scratch> work) {
        Scratch scratch = Objects.requireNonNullElseGet(FREE.poll(), Scratch::new);
        boolean kept = false;
        try {
            work.accept(scratch);
            kept = FREE.offer(scratch);
        } finally {
            if (!kept && scratch.zstd != null) {
                scratch.zstd.close();
            }
        }
    }

    /** Passes on {@code size} bytes that are stored as they are. */
    static void pass(ByteSource source, long offset, int size, PieceSink sink) {
        lend(scratch -> {
            for (int at = 0, length; at < size; at += length) {
                length = Math.min(PIECE, size - at);
                source.read(offset + at, scratch.output.clear().limit(length));
                sink.accept(scratch.output.flip(), at);
            }
        });
    }

    /** It is between frames, since a failure drops it. */
    ZstdDecompressCtx zstd() {
        if (zstd == null) {
            zstd = new ZstdDecompressCtx();
        }
        return zstd;
    }
}
