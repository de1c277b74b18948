package dev.muskox.torch.internal.chronos;

import ai.djl.Device;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.process.PyTorchStart;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A loaded Chronos-2 and its recent forecasts. One pass serves every horizon and quantile of an issue, which a run asks for apart. */
public final class ChronosPasses {
    private static final long MOST_VALUES = 16_000_000;
    private static final Map<String, ChronosPasses> LOADED = new HashMap<>();

    public final String checksum;
    private final Transformer network;
    private final Map<String, float[][]> recent = new LinkedHashMap<>();
    private long values;

    private ChronosPasses(Path file, Device device) {
        checksum = WeightsFile.checksum(file);
        network = new Transformer(file, PyTorchStart.engine(PyTorchStart.AUTO).newBaseManager(device), device);
    }

    /** {@code folder} is empty for the one that MUSKOX_CHRONOS names, or else the published weights. */
    public static synchronized ChronosPasses of(String folder) {
        Device device = PyTorchStart.device(PyTorchStart.AUTO);
        return LOADED.computeIfAbsent(folder + " " + device, _ -> new ChronosPasses(file(folder), device));
    }

    private static Path file(String given) {
        String folder = given.isEmpty() ? Objects.requireNonNullElse(System.getenv("MUSKOX_CHRONOS"), "") : given;
        if (folder.isBlank()) {
            return WeightsFile.CHRONOS_2.get();
        }
        Path file = UserPaths.of(folder).resolve(WeightsFile.NAME);
        if (!Files.isRegularFile(file)) {
            throw UserPaths.notFound(file);
        }
        return UserPaths.onDisk(file);
    }

    public float[][] quantiles(float[][] series, int past) {
        String key = CacheFolder.key(DoubleStream.concat(
                        DoubleStream.of(past, series.length),
                        Stream.of(series)
                                .flatMapToDouble(
                                        each -> IntStream.range(0, each.length).mapToDouble(i -> each[i])))
                .toArray());
        synchronized (recent) {
            float[][] known = recent.get(key);
            if (known != null) {
                return known;
            }
        }
        float[][] fresh = network.quantiles(series, past);
        synchronized (recent) {
            values += recent.put(key, fresh) == null ? size(fresh) : 0;
            for (Iterator<float[][]> oldest = recent.values().iterator(); values > MOST_VALUES; oldest.remove()) {
                values -= size(oldest.next());
            }
        }
        return fresh;
    }

    private static long size(float[][] quantiles) {
        return (long) quantiles.length * quantiles[0].length;
    }
}
