package dev.muskox.market.internal.read;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.market.internal.sheet.CsvParser;
import dev.muskox.market.internal.sheet.SheetReader;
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
    private static final Pattern DATA_FILE = Pattern.compile("(?i)[^.~].*\\.(csv|tsv)");

    private MarketFiles() {}

    /** Replaces each folder by the data files in it. */
    public static List<Path> expand(List<Path> paths) {
        if (paths.isEmpty()) {
            throw new MuskoxException("Name at least one market file.");
        }
        List<Path> files = new ArrayList<>();
        for (Path path : paths) {
            if (!Files.exists(path)) {
                throw UserPaths.notFound(path);
            }
            files.addAll(Files.isDirectory(path) ? dataFilesIn(path) : List.of(path));
        }
        return files;
    }

    private static List<Path> dataFilesIn(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files = entries.filter(entry -> Files.isRegularFile(entry)
                            && DATA_FILE
                                    .matcher(String.valueOf(entry.getFileName()))
                                    .matches())
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new MuskoxException(folder + " is a folder with no market files in it.");
            }
            return files;
        } catch (IOException e) {
            throw UserPaths.failure("list", folder, e);
        }
    }

    public static List<Contents> read(Path file, ReadOptions options) {
        return List.of(
                new SheetReader(CsvParser.parse(file.toString(), Encodings.toUtf8(bytes(file))), options).read());
    }

    private static byte[] bytes(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            Limits.requireSize(file.toString(), Files.size(file));
            return Files.isRegularFile(file) ? Files.readAllBytes(file) : Limits.readAll(file.toString(), in);
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
    }
}
