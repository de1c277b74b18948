package dev.muskox.torch.internal.cnn;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.forecast.internal.models.States;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;

/** A {@link CnnFit} as gzipped JSON, whose checksum finds damage. It holds numbers and names, and no code. */
public final class CnnFile {
    private static final String FORMAT = "muskox-cnn";
    private static final int VERSION = 1;
    private static final int MOST_BYTES = 256 << 20;
    private static final int ZIP_MAGIC = 0x4b50;

    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Header(String format, int version) {}

    private record Content(String format, int version, CnnFit fit) {}

    private CnnFile() {}

    public static void write(Path file, CnnFit fit) {
        byte[] json = States.write(new Content(FORMAT, VERSION, fit));
        requireSize(file, json);
        AtomicFiles.write(
                file,
                out -> {
                    var packed = new GZIPOutputStream(out);
                    packed.write(json);
                    packed.finish();
                },
                true);
    }

    public static CnnFit read(Path file) {
        byte[] json = unpacked(file);
        int version = version(file, json);
        if (version != VERSION) {
            throw new MuskoxException(file + " has version " + version + " of the cnn format, and this Muskox reads "
                    + "version " + VERSION + ". Use a newer Muskox.");
        }
        try {
            return Objects.requireNonNull(States.read(json, Content.class).fit());
        } catch (RuntimeException e) {
            throw new MuskoxException(
                    file + " is damaged: its parts do not fit each other. It may have been edited.", e);
        }
    }

    private static int version(Path file, byte[] json) {
        Header header;
        try {
            header = States.read(json, Header.class);
        } catch (RuntimeException e) {
            throw foreign(file);
        }
        if (!FORMAT.equals(header.format())) {
            throw foreign(file);
        }
        return header.version();
    }

    private static byte[] unpacked(Path file) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            in.mark(2);
            int magic = in.read() | in.read() << 8;
            in.reset();
            if (magic == ZIP_MAGIC) {
                throw new MuskoxException(
                        file + " is a zip file, as fit(...).save writes. Open it with loadModel(file, cnn(states)).");
            }
            if (magic != GZIPInputStream.GZIP_MAGIC) {
                throw foreign(file);
            }
            try (var packed = new GZIPInputStream(in)) {
                return requireSize(file, packed.readNBytes(MOST_BYTES + 1));
            }
        } catch (NoSuchFileException e) {
            throw UserPaths.notFound(file);
        } catch (ZipException | EOFException e) {
            throw new MuskoxException(file + " is damaged or cut short.", e);
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
    }

    private static byte[] requireSize(Path file, byte[] json) {
        if (json.length > MOST_BYTES) {
            throw new MuskoxException(
                    file + ": a saved cnn may hold up to " + (MOST_BYTES >> 20) + " MB before compression.");
        }
        return json;
    }

    private static MuskoxException foreign(Path file) {
        return new MuskoxException(file + " is not a saved cnn, as cnn().train(...).save writes.");
    }
}
