package dev.muskox.arrays.internal.codec;

import dev.muskox.core.internal.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** Deflate in its two wrappers, RFC 1952 and RFC 1950. */
enum DeflateCodec implements Codec {
    GZIP,
    ZLIB;

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        var source = new ByteArrayInputStream(encoded);
        try (InputStream in = this == GZIP ? new GZIPInputStream(source) : new InflaterInputStream(source)) {
            byte[] decoded = in.readNBytes(limit);
            DamagedDataException.unless(in.read() < 0, "it is longer than its shape allows");
            return decoded;
        } catch (IOException e) {
            throw new DamagedDataException(
                    Text.lower(name()) + ": " + Objects.requireNonNullElse(e.getMessage(), "it is cut short"), e);
        }
    }
}
