package dev.muskox.market.internal.read;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Unpacks gz and zip in memory, so no name inside an archive ever becomes a path. */
public final class Archives {
    private static final int MOST_DEPTH = 3;
    private static final int MOST_ENTRIES = 10_000;
    private static final int MOST_EXPANSION = 200;
    private static final int ALWAYS_ALLOWED = 32 << 20;
    /** The endings of the files that are taken from an archive or a folder. OMIE numbers its files' versions. */
    public static final String ENDINGS = "(csv|tsv|xlsx?|xml|json|parquet|gz|zip|(?<=_\\d{8}\\.)\\d)";

    private static final Pattern DATA_ENTRY = Pattern.compile("(?i)(?!__MACOSX/)(.*/)?[^./~][^/]*\\." + ENDINGS);

    /** The name says where it came from, as in "prices.zip/2024.csv". */
    @SuppressWarnings("ArrayRecordComponent")
    public record Entry(String name, byte[] bytes) {}

    private final String source;
    private long room;
    private int entries;

    private Archives(String source, int packedBytes) {
        this.source = source;
        room = Math.clamp((long) MOST_EXPANSION * packedBytes, ALWAYS_ALLOWED, Limits.FILE_BYTES);
    }

    /** Anything that is not an archive comes back as it is. So does a workbook, once its size is checked. */
    public static List<Entry> unpack(String source, byte[] bytes) {
        try {
            return new Archives(source, bytes.length).unpack(new Entry(source, bytes), 0);
        } catch (IOException e) {
            throw new MuskoxException(
                    source + " cannot be unpacked: it is damaged, cut short or has a password. Download it again.", e);
        }
    }

    public static boolean isZip(byte[] bytes) {
        return Encodings.startsWith(bytes, 'P', 'K', 3, 4) || Encodings.startsWith(bytes, 'P', 'K', 5, 6);
    }

    private List<Entry> unpack(Entry entry, int depth) throws IOException {
        boolean gzip = Encodings.startsWith(entry.bytes(), 0x1f, 0x8b);
        if (!gzip && !isZip(entry.bytes())) {
            return List.of(entry);
        }
        if (depth == MOST_DEPTH) {
            throw new MuskoxException(source + " is past the limit of " + MOST_DEPTH + " archives within each other.");
        }
        if (gzip) {
            return unpack(
                    new Entry(
                            entry.name(),
                            read(() -> new GZIPInputStream(new ByteArrayInputStream(entry.bytes()), 1 << 16))),
                    depth + 1);
        }
        try (var zip = ZipFile.builder().setByteArray(entry.bytes()).get()) {
            boolean workbook = zip.getEntry("[Content_Types].xml") != null;
            List<Entry> found = new ArrayList<>();
            for (ZipArchiveEntry inner : Collections.list(zip.getEntries())) {
                if (++entries > MOST_ENTRIES) {
                    throw new MuskoxException(source + " is past the limit of 10,000 files in an archive.");
                }
                if (workbook || DATA_ENTRY.matcher(inner.getName()).matches()) {
                    byte[] bytes = read(zip, inner);
                    found.addAll(
                            workbook
                                    ? List.of()
                                    : unpack(
                                            new Entry(entry.name() + "/" + Text.printable(inner.getName()), bytes),
                                            depth + 1));
                }
            }
            if (!workbook && found.isEmpty()) {
                throw new MuskoxException(entry.name() + " holds no CSV, xlsx, XML, JSON or Parquet file.");
            }
            return workbook ? List.of(entry) : found;
        }
    }

    private byte[] read(ZipFile zip, ZipArchiveEntry entry) throws IOException {
        byte[] bytes = read(() -> zip.getInputStream(entry));
        var checksum = new java.util.zip.CRC32();
        checksum.update(bytes);
        if (checksum.getValue() != entry.getCrc()) {
            throw new ZipException("wrong checksum");
        }
        return bytes;
    }

    private interface Packed {
        InputStream open() throws IOException;
    }

    /** What is large is unpacked twice: first only to measure it. */
    private byte[] read(Packed packed) throws IOException {
        Cancellation.check();
        byte[] bytes;
        try (InputStream in = packed.open()) {
            bytes = in.readNBytes(2 * ALWAYS_ALLOWED);
        }
        long size = bytes.length;
        if (size == 2 * ALWAYS_ALLOWED) {
            try (InputStream in = packed.open()) {
                size = Limits.measure(source, in, room);
            }
        }
        room -= size;
        if (room < 0) {
            throw new MuskoxException(source + " unpacks to more than the limit: 512 MB, or " + MOST_EXPANSION
                    + " times its size. If you trust it, unpack it yourself.");
        }
        if (size > bytes.length) {
            bytes = new byte[(int) size];
            try (InputStream in = packed.open()) {
                // Reading to the end checks the checksum.
                if (in.readNBytes(bytes, 0, bytes.length) < size || in.read() >= 0) {
                    throw new ZipException("wrong size");
                }
            }
        }
        return bytes;
    }
}
