package dev.muskox.core.internal;

import dev.muskox.core.MuskoxException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Paths as users type them, and file errors as users can read them. */
public final class UserPaths {
    private static final Pattern ADDRESS = Pattern.compile("\\s*[A-Za-z][\\w+.-]+://");

    private UserPaths() {}

    /** Expands a leading {@code ~}, which no shell has done for a notebook. An address is refused, or it would become a folder named {@code s3:}. */
    public static Path of(String text) {
        if (ADDRESS.matcher(text).lookingAt()) {
            throw new MuskoxException(Text.quote(Secrets.plainLocation(text))
                    + " is an address, but here only a path on disk will do. Zarr stores can be in a bucket.");
        }
        try {
            return text.startsWith("~/") ? home().resolve(text.substring(2)) : Path.of(text);
        } catch (InvalidPathException e) {
            throw new MuskoxException(Text.quote(text) + " is not a valid path: " + e.getReason() + ".", e);
        }
    }

    public static Path home() {
        return Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")));
    }

    /** The error for a path that does not exist, with the nearest name in its folder. */
    public static MuskoxException notFound(Path path) {
        Path absolute = path.toAbsolutePath();
        List<String> siblings = List.of();
        String[] names = absolute.resolveSibling(".").toFile().list();
        if (names != null) {
            siblings = Stream.of(names).sorted().toList();
        }
        String hint = Suggestions.nearest(String.valueOf(absolute.getFileName()), siblings)
                .map(name -> "Did you mean " + path.resolveSibling(name) + "?")
                .orElse("Looked in " + absolute.getParent() + ".");
        return new MuskoxException(path + " does not exist. " + hint);
    }

    /** For example {@code failure("write", path, e)}. */
    public static MuskoxException failure(String verb, Object what, IOException cause) {
        Cancellation.check();
        String reason = switch (cause) {
            case NoSuchFileException _ -> "no such file or folder";
            case AccessDeniedException _ -> "permission denied";
            case FileAlreadyExistsException inTheWay -> inTheWay.getFile() + " is in the way";
            case FileSystemException other when other.getReason() != null -> other.getReason();
            default -> String.valueOf(cause.getMessage());
        };
        return new MuskoxException("Cannot " + verb + " " + what + ": " + reason + ".", cause);
    }

    /** Where a pipeline writes. */
    public static Path output(String output) {
        if (output.isBlank() || output.contains("://")) {
            throw new MuskoxException("An output is a path on a disk that all workers see, not "
                    + Text.quote(Secrets.hide(output)) + ".");
        }
        return of(output).toAbsolutePath().normalize();
    }
}
