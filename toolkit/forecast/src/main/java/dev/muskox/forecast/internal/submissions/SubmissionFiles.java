package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Finds the files that were handed in, and names a team after each. */
public final class SubmissionFiles {
    private static final Pattern EXTENSIONS = Pattern.compile("(?i)(\\.(csv|tsv|xlsx?|json|parquet|gz|zip))+$");
    private static final Pattern WILD = Pattern.compile("[*?\\[{]");

    private final List<Path> files = new ArrayList<>();
    private final List<String> passedOver = new ArrayList<>();

    /** Each of {@code given} is a file, a folder or a glob. The truth's own files are not submissions. */
    public SubmissionFiles(List<String> given, List<String> truth) {
        for (String each : given) {
            Path path = UserPaths.of(each);
            try {
                if (Files.isDirectory(path)) {
                    addFolder(path);
                } else if (Files.exists(path)) {
                    files.add(path);
                } else if (WILD.matcher(each).find()) {
                    addMatches(path);
                } else {
                    throw UserPaths.notFound(path);
                }
            } catch (IOException e) {
                throw UserPaths.failure("list", each, e);
            } catch (UncheckedIOException e) {
                throw UserPaths.failure("list", each, Objects.requireNonNull(e.getCause()));
            }
        }
        List<Path> truths =
                truth.stream().map(UserPaths::of).map(SubmissionFiles::whole).toList();
        List<Path> distinct = files.stream()
                .map(SubmissionFiles::whole)
                .distinct()
                .filter(file -> !truths.contains(file))
                .toList();
        files.clear();
        files.addAll(distinct);
        if (files.isEmpty()) {
            throw new MuskoxException("There is no submission in " + Text.printable(Text.list(given, 3))
                    + ". A submission is a CSV, xlsx or Parquet file other than the truth."
                    + (passedOver.isEmpty() ? "" : " " + notes().getFirst()));
        }
    }

    private static Path whole(Path path) {
        return path.toAbsolutePath().normalize();
    }

    private static boolean isHidden(Path path) {
        return String.valueOf(path.getFileName()).matches("(?s)(\\.|~\\$|__MACOSX).*");
    }

    private void addFolder(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            entries.filter(entry -> !isHidden(entry)).sorted().forEach(entry -> {
                String name = String.valueOf(entry.getFileName());
                if (Files.isRegularFile(entry) && EXTENSIONS.matcher(name).find()) {
                    files.add(entry);
                } else {
                    passedOver.add(Text.printable(name) + (Files.isDirectory(entry) ? "/" : ""));
                }
            });
        }
    }

    private void addMatches(Path pattern) throws IOException {
        Path whole = whole(pattern);
        int fixed = 0;
        Path root = whole.getRoot();
        while (fixed < whole.getNameCount() - 1 && Files.isDirectory(root.resolve(whole.getName(fixed)))) {
            root = root.resolve(whole.getName(fixed++));
        }
        Path base = root;
        Path rest = whole.subpath(fixed, whole.getNameCount());
        int depth = rest.toString().contains("**") ? 20 : rest.getNameCount();
        try (Stream<Path> entries = Files.walk(base, depth, FileVisitOption.FOLLOW_LINKS)) {
            PathMatcher matcher = base.getFileSystem().getPathMatcher("glob:" + rest);
            List<Path> found = entries.filter(entry ->
                            matcher.matches(base.relativize(entry)) && Files.isRegularFile(entry) && !isHidden(entry))
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                throw new MuskoxException("No file matches " + pattern + ". Looked in " + base + ".");
            }
            files.addAll(found);
        } catch (PatternSyntaxException e) {
            throw UserPaths.notFound(pattern);
        }
    }

    public List<Path> files() {
        return List.copyOf(files);
    }

    /** A team has its file's name. Where two would have the same, their folders or endings tell them apart. */
    Map<String, Path> byTeam() {
        Function<Path, String> name = file -> String.valueOf(file.getFileName());
        Function<Path, String> stem =
                name.andThen(text -> EXTENSIONS.matcher(text).replaceFirst(""));
        Function<Path, String> folder =
                file -> name.apply(file.resolveSibling(".").normalize());
        List<Function<Path, String>> ways = List.of(stem, name, file -> folder.apply(file) + "/" + stem.apply(file));
        Map<String, Path> teams = new LinkedHashMap<>();
        for (Path file : files) {
            String team = Text.printable(ways.stream()
                    .filter(way -> files.stream()
                                    .map(way)
                                    .filter(way.apply(file)::equals)
                                    .count()
                            == 1)
                    .findFirst()
                    .orElse(Path::toString)
                    .apply(file));
            while (teams.putIfAbsent(team, file) != null) {
                team += "'";
            }
        }
        return teams;
    }

    List<String> notes() {
        return passedOver.isEmpty()
                ? List.of()
                : List.of(
                        "Not read: " + Text.list(passedOver, 10)
                                + ". To score another kind of file, name it; for teams' own folders use a glob such as */*.csv.");
    }
}
