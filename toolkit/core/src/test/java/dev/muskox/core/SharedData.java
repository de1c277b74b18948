package dev.muskox.core;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real files that lie beside the checkout and are not part of it. */
public final class SharedData {
    private SharedData() {}

    /** Skips the calling test where the files are absent. */
    public static Path resolve(String name) {
        Path data = Path.of(System.getProperty("muskox.root"))
                .resolve("../shared/data")
                .normalize();
        assumeTrue(Files.isDirectory(data), "needs the real files in ../shared/data");
        return data.resolve(name);
    }
}
