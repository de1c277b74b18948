package dev.muskox.arrays.internal.locate;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.ProcessFolder;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** NetCDF and GRIB need a real file, so those in a zip, gz or bz2 are unpacked to temporary ones, once for each process. */
public final class Unpacked {
    /** What a file is, by its first bytes. */
    public enum Kind {
        NETCDF,
        GRIB,
        ZIP,
        GZIP,
        BZIP2,
        OTHER
    }

    /** {@code name} is for messages. */
    public record Member(String name, Path file, Kind kind) {}

    private static final long ALWAYS_ALLOWED = 256 << 20;
    private static final int MOST_EXPANSION = 200;
    private static final int MOST_ENTRIES = 10_000;
    private static final int OPENING_BYTES = 1024;
    private static final Map<String, List<Member>> DONE = new ConcurrentHashMap<>();

    private final Path archive;
    private long room;

    private Unpacked(Path archive) throws IOException {
        this.archive = archive;
        room = Math.max(ALWAYS_ALLOWED, MOST_EXPANSION * Files.size(archive));
    }

    private static Kind kind(byte[] opening) {
        String start = new String(opening, StandardCharsets.ISO_8859_1);
        if (start.startsWith("CDF") || start.startsWith("\u0089HDF")) {
            return Kind.NETCDF;
        }
        if (start.startsWith("PK") || start.startsWith("BZh") || start.startsWith("\u001f\u008b")) {
            return start.startsWith("PK") ? Kind.ZIP : start.startsWith("BZh") ? Kind.BZIP2 : Kind.GZIP;
        }
        // A bulletin's heading may come before a GRIB message.
        return Pattern.compile("(?s)GRIB...[\\x01\\x02]").matcher(start).find() ? Kind.GRIB : Kind.OTHER;
    }

    /** The NetCDF and GRIB files that a file is or holds; none if it is something else. */
    public static List<Member> of(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            Kind kind = kind(in.readNBytes(OPENING_BYTES));
            if (kind == Kind.NETCDF || kind == Kind.GRIB || kind == Kind.OTHER) {
                return kind == Kind.OTHER
                        ? List.of()
                        : List.of(new Member(file.toString(), UserPaths.onDisk(file), kind));
            }
            String key = file.toAbsolutePath() + " " + Files.size(file) + " " + Files.getLastModifiedTime(file);
            List<Member> members = DONE.get(key);
            if (members == null) {
                members = new Unpacked(file).unpack(kind);
                DONE.put(key, members);
            }
            return members;
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
    }

    private List<Member> unpack(Kind kind) throws IOException {
        if (kind != Kind.ZIP) {
            try (var packed = new BufferedInputStream(Files.newInputStream(archive));
                    InputStream in = kind == Kind.GZIP
                            ? GzipCompressorInputStream.builder()
                                    .setInputStream(packed)
                                    .setDecompressConcatenated(true)
                                    .get()
                            : new BZip2CompressorInputStream(packed, true)) {
                return copy(archive.toString(), in, -1).stream().toList();
            }
        }
        List<Member> members = new ArrayList<>();
        try (var zip = new ZipFile(UserPaths.onDisk(archive).toFile())) {
            if (zip.size() > MOST_ENTRIES) {
                throw new MuskoxException(archive + " is past the limit of 10,000 files in an archive.");
            }
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    copy(archive + "/" + Text.printable(entry.getName()), in, entry.getCrc())
                            .ifPresent(members::add);
                }
            }
        }
        return members;
    }

    private Optional<Member> copy(String name, InputStream in, long checksum) throws IOException {
        byte[] block = in.readNBytes(OPENING_BYTES);
        Kind kind = kind(block);
        if (kind != Kind.NETCDF && kind != Kind.GRIB) {
            return Optional.empty();
        }
        Path copy = Path.of(ProcessFolder.newPath() + (kind == Kind.GRIB ? ".grib" : ".nc"));
        var found = new java.util.zip.CRC32();
        try (OutputStream out = Files.newOutputStream(copy)) {
            for (; block.length > 0; block = in.readNBytes(1 << 20)) {
                Cancellation.check();
                room -= block.length;
                if (room < 0) {
                    throw new MuskoxException(archive + " unpacks to more than the limit of " + MOST_EXPANSION
                            + " times its size. If you trust it, unpack it yourself.");
                }
                out.write(block);
                found.update(block);
            }
        }
        if (checksum >= 0 && found.getValue() != checksum) {
            throw new MuskoxException(name + " is damaged: its checksum is wrong. Download it again.");
        }
        return Optional.of(new Member(name, copy, kind));
    }
}
