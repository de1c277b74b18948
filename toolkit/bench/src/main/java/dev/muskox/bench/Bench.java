package dev.muskox.bench;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.process.Programs;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of a benchmark: its scratch folder, its timings, and the peers in {@code scripts/benchmarks}. */
public final class Bench implements AutoCloseable {
    /** Our time beside one peer's. */
    public record Case(String name, String peer, double seconds, double peerSeconds) {
        public double speedup() {
            return peerSeconds / seconds;
        }
    }

    /** The best of several runs, and a few numbers that sum up the result. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Timing(double seconds, double[] digest) {}

    public final List<Case> cases = new ArrayList<>();
    public final List<String> notes = new ArrayList<>();
    public final Path data;
    public final Path scratch;

    public Bench(Path data) {
        this.data = data;
        try {
            scratch = Files.createTempDirectory("muskox-bench");
        } catch (IOException e) {
            throw UserPaths.failure("create", "a temporary folder", e);
        }
    }

    /** The best run is a warm one. The digest is not timed. */
    public static <T> Timing time(int runs, Supplier<T> work, Function<T, double[]> digest) {
        return time(runs, () -> {}, work, digest);
    }

    /** Nor is the tidying before each run. */
    public static <T> Timing time(int runs, Runnable tidy, Supplier<T> work, Function<T, double[]> digest) {
        double best = Double.MAX_VALUE;
        double[] numbers = {};
        for (int run = 1; run <= runs; run++) {
            tidy.run();
            long started = System.nanoTime();
            T result = work.get();
            best = Math.min(best, (System.nanoTime() - started) / 1e9);
            numbers = run == runs ? digest.apply(result) : numbers;
        }
        return new Timing(best, numbers);
    }

    /** Times a command as a whole process, from the launcher on. The digest is of what it prints. */
    public static Timing process(int runs, Function<String, double[]> digest, Object... arguments) {
        List<String> command = Stream.concat(
                        Stream.of(Programs.LAUNCHER), Stream.of(arguments).map(String::valueOf))
                .toList();
        return time(runs, () -> Programs.output(command), digest);
    }

    public static double[] lineCount(String printed) {
        return new double[] {(double) printed.lines().count()};
    }

    /** Runs a peer script, whose last line is JSON. */
    public JsonNode python(String script, Object... arguments) {
        List<String> command = Stream.concat(
                        Stream.of(Programs.LAUNCHER, "run-peer", script),
                        Stream.of(arguments).map(String::valueOf))
                .toList();
        try {
            return new ObjectMapper().readTree(Programs.output(command).lines().reduce("", (_, last) -> last));
        } catch (JacksonException e) {
            throw new MuskoxException("The output of " + script + " is not JSON.", e);
        }
    }

    /** Adds a case for each peer in a script's output: {@code {"peer": {"seconds", "digest"}}}. */
    public void compare(String name, Timing ours, JsonNode peers, double tolerance) {
        peers.forEachEntry((peer, timing) -> {
            double[] theirs = timing.path("digest")
                    .valueStream()
                    .mapToDouble(JsonNode::asDouble)
                    .toArray();
            if (theirs.length == 0
                    || theirs.length != ours.digest().length
                    || !IntStream.range(0, theirs.length)
                            .allMatch(i ->
                                    Math.abs(theirs[i] - ours.digest()[i]) <= tolerance * (1 + Math.abs(theirs[i])))) {
                throw new MuskoxException(name + ": " + peer + " got " + Arrays.toString(theirs) + ", but Muskox got "
                        + Arrays.toString(ours.digest()) + ".");
            }
            cases.add(
                    new Case(name, peer, ours.seconds(), timing.path("seconds").asDouble()));
            System.err.println(name + ": equal to " + peer);
        });
    }

    @Override
    public void close() {
        delete(scratch);
    }

    public static void delete(Path folder) {
        try {
            AtomicFiles.deleteTree(folder);
        } catch (IOException e) {
            throw UserPaths.failure("delete", folder, e);
        }
    }

    /** The most heap that a full collection leaves, five times a second. */
    public static double mostLiveMegabytes(Runnable work) {
        var most = new AtomicLong();
        try (ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor()) {
            Future<?> _ = sampler.scheduleWithFixedDelay(
                    () -> {
                        ManagementFactory.getMemoryMXBean().gc();
                        most.accumulateAndGet(
                                ManagementFactory.getMemoryMXBean()
                                        .getHeapMemoryUsage()
                                        .getUsed(),
                                Math::max);
                    },
                    0,
                    200,
                    TimeUnit.MILLISECONDS);
            work.run();
        }
        return (double) most.get() / 1e6;
    }
}
