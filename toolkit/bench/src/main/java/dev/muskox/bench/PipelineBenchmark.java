package dev.muskox.bench;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrCodec;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.Pipeline;
import dev.muskox.pipeline.Source;
import dev.muskox.weather.GeneratedFields;
import dev.muskox.weather.Moments;
import dev.muskox.weather.TimeSteps;
import dev.muskox.weather.ZarrSink;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Moments and a Zarr sink beside xarray with dask; the cost of bookkeeping; and memory against the amount of data. */
final class PipelineBenchmark {
    private static final int ROWS = 721;
    private static final int COLUMNS = 1440;
    private static final int HOURS = 192;
    private static final int MANY_INDICES = 100_000;
    private static final int RUNS = 3;
    private static final ZarrCodec BLOSC = ZarrCodec.blosc("lz4", 5, ZarrCodec.Shuffle.BYTES);
    private static final String[] VARIABLES = {"t2m", "u10m"};

    private PipelineBenchmark() {}

    static void run(Bench bench) {
        Path input = bench.scratch.resolve("input.zarr");
        Output.remarks(List.of("Writing generated fields..."));
        new GeneratedFields(HOURS, ROWS, COLUMNS)
                .write(ZarrSink.to(input.toString()))
                .withoutDatabase()
                .run();
        Path folder = bench.scratch.resolve("ours");
        new TreeMap<>(Map.of("blosc", BLOSC, "zstd", ZarrCodec.zstd(3))).forEach((name, codec) -> {
            Bench.Timing ours = Bench.time(
                    RUNS,
                    () -> Bench.delete(folder),
                    () -> curate(TimeSteps.of(ZarrStore.at(input), VARIABLES), codec, folder)
                            .run(),
                    _ -> digest(folder));
            Bench.delete(folder);
            bench.compare(
                    Text.format("%d x %d x %d x %d to %s", HOURS, VARIABLES.length, ROWS, COLUMNS, name),
                    ours,
                    bench.python("pipeline", input, bench.scratch.resolve("peer"), RUNS, name),
                    1e-6);
        });
        Bench.delete(input);
        bookkeeping(bench, folder);
        for (int hours : new int[] {100, 1000}) {
            memory(bench, folder, hours);
        }
        bench.notes.add("The fields are generated.");
    }

    private static Pipeline curate(Source<LabelledArray> source, ZarrCodec codec, Path folder) {
        return source.filter(Moments.to(folder.resolve("stats.zarr").toString()))
                .write(ZarrSink.to(folder.resolve("out.zarr").toString()).codecs(codec))
                .database(folder.resolve("run.db").toString());
    }

    private static double[] digest(Path folder) {
        return Stream.of(VARIABLES)
                .flatMap(name -> Stream.concat(
                        Stream.of("count", "mean", "variance", "skewness", "min", "max")
                                .map(statistic -> "stats.zarr/" + name + "/" + statistic),
                        Stream.of("out.zarr/" + name + "/" + name)))
                .map(folder::resolve)
                .mapToDouble(array -> ZarrStore.at(Objects.requireNonNull(array.getParent()))
                        .group()
                        .variable(String.valueOf(array.getFileName()))
                        .mean()
                        .value())
                .toArray();
    }

    private static void bookkeeping(Bench bench, Path folder) {
        Pipeline idle = Source.<Integer>of(MANY_INDICES, (index, items) -> items.accept(index))
                .map(index -> index + 1)
                .write((index, task) -> task.wrote(Path.of("item-" + index)))
                .database(folder.resolve("run.db").toString());
        Bench.Timing first = Bench.time(1, idle::run, _ -> new double[0]);

        bench.notes.add(Text.format(
                "Bookkeeping at %,d indices, with profiles and an output path each: %.3f ms an index.",
                MANY_INDICES, 1e3 * first.seconds() / MANY_INDICES));
        Bench.delete(folder);
    }

    private static void memory(Bench bench, Path folder, int hours) {
        double most = Bench.mostLiveMegabytes(curate(new GeneratedFields(hours, ROWS, COLUMNS), BLOSC, folder)::run);
        bench.notes.add(Text.format(
                "Most live heap for %,d indices (%.1f GB of data): %,.0f MB.",
                hours, 8e-9 * hours * ROWS * COLUMNS, most));
        Bench.delete(folder);
    }
}
