package dev.muskox.internal.kernel;

import dev.muskox.core.internal.text.Warnings;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Says when a jar that {@code %maven} or another magic has added is hidden by one that was there before. */
final class AddedJars {
    private final URLClassLoader loader;
    private int seen;

    AddedJars(URLClassLoader loader) {
        this.loader = loader;
        seen = loader.getURLs().length;
    }

    void warn() {
        URL[] all = loader.getURLs();
        List<String> clashes = Stream.of(all)
                .skip(seen)
                .flatMap(added -> clash(added).stream())
                .distinct()
                .toList();
        seen = all.length;
        if (!clashes.isEmpty()) {
            Warnings.warn("The kernel already has " + (clashes.size() == 1 ? "this library" : "these libraries")
                    + ", and its own version wins:\n  " + String.join("\n  ", clashes)
                    + "\nTo choose versions yourself, use Muskox from a Maven project.");
        }
    }

    /** Asks the loader where it finds the jar's classes, since names of files can mislead. */
    private Optional<String> clash(URL added) {
        try {
            Path jar = Path.of(added.toURI());
            for (String file : classFiles(jar)) {
                URL found = loader.getResource(file);
                if (found != null && found.openConnection() instanceof JarURLConnection source) {
                    Path winner = Path.of(source.getJarFileURL().toURI());
                    if (!winner.equals(jar)) {
                        return name(winner).equals(name(jar))
                                ? Optional.empty()
                                : Optional.of(name(winner) + " is used, not " + name(jar));
                    }
                }
            }
            return Optional.empty();
        } catch (IOException | URISyntaxException unreadable) {
            // The compiler reports that.
            return Optional.empty();
        }
    }

    private static List<String> classFiles(Path jar) throws IOException {
        if (!Files.isRegularFile(jar)) {
            return List.of();
        }
        try (var zip = new ZipFile(jar.toFile())) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".class") && !name.contains("-") && !name.contains("$"))
                    .toList();
        }
    }

    /** The archive numbers its jars. */
    private static String name(Path jar) {
        return String.valueOf(jar.getFileName()).replaceAll("^\\d{3}-|\\.jar$", "");
    }
}
