package dev.muskox.arrays.internal.codec;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.xerial.snappy.Snappy;

/** The compressors inside a Blosc frame. */
public final class BloscStreams {
    public static final List<String> NAMES = List.of("blosclz", "lz4", "lz4hc", "snappy", "zlib", "zstd");

    private BloscStreams() {}

    /** The number in a frame's header. */
    static int format(String compressor) {
        return switch (compressor) {
            case "blosclz" -> 0;
            case "lz4", "lz4hc" -> 1;
            case "snappy" -> 2;
            case "zlib" -> 3;
            case "zstd" -> 4;
            default ->
                throw new MuskoxException("The Blosc compressor " + Text.quote(compressor) + " is not supported.");
        };
    }

    static byte[] compress(String compressor, int level, byte[] plain) {
        try {
            return switch (compressor) {
                case "blosclz" -> BloscLz.compress(plain);
                case "lz4" -> LZ4Factory.fastestInstance().fastCompressor().compress(plain);
                case "lz4hc" ->
                    LZ4Factory.fastestInstance().highCompressor(level).compress(plain);
                case "snappy" -> Snappy.compress(plain);
                case "zlib" -> zlib(level).encode(plain);
                default -> new ZstdCodec(2 * level - 1, false).encode(plain);
            };
        } catch (IOException e) {
            throw new UncheckedIOException("Compressing in memory cannot fail", e);
        }
    }

    /** The first {@code stored} bytes of {@code packed} must give exactly {@code length}. */
    static void decompress(int format, byte[] packed, int stored, byte[] target, int to, int length) {
        try {
            int written = switch (format) {
                case 0 -> BloscLz.decompress(packed, 0, stored, target, to, length);
                case 1 ->
                    LZ4Factory.fastestInstance().safeDecompressor().decompress(packed, 0, stored, target, to, length);
                // Snappy does not check the room that it writes to.
                case 2 ->
                    Snappy.uncompressedLength(packed, 0, stored) == length
                            ? Snappy.uncompress(packed, 0, stored, target, to)
                            : -1;
                case 3 -> {
                    byte[] inflated = zlib(1).decode(Arrays.copyOf(packed, stored), length);
                    System.arraycopy(inflated, 0, target, to, inflated.length);
                    yield inflated.length;
                }
                case 4 -> ZstdCodec.decompress(packed, stored, target, to, length);
                default -> throw new DamagedDataException("its Blosc header names no known compressor");
            };
            DamagedDataException.unless(written == length, "a compressed block has the wrong size");
        } catch (LZ4Exception | IOException e) {
            throw new DamagedDataException("a compressed block is invalid", e);
        }
    }

    private static Codec zlib(int level) {
        return StreamCodec.of("zlib", JsonNodeFactory.instance.objectNode().put("level", level));
    }
}
