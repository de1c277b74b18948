package dev.muskox.cli.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.files.UserPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Standard output is for results alone; what is said about them goes to standard error. */
public final class Output {
    private Output() {}

    public static void result(String text) {
        System.out.writeBytes(text.getBytes(UTF_8));
        // A reader that has seen enough, such as head, closes a pipe; only a file that fails is worth an error.
        if (System.out.checkError() && isFileOrDevice()) {
            throw new MuskoxException("Cannot write to standard output. The disk may be full.");
        }
    }

    private static boolean isFileOrDevice() {
        try {
            return Files.exists(Path.of("/dev/stdout").toRealPath());
        } catch (IOException e) {
            return false;
        }
    }

    public static void remarks(List<String> lines) {
        lines.forEach(System.err::println);
    }

    /** Refuses, before any long work, a file that could not be written or that would replace an input. */
    public static void requireWritable(String file, List<String> inputs) {
        Path path = UserPaths.of(file).toAbsolutePath();
        if (path instanceof RemotePath remote) {
            remote.requireWritable();
        }
        Path existing = path;
        while (!Files.exists(existing)) {
            existing = Objects.requireNonNull(existing.getParent());
        }
        if (existing.equals(path) == Files.isDirectory(existing)
                || (Files.isDirectory(existing) && !Files.isWritable(existing))) {
            throw new MuskoxException("Cannot write " + file + ": " + existing
                    + (existing.equals(path) ? " is a folder." : " is not a folder that can be written."));
        }
        try {
            for (String input : inputs) {
                if (Files.exists(path)
                        && !input.matches("(?i)https?://.*")
                        && Files.exists(UserPaths.of(input))
                        && Files.isSameFile(path, UserPaths.of(input))) {
                    throw new MuskoxException(file + " is one of the inputs. Write to another file.");
                }
            }
        } catch (IOException e) {
            throw UserPaths.failure("write", file, e);
        }
    }
}
