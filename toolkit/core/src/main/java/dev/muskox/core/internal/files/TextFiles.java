package dev.muskox.core.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Text that people have typed or saved, in UTF-8, UTF-16 or Windows' Western encoding. */
public final class TextFiles {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private TextFiles() {}

    /** With plain line breaks and spaces, and no byte-order mark. */
    public static String read(Path file, int mostMegabytes) {
        if (!Files.exists(file)) {
            throw UserPaths.notFound(file);
        }
        int most = mostMegabytes << 20;
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = Files.size(file) > most ? null : in.readNBytes(most + 1);
            if (bytes == null || bytes.length > most) {
                throw new MuskoxException(file + " is past the limit of " + mostMegabytes + " MB.");
            }
            return decode(bytes)
                    .replace("\ufeff", "")
                    .replace('\u00a0', ' ')
                    .replace("\r\n", "\n")
                    .replace('\r', '\n');
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
    }

    private static String decode(byte[] bytes) {
        if (bytes.length > 1 && (bytes[0] == 0 || bytes[1] == 0 || (bytes[0] & bytes[1] & 0xfe) == 0xfe)) {
            return new String(bytes, bytes[1] == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16);
        }
        String text = new String(bytes, UTF_8);
        return text.contains("\ufffd") ? new String(bytes, WESTERN) : text;
    }
}
