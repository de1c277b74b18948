package dev.muskox.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.process.Programs;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.TimeTable;
import dev.muskox.weather.Era5;
import dev.muskox.weather.Gfs;
import dev.muskox.weather.GriddedWeather;
import dev.muskox.weather.Region;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Regional extracts over HTTP with a delay on each request, beside xarray with dask. The peer script serves the stores and counts the bytes. */
public final class WeatherBenchmark {
    private static final int RUNS = 3;

    private WeatherBenchmark() {}

    static void run(Bench bench) {
        // Ours runs in a JVM of its own, for the small heap.
        Object[] command = Stream.concat(
                        Stream.of(bench.scratch.toString()),
                        Programs.java("-Xmx512m", WeatherBenchmark.class.getName()).stream())
                .toArray();
        bench.python("weather", command).forEachEntry((name, result) -> {
            JsonNode ours = result.path("ours");
            bench.compare(
                    name,
                    new Bench.Timing(
                            ours.path("seconds").asDouble(),
                            ours.path("digest")
                                    .valueStream()
                                    .mapToDouble(JsonNode::asDouble)
                                    .toArray()),
                    result.path("peers"),
                    1e-5);
            bench.notes.add(Text.format(
                            "%s: our first run took %.2f s. Each moved %,.1f MB in %,d requests",
                            name,
                            ours.path("runs").path(0).asDouble(),
                            ours.path("bytes").asDouble() / 1e6,
                            ours.path("requests").asInt())
                    + result.path("peers")
                            .propertyStream()
                            .map(peer -> Text.format(
                                    "; %s, %,.1f MB in %,d",
                                    peer.getKey(),
                                    peer.getValue().path("bytes").asDouble() / 1e6,
                                    peer.getValue().path("requests").asInt()))
                            .collect(Collectors.joining())
                    + ".");
        });
        bench.notes.add(
                "The stores are generated. Ours had a heap of 512 MB and an empty cache. Each time is the best of three.");
    }

    /** Takes the source's name, its address, the cache, the first and the last day, and the variables. */
    public static void main(String[] args) {
        List<Bench.Timing> runs = IntStream.range(0, RUNS)
                .mapToObj(run -> {
                    System.setProperty(
                            CacheFolder.PROPERTY,
                            Path.of(args[2], args[0] + run).toString());
                    return Bench.time(
                            1,
                            () -> extract(args),
                            table -> table.columns().stream()
                                    .mapToDouble(name -> DoubleStream.of(table.values(name))
                                            .average()
                                            .orElseThrow())
                                    .toArray());
                })
                .toList();
        System.out.println(Json.tree(Map.of(
                "runs",
                runs.stream().map(Bench.Timing::seconds).toList(),
                "digest",
                runs.getLast().digest())));
    }

    private static TimeTable extract(String[] args) {
        GriddedWeather<?> source =
                args[0].equals("gfs") ? Gfs.open(ZarrStore.at(args[1])) : Era5.open(ZarrStore.at(args[1]));
        return source.region(Region.GERMANY)
                .timeZone("UTC")
                .between(args[3], args[4])
                .variables(Arrays.copyOfRange(args, 5, args.length))
                .pool()
                .toTimeTable();
    }
}
