package dev.muskox.core.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts other programs, and other JVMs like this one. */
public final class Programs {
    public static final String CLASS_PATH = System.getProperty("java.class.path");

    public static final String LAUNCHER = System.getProperty("muskox.launcher", "muskox");

    private Programs() {}

    /** The named folder of real files, or else {@code ../shared/data} beside the checkout. */
    public static Path realData(@Nullable String folder) {
        return folder == null
                ? Path.of(LAUNCHER).resolveSibling("../shared/data").normalize()
                : UserPaths.of(folder);
    }

    public static List<String> javaOptions() {
        return Stream.concat(
                        ManagementFactory.getRuntimeMXBean().getInputArguments().stream(),
                        Stream.ofNullable(System.getProperty("muskox.vectors")))
                .distinct()
                .toList();
    }

    public static List<String> java(String... arguments) {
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
    public static int run(List<String> command) {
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

    /** Returns what the program prints. What it says on standard error passes through. */
    public static String output(List<String> command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
            String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw new MuskoxException(Text.list(command, 3) + " failed.");
            }
            return printed;
        } catch (IOException e) {
            throw UserPaths.failure("start", command.getFirst(), e);
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }

    /** What a program that may be absent prints in a few seconds. Empty if it is absent, slow, or fails. */
    public static Optional<String> ask(int seconds, String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try {
                return process.waitFor(seconds, TimeUnit.SECONDS) && process.exitValue() == 0
                        ? Optional.of(new String(process.getInputStream().readAllBytes(), UTF_8))
                        : Optional.empty();
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException absent) {
            return Optional.empty();
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }
}
