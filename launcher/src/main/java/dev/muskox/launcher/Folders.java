package dev.muskox.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;

/** Files and folders. Every start passes through here, so it has plain loops, which a cold JVM runs faster than streams. */
final class Folders {
    private static final Set<String> LITTER = Set.of("__pycache__", ".ipynb_checkpoints");

    private Folders() {}

    /** Empty if there is no such file. */
    static String read(Path file) throws IOException {
        return Files.isRegularFile(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
    }

    static void write(Path file, String text) throws IOException {
        Path draft = draftOf(file);
        Files.writeString(draft, text);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    static Path draftOf(Path file) throws IOException {
        Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
        return file.resolveSibling(
                "." + file.getFileName() + "-" + ProcessHandle.current().pid());
    }

    /** The entries whose names start and end so, in order. */
    static List<Path> list(Path folder, String start, String end) {
        String[] names = folder.toFile().list();
        List<Path> entries = new ArrayList<>();
        if (names != null) {
            Arrays.sort(names);
            for (String name : names) {
                if (name.startsWith(start) && name.endsWith(end)) {
                    entries.add(folder.resolve(name));
                }
            }
        }
        return entries;
    }

    /** Whether the file, or anything in the folder, was changed after that many milliseconds since 1970. */
    static boolean changedAfter(File file, long time) {
        if (file.lastModified() > time) {
            return true;
        }
        File[] entries = file.getName().endsWith(".java") ? null : file.listFiles();
        for (int i = 0; entries != null && i < entries.length; i++) {
            if (changedAfter(entries[i], time)) {
                return true;
            }
        }
        return false;
    }

    static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to.resolveSibling(""));
        if (!Files.isDirectory(from)) {
            Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES);
        }
        for (Path entry : list(from, "", "")) {
            if (!LITTER.contains(entry.toFile().getName())) {
                copy(entry, to.resolve(entry.getFileName()));
            }
        }
    }

    static void delete(Path path) throws IOException {
        if (!Files.isSymbolicLink(path)) {
            for (Path entry : list(path, "", "")) {
                delete(entry);
            }
        }
        Files.deleteIfExists(path);
    }

    static String shortKey(String text) {
        var sum = new CRC32();
        sum.update(text.getBytes(UTF_8));
        return Long.toHexString(sum.getValue());
    }
}
