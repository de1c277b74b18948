package dev.muskox.plot.internal;

import dev.muskox.core.internal.Text;
import dev.muskox.plot.Chart;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Where a chart goes when it is shown: into the running cell of a notebook, or else into a new file. */
public final class Screen {
    private static final String FOLDER = "muskox-plots";

    private static volatile Consumer<Chart> current = Screen::toFile;

    private Screen() {}

    public static void use(Consumer<Chart> display) {
        current = display;
    }

    public static void show(Chart chart) {
        current.accept(chart);
    }

    private static synchronized void toFile(Chart chart) {
        String words = Text.lower(chart.title()).replaceAll("[^a-z0-9]+", "-");
        String name = words.substring(0, Math.min(60, words.length())).replaceAll("^-|-$", "");
        Path file = IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> Path.of(
                        FOLDER, (name.isEmpty() ? "chart" : name) + (number == 1 ? "" : "-" + number) + ".html"))
                .filter(path -> !Files.exists(path))
                .findFirst()
                .orElseThrow();
        System.out.println(chart.save(file.toString()).toAbsolutePath());
    }
}
