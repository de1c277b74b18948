package dev.muskox.market.internal.files;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Expands patterns as a shell would have, had there been one. */
public final class Globs {
    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

    private Globs() {}

    /** A name that exists is taken as it stands, brackets and all. */
    public static boolean isPattern(Path path) {
        return WILDCARD.matcher(path.toString()).find() && !Files.exists(path);
    }

    /** In the order of their names. Hidden files and Office's lock files are passed over. */
    public static List<Path> matches(Path pattern) {
        List<Path> found = List.of(pattern.getRoot() == null ? Path.of("") : pattern.getRoot());
        for (Path part : pattern) {
            found = found.stream()
                    .flatMap(folder -> step(folder, part.toString(), pattern))
                    .toList();
        }
        return found.stream().distinct().sorted().toList();
    }

    private static Stream<Path> step(Path folder, String part, Path pattern) {
        if (!isPattern(folder.resolve(Path.of(part))) || !WILDCARD.matcher(part).find()) {
            return Stream.of(folder.resolve(part)).filter(Files::exists);
        }
        if (part.equals("**")) {
            return withSubfolders(folder);
        }
        try {
            PathMatcher matcher = folder.getFileSystem().getPathMatcher("glob:" + part);
            return entries(folder).stream().filter(entry -> matcher.matches(entry.getFileName()));
        } catch (PatternSyntaxException e) {
            throw new MuskoxException(
                    pattern + " does not exist, and is not a valid pattern: " + Text.lower(e.getDescription()) + ".",
                    e);
        }
    }

    /** Links to folders are not followed, since they can lead in a circle. */
    private static Stream<Path> withSubfolders(Path folder) {
        return Stream.concat(
                Stream.of(folder),
                entries(folder).stream()
                        .filter(entry -> Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS))
                        .flatMap(Globs::withSubfolders));
    }

    public static List<Path> entries(Path folder) {
        Cancellation.check();
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !String.valueOf(entry.getFileName()).matches("[.~].*"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw UserPaths.failure("list", folder, e);
        }
    }

    /** It names what the folder has, where the pattern's fixed part leads to one. */
    static MuskoxException nothingMatches(Path pattern) {
        Path folder = pattern.toAbsolutePath();
        while (folder.getParent() != null && isPattern(folder)) {
            folder = folder.getParent();
        }
        List<Path> names = entries(folder).stream().map(Path::getFileName).toList();
        return new MuskoxException("No market file matches " + pattern + ". "
                + (Files.isDirectory(folder)
                        ? folder + (names.isEmpty() ? " is empty." : " has " + Text.list(names, 5) + ".")
                        : UserPaths.notFound(folder).getMessage()));
    }
}
