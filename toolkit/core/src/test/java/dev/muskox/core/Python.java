package dev.muskox.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Runs the Python tools that tests compare with, from the environment that {@code ./muskox test} makes. */
public final class Python {
    private Python() {}

    public static Path executable() {
        return executable("test");
    }

    private static Path executable(String peers) {
        Path python = Path.of(
                System.getProperty("muskox.root"),
                ".muskox",
                peers.equals("test") ? "python" : "python-" + peers,
                "bin/python");
        assumeTrue(
                Files.exists(python.resolveSibling("../has-" + peers)),
                "needs the Python peers: run ./muskox " + (peers.equals("nvalchemi") ? "bench atoms" : "test"));
        return python;
    }

    /** Runs the code in the folder and returns what it prints. */
    public static String run(Path folder, String code) {
        return run("test", folder, code);
    }

    /** In the environment of a peer that has its own, such as "ecml". */
    public static String run(String peers, Path folder, String code) {
        try {
            Process process = new ProcessBuilder(executable(peers).toString(), "-W", "ignore", "-c", code)
                    .directory(folder.toFile())
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(errors).isZero();
            return output;
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Leaves without finalising the interpreter, which icechunk's threads now and then abort. Close files first. */
    public static String runIcechunk(Path folder, String code) {
        return run("icechunk", folder, code + "\nimport os, sys; sys.stdout.flush(); os._exit(0)");
    }

    /** The numbers that the code prints, separated by white space. */
    public static double[] numbers(Path folder, String code) {
        return Stream.of(run(folder, code).strip().split("\\s+"))
                .mapToDouble(word -> Double.parseDouble(word.replace("nan", "NaN")))
                .toArray();
    }
}
