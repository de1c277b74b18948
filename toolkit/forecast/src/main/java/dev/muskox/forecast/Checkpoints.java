package dev.muskox.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.CacheFolder;
import dev.muskox.core.internal.CheckedFiles;
import dev.muskox.core.internal.Text;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * Each finished fit's forecasts. They are kept in memory, where models that share a member find them, and in the cache
 * until the backtest ends, where a second run finds what a killed one had done.
 */
final class Checkpoints {
    private static final String MARK = "MXBT";
    private static final int VERSION = 1;

    /** Work this short is quicker to do again. */
    private static final long QUIET_NANOS = 1_000_000_000L;

    /** One model's forecasts on one frame. */
    interface Shelf {
        double[][] get(Fold fold, Supplier<double[][]> work);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Done(double[] forecasts, long nanos) {}

    private final long started = System.nanoTime();
    private final Map<Path, Map<Fold, Done>> shelves = new HashMap<>();
    private final Map<Frame, String> digests = new HashMap<>();
    private final AtomicInteger resumed = new AtomicInteger();
    private final AtomicLong savedNanos = new AtomicLong();

    Shelf shelf(Model model, Frame frame, boolean wanted) {
        Optional<String> fingerprint = wanted ? model.fingerprint() : Optional.empty();
        if (fingerprint.isEmpty()) {
            return (_, work) -> work.get();
        }
        Class<?> type = Variant.of(model).base().getClass();
        Path folder = CacheFolder.resolve("backtests")
                .resolve(CacheFolder.key(
                        fingerprint.get(),
                        type.getName(),
                        build(type),
                        build(Checkpoints.class),
                        digests.computeIfAbsent(frame, Frame::digest)));
        Map<Fold, Done> inMemory = shelves.computeIfAbsent(folder, _ -> new ConcurrentHashMap<>());
        var files = new CheckedFiles(folder, MARK, VERSION);
        return (fold, work) -> {
            Done done = inMemory.get(fold);
            if (done == null) {
                done = fromFileOrWork(files, CacheFolder.key(fold.toString()), work);
                inMemory.put(fold, done);
            } else {
                savedNanos.addAndGet(done.nanos());
            }
            return new double[][] {done.forecasts()};
        };
    }

    private Done fromFileOrWork(CheckedFiles files, String key, Supplier<double[][]> work) {
        Optional<byte[]> stored = files.get(key);
        if (stored.isPresent()) {
            double[] forecasts = new double[stored.get().length / Double.BYTES];
            ByteBuffer.wrap(stored.get()).asDoubleBuffer().get(forecasts);
            resumed.incrementAndGet();
            return new Done(forecasts, 0);
        }
        long before = System.nanoTime();
        double[] forecasts = work.get()[0];
        long after = System.nanoTime();
        if (after - started > QUIET_NANOS) {
            ByteBuffer bytes = ByteBuffer.allocate(forecasts.length * Double.BYTES);
            bytes.asDoubleBuffer().put(forecasts);
            files.put(key, bytes.array());
        }
        return new Done(forecasts, after - before);
    }

    /** Another build may fit differently. */
    private static String build(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        if (source == null || source.getLocation() == null) {
            return "";
        }
        var jar = new File(URLDecoder.decode(source.getLocation().getPath().replace("+", "%2B"), UTF_8));
        return jar.getName() + " " + jar.length() + " " + jar.lastModified();
    }

    /** The wall time that sharing has saved so far, which still counts towards each model's own. */
    double savedSeconds() {
        return (double) savedNanos.get() / 1e9 / Runtime.getRuntime().availableProcessors();
    }

    /** Deletes the files, and says what was taken from them. */
    List<String> finish() {
        for (Path folder : shelves.keySet()) {
            try {
                if (Files.exists(folder)) {
                    AtomicFiles.deleteTree(folder);
                }
            } catch (IOException | UncheckedIOException e) {
                // The same backtest in another process may be writing there, and will delete the rest.

            }
        }
        shelves.clear();
        return resumed.get() == 0
                ? List.of()
                : List.of("Resumed with " + Text.count(resumed.get(), "fit")
                        + " from an unfinished run. The seconds leave them out.");
    }
}
