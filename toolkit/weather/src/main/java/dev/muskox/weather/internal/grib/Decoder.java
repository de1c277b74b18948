package dev.muskox.weather.internal.grib;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.process.NativeLibrary;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.names.Names;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs ecCodes in a process of its own. It trusts its input, so a damaged message can crash it or make it loop, which must not
 * take a notebook's kernel along. The process ends when this one does.
 */
public final class Decoder {
    /** Many times what a sound message takes. */
    private static final int LEAST_SECONDS = 15;

    private static final int BYTES_A_SECOND = 100_000;

    /** Work for the other process. */
    interface Task<T> extends Supplier<T>, Serializable {}

    /** One of the two is null. */
    private record Reply(@Nullable Object value, @Nullable String fault) implements Serializable {}

    private static @Nullable Process process;

    private Decoder() {}

    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        var in = new BufferedInputStream(System.in);
        var out = new BufferedOutputStream(System.out);
        while (true) {
            Task<?> task = (Task<?>) new ObjectInputStream(in).readObject();
            try {
                send(new Reply(task.get(), null), out);
            } catch (MuskoxException e) {
                send(new Reply(null, e.getMessage()), out);
            }
        }
    }

    private static void send(Object value, BufferedOutputStream out) throws IOException {
        var objects = new ObjectOutputStream(out);
        objects.writeObject(value);
        objects.flush();
    }

    /** Refuses with the way to get ecCodes. */
    public static String version() {
        return run(new GribMessage.Place("ecCodes", "", 0, 0), String.class, EcCodes::version);
    }

    /** {@code place} is what a crash is blamed on. */
    static synchronized <T> T run(GribMessage.Place place, Class<T> type, Task<T> task) {
        Process other = process != null && process.isAlive() ? process : start();
        process = other;
        var exchange = new FutureTask<>(() -> {
            send(task, new BufferedOutputStream(other.getOutputStream()));
            return (Reply) new ObjectInputStream(other.getInputStream()).readObject();
        });
        Thread.startVirtualThread(exchange);
        try {
            Reply reply = exchange.get(LEAST_SECONDS + place.length() / BYTES_A_SECOND, TimeUnit.SECONDS);
            if (reply.value() == null) {
                throw new MuskoxException(String.valueOf(reply.fault()));
            }
            return type.cast(reply.value());
        } catch (InterruptedException e) {
            stop(other);
            throw Cancellation.interrupted();
        } catch (ExecutionException | TimeoutException e) {
            stop(other);
            throw new MuskoxException(
                    place.name()
                            + " could not be decoded: ecCodes stopped or hung on it. It is probably damaged; download it again.",
                    e);
        }
    }

    private static void stop(Process other) {
        other.destroyForcibly();
        process = null;
    }

    private static Process start() {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash",
                "-Xlog:disable"));
        Optional.ofNullable(System.getProperty("muskox.python"))
                .ifPresent(python -> command.add("-Dmuskox.python=" + python));
        command.addAll(List.of(
                "-cp",
                Stream.of(Decoder.class, NativeLibrary.class, Names.class, MuskoxException.class)
                        .map(Decoder::home)
                        .distinct()
                        .collect(Collectors.joining(File.pathSeparator)),
                Decoder.class.getName()));
        try {
            return new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            throw new MuskoxException("The process that decodes GRIB could not be started: " + e.getMessage(), e);
        }
    }

    /** A kernel's class path is not the process's own. */
    private static String home(Class<?> type) {
        try {
            return Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString();
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }
}
