package dev.muskox.arrays.internal.codec;

import dev.muskox.arrays.internal.Sizes;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import java.util.List;
import java.util.OptionalInt;

/** A chunk's codecs, listed in the order that encodes. */
public final class CodecChain {
    private final List<Codec> codecs;
    private final int decodedSize;

    public CodecChain(List<Codec> codecs, int decodedSize) {
        this.codecs = List.copyOf(codecs);
        this.decodedSize = decodedSize;
    }

    /** A codec from bytes to bytes. None needs its configuration to decode. */
    public static Codec compressor(String name) {
        return switch (name) {
            case "blosc" -> new BloscCodec();
            case "zstd" -> new ZstdCodec();
            case "gzip" -> DeflateCodec.GZIP;
            case "zlib" -> DeflateCodec.ZLIB;
            case "crc32c" -> new Crc32cCodec();
            default -> throw new MuskoxException("the codec " + Text.quote(name) + " is not supported");
        };
    }

    public byte[] decode(byte[] stored) {
        byte[] bytes = stored;
        for (int i = codecs.size() - 1; i >= 0; i--) {
            // Under a second compressor the size is unknown, but compression expands very little.
            int limit = sizeAfter(i).orElse((int) Math.min(Sizes.LARGEST, 2L * decodedSize + 1024));
            bytes = codecs.get(i).decode(bytes, limit);
        }
        requireSize(bytes, decodedSize);
        return bytes;
    }

    /** The stored size, if it does not depend on the data. */
    public OptionalInt encodedSize() {
        return sizeAfter(codecs.size());
    }

    private OptionalInt sizeAfter(int codecCount) {
        int size = decodedSize;
        for (int i = 0; i < codecCount; i++) {
            OptionalInt overhead = codecs.get(i).overhead();
            if (overhead.isEmpty()) {
                return overhead;
            }
            size += overhead.getAsInt();
        }
        return OptionalInt.of(size);
    }

    static void requireSize(byte[] bytes, int expected) {
        if (bytes.length != expected) {
            throw new DamagedDataException(Text.format("it holds %,d bytes instead of %,d", bytes.length, expected));
        }
    }
}
