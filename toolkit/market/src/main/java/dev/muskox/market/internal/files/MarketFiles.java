package dev.muskox.market.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.market.internal.formats.JsonTables;
import dev.muskox.market.internal.formats.Markup;
import dev.muskox.market.internal.formats.ParquetTables;
import dev.muskox.market.internal.formats.Workbooks;
import dev.muskox.market.internal.read.Archives;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Encodings;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.shape.Shapes;
import dev.muskox.market.internal.sheet.CsvParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens market files and hands each to the reader for its format. */
public final class MarketFiles {
    private static final Pattern DATA_FILE = Pattern.compile("(?i)[^.~].*\\." + Archives.ENDINGS);

    private static final Pattern JSON_OPENING = Pattern.compile("(//.*\\s*)?(\\{|\\[\\s*[\\[{])");

    private MarketFiles() {}

    /** Replaces each folder by the data files in it, and each pattern by its matches. */
    public static List<Path> expand(List<Path> paths) {
        if (paths.isEmpty()) {
            throw new MuskoxException("Name at least one market file.");
        }
        List<Path> files = new ArrayList<>();
        for (Path path : paths) {
            if (Globs.isPattern(path)) {
                files.addAll(matching(path));
                continue;
            }
            if (!Files.exists(path)) {
                throw UserPaths.notFound(path);
            }
            List<Path> found = Files.isDirectory(path) ? dataFilesIn(path) : List.of(path);
            if (found.isEmpty()) {
                throw new MuskoxException(path + " is a folder with no market files in it.");
            }
            files.addAll(found);
        }
        return files;
    }

    /** A pattern that leaves the ending open takes only data files, as a folder does. */
    private static List<Path> matching(Path pattern) {
        boolean anyEnding = pattern.toString().endsWith("*");
        List<Path> files = Globs.matches(pattern).stream()
                .flatMap(match -> Files.isDirectory(match)
                        ? dataFilesIn(match).stream()
                        : Stream.of(match).filter(file -> !anyEnding || isDataFile(file)))
                .distinct()
                .toList();
        if (files.isEmpty()) {
            throw Globs.nothingMatches(pattern);
        }
        return files;
    }

    private static List<Path> dataFilesIn(Path folder) {
        return Globs.entries(folder).stream().filter(MarketFiles::isDataFile).toList();
    }

    private static boolean isDataFile(Path file) {
        return Files.isRegularFile(file)
                && DATA_FILE.matcher(String.valueOf(file.getFileName())).matches();
    }

    public static List<Contents> read(Path file, ReadOptions options) {
        return read(file.toString(), bytes(file), options);
    }

    /** The format is told from the bytes, since names mislead. */
    public static List<Contents> read(String source, byte[] bytes, ReadOptions options) {
        return Archives.unpack(source, bytes).stream()
                .flatMap(entry -> readPlain(entry.name(), entry.bytes(), options).stream())
                .toList();
    }

    private static List<Contents> readPlain(String source, byte[] bytes, ReadOptions options) {
        if (Archives.isZip(bytes) || Encodings.startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            return Workbooks.read(source, bytes, options);
        }
        if (Encodings.startsWith(bytes, 'P', 'A', 'R', '1')) {
            return List.of(ParquetTables.read(source, bytes, options));
        }

        byte[] text = withoutFence(Encodings.toUtf8(bytes));
        String opening = new String(text, 0, Math.min(text.length, 1000), UTF_8).stripLeading();
        if (opening.startsWith("<")) {
            return Markup.read(source, text, options);
        }
        if (JSON_OPENING.matcher(opening).lookingAt()) {
            return JsonTables.read(source, text, options);
        }
        return List.of(Shapes.read(CsvParser.parse(source, text), options));
    }

    /** Text that was copied from a chat or a README still has its code fence. */
    private static byte[] withoutFence(byte[] text) {
        return Encodings.startsWith(text, '`', '`', '`')
                ? new String(text, UTF_8)
                        .strip()
                        .replaceFirst("^```.*", "")
                        .replaceFirst("```$", "")
                        .getBytes(UTF_8)
                : text;
    }

    /** Java reads through native memory, which is faster in pieces that stay in the processor's cache. */
    private static byte[] inPieces(Path file) throws IOException {
        byte[] bytes = new byte[(int) Files.size(file)];
        try (InputStream in = Files.newInputStream(file)) {
            int done = 0;
            for (int count = 1; count > 0; done += count) {
                count = in.readNBytes(bytes, done, Math.min(1 << 17, bytes.length - done));
            }
            // Its size may have changed meanwhile.
            return done == bytes.length && in.read() < 0 ? bytes : Files.readAllBytes(file);
        }
    }

    private static byte[] bytes(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            Limits.requireSize(file.toString(), Files.size(file));
            if (Files.size(file) > Limits.CELLS / 2) {
                Limits.measure(file.toString(), in, Limits.FILE_BYTES);
            }
            return Files.isRegularFile(file) ? inPieces(file) : Limits.readAll(file.toString(), in);
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
    }
}
