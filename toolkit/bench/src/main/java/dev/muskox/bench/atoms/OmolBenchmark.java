package dev.muskox.bench.atoms;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.atoms.AseLmdb;
import dev.muskox.atoms.AtomSink;
import dev.muskox.atoms.AtomStatistics;
import dev.muskox.bench.Bench;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.PipelineResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Statistics and a Zarr store from generated .aselmdb files beside ASE, and memory at ten times the size. */
public final class OmolBenchmark implements Consumer<Bench> {
    private static final int STRUCTURES = 100_000;
    private static final int RUNS = 3;

    @Override
    public void accept(Bench bench) {
        Path input = bench.scratch.resolve("input");
        Path folder = bench.scratch.resolve("ours");
        bench.python("omol", "generate", input, STRUCTURES);
        Bench.Timing first = Bench.time(1, () -> curate(input, folder), _ -> new double[0]);
        Bench.Timing ours = Bench.time(
                RUNS,
                () -> Bench.delete(folder),
                () -> curate(input, folder),
                _ -> bench.python("omol", "digest", folder)
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray());
        Bench.delete(folder);
        bench.compare(
                Text.format("%,d structures", STRUCTURES),
                ours,
                bench.python("omol", "curate", input, bench.scratch.resolve("peer")),
                1e-8);
        bench.notes.add(Text.format("The first run, in a cold JVM, took %.2f s.", first.seconds()));
        for (int copies : new int[] {1, 10}) {
            Path linked = linked(input, bench.scratch.resolve("times " + copies), copies);
            bench.notes.add(Text.format(
                    "Most live heap for %,d structures: %,.0f MB.",
                    copies * STRUCTURES, Bench.mostLiveMegabytes(() -> curate(linked, folder))));
            Bench.delete(folder);
        }
        bench.notes.add("The structures are generated.");
    }

    private static PipelineResult curate(Path input, Path folder) {
        return AseLmdb.of(input.toString())
                .filter(AtomStatistics.to(folder.resolve("stats.parquet").toString()))
                .write(AtomSink.to(folder.resolve("out.zarr").toString()))
                .database(folder.resolve("run.db").toString())
                .run();
    }

    private static Path linked(Path input, Path folder, int copies) {
        try (Stream<Path> files = Files.list(input)) {
            Files.createDirectories(folder);
            for (Path file : files.toList()) {
                for (int copy = 0; copy < copies; copy++) {
                    Files.createLink(folder.resolve(copy + "-" + file.getFileName()), file);
                }
            }
            return folder;
        } catch (IOException e) {
            throw UserPaths.failure("create", folder, e);
        }
    }
}
