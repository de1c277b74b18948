package dev.muskox.arrays.internal.codec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.core.MuskoxException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.FinishableWrapperOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.LZMAOutputStream;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** Compressors that a library offers as streams: gzip, zlib, bz2 and lzma. */
record StreamCodec(String name, Wrapper<OutputStream> packer, Wrapper<InputStream> unpacker) implements Codec {
    interface Wrapper<T> {
        T around(T stream) throws IOException;
    }

    /** Enough for the dictionary of the highest preset. */
    private static final int LZMA_MEMORY_KB = 100_000;

    static StreamCodec of(String name, JsonNode settings) {
        int level = settings.path("level").asInt(1);
        return switch (name) {
            case "gzip" ->
                new StreamCodec(
                        name,
                        out -> new GZIPOutputStream(out) {
                            {
                                def.setLevel(Math.clamp(level, -1, 9));
                            }
                        },
                        GZIPInputStream::new);
            case "zlib" ->
                new StreamCodec(
                        name,
                        out -> new DeflaterOutputStream(out) {
                            {
                                def.setLevel(Math.clamp(level, -1, 9));
                            }
                        },
                        InflaterInputStream::new);
            case "bz2" ->
                new StreamCodec(
                        name,
                        out -> new BZip2CompressorOutputStream(out, Math.clamp(level, 1, 9)),
                        in -> new BZip2CompressorInputStream(in, true));
            default -> lzma(settings);
        };
    }

    /** Python's formats are 1 for xz, 2 for the older .lzma, and 3 for raw data under a list of filters. */
    private static StreamCodec lzma(JsonNode settings) {
        int format = settings.path("format").asInt(1);
        JsonNode filters = settings.path("filters");
        if (format == 3 && (filters.size() != 1 || filters.path(0).path("id").asInt() != 0x21)) {
            throw new MuskoxException("raw lzma is supported with the LZMA2 filter alone");
        }
        int preset = Math.clamp(
                (format == 3 ? filters.path(0) : settings).path("preset").asInt(6) & 0xff, 0, 9);
        return switch (format) {
            case 2 ->
                new StreamCodec(
                        "lzma",
                        out -> new LZMAOutputStream(out, new LZMA2Options(preset), -1),
                        in -> new LZMAInputStream(in, LZMA_MEMORY_KB));
            case 3 ->
                new StreamCodec(
                        "lzma",
                        out -> new LZMA2Options(preset).getOutputStream(new FinishableWrapperOutputStream(out)),
                        in -> new LZMA2Options(preset).getInputStream(in));
            default ->
                new StreamCodec(
                        "lzma",
                        out -> new XZOutputStream(out, new LZMA2Options(preset)),
                        in -> new XZInputStream(in, LZMA_MEMORY_KB));
        };
    }

    @Override
    public byte[] encode(byte[] decoded) {
        var packed = new ByteArrayOutputStream();
        try (OutputStream out = packer.around(packed)) {
            out.write(decoded);
        } catch (IOException e) {
            throw new UncheckedIOException("Writing to memory cannot fail", e);
        }
        return packed.toByteArray();
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        try (InputStream in = unpacker.around(new ByteArrayInputStream(encoded))) {
            byte[] decoded = in.readNBytes(limit);
            DamagedDataException.unless(in.read() < 0, "it is longer than its shape allows");
            return decoded;
        } catch (IOException e) {
            throw new DamagedDataException(
                    name + ": " + Objects.requireNonNullElse(e.getMessage(), "it is cut short"), e);
        }
    }
}
