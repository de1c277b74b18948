package dev.muskox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.market.internal.formats.JsonTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of a benchmark: its scratch folder, its timings, and the peers in {@code scripts/benchmarks}. */
final class Bench implements AutoCloseable {
    record Case(String name, String peer, double seconds, double peerSeconds) {
        double speedup() {
            return peerSeconds / seconds;
        }
    }

    /** The best of several runs, and a few numbers that sum up the result. */
    @SuppressWarnings("ArrayRecordComponent")
    record Timing(double seconds, double[] digest) {}

    final List<Case> cases = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    final Path data;
    final Path scratch;

    Bench(Path data) {
        this.data = data;
        try {
            scratch = Files.createTempDirectory("muskox-bench");
        } catch (IOException e) {
            throw UserPaths.failure("create", "a temporary folder", e);
        }
    }

    /** The best run is a warm one. The digest is not timed. */
    static <T> Timing time(int runs, Supplier<T> work, Function<T, double[]> digest) {
        return time(runs, () -> {}, work, digest);
    }

    /** Nor is the tidying before each run. */
    static <T> Timing time(int runs, Runnable tidy, Supplier<T> work, Function<T, double[]> digest) {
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

    /** Runs a peer script, which prints one JSON object. */
    JsonNode python(String script, Object... arguments) {
        List<String> command = Stream.concat(
                        Stream.of(Programs.LAUNCHER, "run-peer", script),
                        Stream.of(arguments).map(String::valueOf))
                .toList();
        return JsonTables.parse(
                "The output of " + script, Programs.output(command).getBytes(UTF_8));
    }

    /** Adds a case for each peer in a script's output: {@code {"peer": {"seconds", "digest"}}}. */
    void compare(String name, Timing ours, JsonNode peers, double tolerance) {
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
            Output.remarks(List.of(name + ": equal to " + peer));
        });
    }

    @Override
    public void close() {
        delete(scratch);
    }

    static void delete(Path folder) {
        try {
            AtomicFiles.deleteTree(folder);
        } catch (IOException e) {
            throw UserPaths.failure("delete", folder, e);
        }
    }
}
