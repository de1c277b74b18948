package dev.muskox.core.internal.files;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.plugin.Services;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Paths as users type them, and file errors as users can read them. */
public final class UserPaths {
    private static final Pattern ADDRESS = Pattern.compile("(?s)([A-Za-z][\\w+.-]+)://([^/]*)/?(.*)");

    /** What {@link Path#of} makes of an address. */
    private static final Pattern MANGLED =
            Pattern.compile("(?is)(s3a?|r2|gs|az|abfss?|hdfs|https?|s?ftp|file):/(?!/)(.*)");

    private UserPaths() {}

    /** A path on a disk or in a bucket. It expands a leading {@code ~}, which no shell has done for a notebook. */
    public static Path of(String text) {
        Matcher address = ADDRESS.matcher(asAddress(text));
        if (address.matches()) {
            return at(Text.lower(address.group(1)), address.group(2), address.group(3));
        }
        try {
            return text.startsWith("~/") ? home().resolve(text.substring(2)) : Path.of(text);
        } catch (InvalidPathException e) {
            throw new MuskoxException(Text.quote(text) + " is not a valid path: " + e.getReason() + ".", e);
        }
    }

    /** The text, with the slash that {@link Path#of} takes out of an address put back. */
    public static String asAddress(String text) {
        Matcher mangled = MANGLED.matcher(text.strip());
        return mangled.matches()
                ? mangled.group(1) + (mangled.group(1).equalsIgnoreCase("file") ? ":///" : "://") + mangled.group(2)
                : text.strip();
    }

    private static Path at(String scheme, String host, String rest) {
        if (scheme.equals("file") && host.isEmpty()) {
            return of("/"
                    + URLDecoder.decode(
                            rest.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8));
        }
        if (!scheme.equals("s3") && !scheme.equals("gs")) {
            throw new MuskoxException("A file cannot be at " + scheme + "://. "
                    + switch (scheme) {
                        case "r2" -> "Write s3://bucket/path, and set R2_ENDPOINT, R2_ACCESS_KEY and R2_SECRET_KEY.";
                        case "http", "https" ->
                            "Only Zarr stores are read from there. Use a path on disk, or s3://bucket/path.";
                        default -> "Use a path on disk, or s3://bucket/path.";
                    });
        }
        return Buckets.PARSER
                .orElseThrow(() -> new MuskoxException("Buckets need dev.muskox:muskox-arrays on the class path."))
                .parse(scheme, host, rest);
    }

    /** Looked for at first use. */
    private static final class Buckets {
        static final Optional<RemotePath.Parser> PARSER =
                Services.load(RemotePath.Parser.class).stream().findFirst();
    }

    /** For what needs a disk's locks, such as "A pipeline's database". */
    public static Path requireDisk(Path path, String what) {
        if (path instanceof RemotePath) {
            throw new MuskoxException(what + " must be on a disk, not at " + path + ". Name a path for it.");
        }
        return path;
    }

    /** The file itself, or a {@linkplain RemotePath#onDisk copy} of an object. */
    public static Path onDisk(Path path) {
        try {
            return path instanceof RemotePath remote ? remote.onDisk() : path;
        } catch (IOException e) {
            throw failure("read", path, e);
        }
    }

    public static Path home() {
        return Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")));
    }

    /** The error for a path that does not exist, with the nearest name in its folder. */
    public static MuskoxException notFound(Path path) {
        Path absolute = path.toAbsolutePath();
        List<String> siblings;
        try (Stream<Path> entries = Files.list(Objects.requireNonNullElse(absolute.getParent(), absolute))) {
            siblings = entries.map(entry -> String.valueOf(entry.getFileName()))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            siblings = List.of();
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
        Path path = of(output).toAbsolutePath().normalize();
        if (output.isBlank() || path.getNameCount() == 0) {
            throw new MuskoxException("An output needs a name of its own, as in out.zarr or s3://bucket/out.zarr, not "
                    + Text.quote(output) + ".");
        }
        return path;
    }
}
