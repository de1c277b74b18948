package dev.muskox.arrays;

import dev.muskox.arrays.internal.codec.BloscStreams;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A filter or compressor for a new array. Filters come first. The names and settings are those of numcodecs. */
public final class ZarrCodec implements Serializable {
    /** How Blosc regroups a block before it compresses it. */
    public enum Shuffle {
        NONE,
        BYTES,
        BITS
    }

    final String name;
    final Map<String, Object> settings;

    private ZarrCodec(String name, Map<String, Object> settings) {
        this.name = name;
        this.settings = settings;
    }

    /** The compressor is lz4, lz4hc, zstd, zlib, blosclz or snappy; the level is from 0 to 9. */
    public static ZarrCodec blosc(String compressor, int level, Shuffle shuffle) {
        if (!BloscStreams.NAMES.contains(compressor)) {
            throw Suggestions.unknown("Blosc compressor", compressor, BloscStreams.NAMES);
        }
        return new ZarrCodec(
                "blosc",
                Map.of(
                        "cname",
                        compressor,
                        "clevel",
                        inRange(level, 0, 9),
                        "shuffle",
                        List.of(Shuffle.values()).indexOf(shuffle),
                        "blocksize",
                        0));
    }

    public static ZarrCodec zstd(int level) {
        return new ZarrCodec("zstd", Map.of("level", inRange(level, -100, 22), "checksum", false));
    }

    public static ZarrCodec gzip(int level) {
        return new ZarrCodec("gzip", Map.of("level", inRange(level, 0, 9)));
    }

    public static ZarrCodec zlib(int level) {
        return new ZarrCodec("zlib", Map.of("level", inRange(level, 0, 9)));
    }

    public static ZarrCodec lz4() {
        return new ZarrCodec("lz4", Map.of("acceleration", 1));
    }

    public static ZarrCodec bz2(int level) {
        return new ZarrCodec("bz2", Map.of("level", inRange(level, 1, 9)));
    }

    public static ZarrCodec lzma(int preset) {
        return new ZarrCodec("lzma", Map.of("preset", inRange(preset, 0, 9)));
    }

    /** A checksum, so that damage is always found. */
    public static ZarrCodec crc32c() {
        return new ZarrCodec("crc32c", Map.of());
    }

    /** Groups the first byte of every element, then the second, and so on. */
    public static ZarrCodec shuffle() {
        return new ZarrCodec("shuffle", Map.of());
    }

    /** Stores the differences between neighbours. */
    public static ZarrCodec delta() {
        return new ZarrCodec("delta", Map.of());
    }

    /** Stores round((value - offset) * scale) in a smaller type. Lossy. */
    public static ZarrCodec fixedScaleOffset(double offset, double scale, DataType stored) {
        if (!Double.isFinite(offset) || !Double.isFinite(scale) || scale == 0) {
            throw new MuskoxException("The offset and the scale must be finite, and the scale not 0.");
        }
        return new ZarrCodec(
                "fixedscaleoffset",
                Map.of(
                        "offset",
                        offset,
                        "scale",
                        scale,
                        "astype",
                        Element.of(stored).numpyName()));
    }

    /** Keeps this many bits of each floating value's mantissa. Lossy. */
    public static ZarrCodec bitround(int bits) {
        return new ZarrCodec("bitround", Map.of("keepbits", inRange(bits, 0, 52)));
    }

    /** Keeps about this many decimals of each floating value. Lossy. */
    public static ZarrCodec quantize(int decimals) {
        return new ZarrCodec("quantize", Map.of("digits", inRange(decimals, -15, 15)));
    }

    /** Whether it works on elements, and so comes before any codec that works on bytes. */
    boolean isFilter() {
        return name.matches("delta|fixedscaleoffset|bitround|quantize");
    }

    private static int inRange(int value, int least, int most) {
        if (value < least || value > most) {
            throw new MuskoxException(
                    "This codec's setting must be from " + least + " to " + most + ", not " + value + ".");
        }
        return value;
    }

    @Override
    public String toString() {
        return name + new TreeMap<>(settings);
    }
}
