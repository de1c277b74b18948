package dev.muskox.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.files.MarketFiles;
import dev.muskox.market.sources.MarketReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** Reading market files into one table with UTC times, and the table verbs, against pandas. */
final class MarketBenchmark {
    private static final int RUNS = 30;

    private MarketBenchmark() {}

    static void run(Bench bench) {
        Path real = bench.data.resolve("market/de-lu");
        if (Files.isDirectory(real)) {
            List<Path> files = MarketFiles.expand(List.of(real)).stream()
                    .filter(file -> file.toString().endsWith("_Hour.csv"))
                    .toList();
            Object[] arguments =
                    Stream.concat(Stream.of("market"), files.stream()).toArray();
            bench.compare(
                    "six SMARD files, read and printed (whole process)",
                    Bench.process(5, Bench::lineCount, arguments),
                    bench.python("cold", arguments),
                    0);
            compare(bench, "six SMARD files (warm)", "smard-english", files);
        } else {
            bench.notes.add("The real SMARD files were skipped: " + real + " does not exist.");
        }
        compare(
                bench,
                "ten years of quarter-hours, SMARD's German layout (generated, warm)",
                "smard-german",
                generate(bench, "smard-german", 10));
        compare(
                bench,
                "ten years of quarter-hours, the hackathon's layout (generated, warm)",
                "hackathon",
                generate(bench, "hackathon", 10));
        verbs(bench, generate(bench, "hackathon", 10).getFirst());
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

    /** Each verb runs on a table that is already read, and is timed when the JIT has warmed up. */
    private static void verbs(Bench bench, Path file) {
        TimeTable table = MarketReader.defaults().read(List.of(file));
        Map<String, Supplier<Object>> verbs = new LinkedHashMap<>();
        verbs.put("describe", table::describe);
        verbs.put("where", () -> table.where(r -> r.get("generated_1_mw") < 5000));
        verbs.put("derive", () -> table.derive("net_mw", r -> r.get("generated_1_mw") - r.get("generated_2_mw")));
        verbs.put("groupBy", () -> table.groupBy("hour").mean());
        verbs.put(
                "pivot",
                () -> table.groupBy("hour", "month").pivot("generated_1_mw").mean());
        verbs.put("correlations", table::correlations);
        verbs.put("resample 1h", () -> table.resample("1h"));
        verbs.put("resample 1mo", () -> table.resample("1mo"));
        JsonNode peers = bench.python("market", "verbs", "hackathon", file);
        verbs.forEach((verb, work) -> bench.compare(
                verb + " on ten years of quarter-hours (generated, warm)",
                Bench.time(RUNS, work, result -> verbDigest(verb, result)),
                peers.path(verb),
                1e-9));
    }

    /** The rows, and the sum of the numbers. What is made of the hourly price is left out where pandas takes it for gaps. */
    private static double[] verbDigest(String verb, Object result) {
        Table table = result instanceof TimeTable times ? times.toTable() : (Table) result;
        if (verb.equals("where") || verb.equals("correlations")) {
            table = table.rejectColumns("price_eur_mwh");
            table = verb.equals("where") ? table : table.last(table.rowCount() - 1);
        }
        return new double[] {
            table.rowCount(),
            table.columns().stream()
                    .skip(1)
                    .filter(NumericColumn.class::isInstance)
                    .flatMapToDouble(column -> DoubleStream.of(((NumericColumn<?>) column).asDoubleArray()))
                    .filter(Double::isFinite)
                    .sum()
        };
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
