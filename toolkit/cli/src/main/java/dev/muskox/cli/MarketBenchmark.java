package dev.muskox.cli;

import dev.muskox.core.internal.Bench;
import dev.muskox.core.internal.Text;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.files.MarketFiles;
import dev.muskox.market.sources.MarketReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reading market files into one table with UTC times, against pandas. */
final class MarketBenchmark {
    private static final int RUNS = 30;

    private MarketBenchmark() {}

    static void run(Bench bench) {
        Path real = bench.data.resolve("market/de-lu");
        if (Files.isDirectory(real)) {
            compare(
                    bench,
                    "six SMARD files",
                    "smard-english",
                    MarketFiles.expand(List.of(real)).stream()
                            .filter(file -> file.toString().endsWith("_Hour.csv"))
                            .toList());
        } else {
            bench.notes.add("The real SMARD files were skipped: " + real + " does not exist.");
        }
        compare(
                bench,
                "ten years of quarter-hours, SMARD's German layout (generated)",
                "smard-german",
                generate(bench, "smard-german", 10));
        compare(
                bench,
                "ten years of quarter-hours, the hackathon's layout (generated)",
                "hackathon",
                generate(bench, "hackathon", 10));
        for (int years : new int[] {5, 10, 20, 40}) {
            List<Path> files = generate(bench, "hackathon", years);
            var threads = (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
            long before = threads.getTotalThreadAllocatedBytes();
            double seconds = Bench.time(5, () -> MarketReader.defaults().read(files), _ -> new double[0])
                    .seconds();
            bench.notes.add(Text.format(
                    "%d generated years: %.1f ms and %.1f MB allocated for each year",
                    years,
                    1000 * seconds / years,
                    (double) (threads.getTotalThreadAllocatedBytes() - before) / 5e6 / years));
        }
    }

    private static List<Path> generate(Bench bench, String layout, int years) {
        Path file = bench.scratch.resolve("Realisierte_" + layout + years + ".csv");
        if (!Files.exists(file)) {
            bench.python("market", "generate", layout, years, file);
        }
        return List.of(file);
    }

    private static void compare(Bench bench, String name, String layout, List<Path> files) {
        Bench.Timing ours = Bench.time(RUNS, () -> MarketReader.defaults().read(files), MarketBenchmark::digest);
        bench.compare(
                name,
                ours,
                bench.python(
                        "market",
                        Stream.concat(Stream.of("read", layout), files.stream()).toArray()),
                1e-9);
    }

    /** The times, and the values weighted by row. Net flows for single borders are ours alone. */
    private static double[] digest(TimeTable table) {
        double sum = table.columns().stream()
                .filter(name -> !name.matches("flow_\\w+_net_mw"))
                .map(table::values)
                .flatMapToDouble(values ->
                        IntStream.range(0, values.length).mapToDouble(row -> Math.abs(values[row]) * (1 + row % 7)))
                .filter(Double::isFinite)
                .sum();
        return new double[] {
            table.size(),
            (double) table.timestamps().stream()
                    .mapToLong(time -> time.getEpochSecond() % 1_000_003)
                    .sum(),
            sum
        };
    }
}
