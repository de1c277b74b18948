package dev.muskox.plot.internal.page;

import dev.muskox.core.internal.text.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a chart goes when it is shown: into the running cell of a notebook, or else into a new file. */
public final class Screen {
    private static final String FOLDER = "muskox-plots";

    private static volatile @Nullable Consumer<Object> current;

    private Screen() {}

    public static void use(Consumer<Object> display) {
        current = display;
    }

    /** {@code save} writes the chart into the named file, and returns its path. */
    public static void show(Object chart, String title, Function<String, Path> save) {
        Consumer<Object> display = current;
        if (display == null) {
            toFile(title, save);
        } else {
            display.accept(chart);
        }
    }

    private static synchronized void toFile(String title, Function<String, Path> save) {
        String words = Text.lower(title).replaceAll("[^a-z0-9]+", "-");
        String name = words.substring(0, Math.min(60, words.length())).replaceAll("^-|-$", "");
        Path file = IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> Path.of(
                        FOLDER, (name.isEmpty() ? "chart" : name) + (number == 1 ? "" : "-" + number) + ".html"))
                .filter(path -> !Files.exists(path))
                .findFirst()
                .orElseThrow();
        System.out.println(save.apply(file.toString()).toAbsolutePath());
    }
}
