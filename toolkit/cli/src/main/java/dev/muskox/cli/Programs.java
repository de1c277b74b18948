package dev.muskox.cli;

import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.UserPaths;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Starts other programs, and other JVMs like this one. */
final class Programs {
    static final String CLASS_PATH = System.getProperty("java.class.path");

    private Programs() {}

    static List<String> javaOptions() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments();
    }

    static List<String> java(String... arguments) {
        return Stream.of(
                        List.of(Path.of(System.getProperty("java.home"), "bin", "java")
                                .toString()),
                        javaOptions(),
                        List.of("-cp", CLASS_PATH),
                        List.of(arguments))
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the exit status. The program shares this one's streams, and ends when this one does. */
    static int run(List<String> command) {
        try {
            Process process = new ProcessBuilder(command).inheritIO().start();
            Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
            return process.waitFor();
        } catch (IOException e) {
            throw UserPaths.failure("start", command.getFirst(), e);
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }
}
