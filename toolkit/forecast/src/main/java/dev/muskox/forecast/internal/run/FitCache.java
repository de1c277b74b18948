package dev.muskox.forecast.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.CheckedFiles;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.inputs.Frame;
import java.io.File;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Each finished fit's forecasts. They are kept in memory, where models that share a member find them, and in the cache
 * until the backtest ends, where a second run finds what a killed one had done.
 */
public final class FitCache {
    private static final String MARK = "MXBT";
    private static final int VERSION = 1;

    /** Work this short is quicker to do again. */
    private static final long QUIET_NANOS = 1_000_000_000L;

    /** One model's forecasts on one frame. */
    interface ModelFits {
        default Optional<double[]> find(Fold fold) {
            return Optional.empty();
        }

        default void keep(Fold fold, Fits.Done done) {}
    }

    private final long started = System.nanoTime();
    private final Map<Path, Map<Fold, Fits.Done>> stores = new HashMap<>();
    private final Map<Frame, String> digests = new HashMap<>();
    private final AtomicInteger resumed = new AtomicInteger();
    private final AtomicLong savedNanos = new AtomicLong();

    ModelFits store(Fits fits, boolean wanted) {
        Optional<String> fingerprint = wanted ? fits.model().base().fingerprint() : Optional.empty();
        if (fingerprint.isEmpty()) {
            return new ModelFits() {};
        }
        Class<?> type = fits.model().base().getClass();
        Path folder = CacheFolder.resolve("backtests")
                .resolve(CacheFolder.key(
                        fingerprint.get() + fits.model().stabilised(),
                        type.getName(),
                        build(type),
                        build(FitCache.class),
                        digests.computeIfAbsent(fits.frame(), Frame::digest)));
        Map<Fold, Fits.Done> inMemory = stores.computeIfAbsent(folder, _ -> new ConcurrentHashMap<>());
        var files = new CheckedFiles(folder, MARK, VERSION);
        return new ModelFits() {
            @Override
            public Optional<double[]> find(Fold fold) {
                Fits.Done done =
                        inMemory.computeIfAbsent(fold, _ -> read(files, fold).orElse(null));
                savedNanos.addAndGet(done == null ? 0 : done.nanos());
                return Optional.ofNullable(done).map(found -> found.forecasts()[0]);
            }

            @Override
            public void keep(Fold fold, Fits.Done done) {
                inMemory.put(fold, done);
                if (System.nanoTime() - started > QUIET_NANOS) {
                    ByteBuffer bytes = ByteBuffer.allocate(done.forecasts()[0].length * Double.BYTES);
                    bytes.asDoubleBuffer().put(done.forecasts()[0]);
                    files.put(CacheFolder.key(fold.toString()), bytes.array());
                }
            }
        };
    }

    private Optional<Fits.Done> read(CheckedFiles files, Fold fold) {
        return files.get(CacheFolder.key(fold.toString())).map(stored -> {
            double[] forecasts = new double[stored.length / Double.BYTES];
            ByteBuffer.wrap(stored).asDoubleBuffer().get(forecasts);
            resumed.incrementAndGet();
            return new Fits.Done(new double[][] {forecasts}, 0);
        });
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
    public double savedSeconds() {
        return (double) savedNanos.get() / 1e9 / Runtime.getRuntime().availableProcessors();
    }

    /** Deletes the files, and says what was taken from them. */
    public List<String> finish() {
        stores.keySet().forEach(AtomicFiles::discard);
        stores.clear();
        return resumed.get() == 0
                ? List.of()
                : List.of("Resumed with " + Text.count(resumed.get(), "fit")
                        + " from an unfinished run. The seconds leave them out.");
    }
}
