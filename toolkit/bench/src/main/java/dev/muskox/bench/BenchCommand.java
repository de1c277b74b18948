package dev.muskox.bench;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.process.Programs;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code muskox bench}. */
@Command(name = "bench", description = "Times Muskox beside its Python peers, and checks that their results are equal.")
final class BenchCommand implements Runnable {
    @Parameters(
            paramLabel = "NAME",
            description =
                    "atoms, boosted, chronos, latents, lear, market, omol, pipeline, reductions, startup or weather")
    String name = "";

    @Option(
            names = "--data",
            paramLabel = "FOLDER",
            description = "Real files to use (default: ../shared/data beside the checkout, if it is there).")
    @Nullable
    String data;

    @Option(names = "--json", description = "Print the cases as JSON.")
    boolean json;

    @Override
    public void run() {
        Map<String, Consumer<Bench>> benchmarks = new TreeMap<>(Map.of(
                "boosted",
                ForecastBenchmarks::boosted,
                "chronos",
                ForecastBenchmarks::chronos,
                "lear",
                ForecastBenchmarks::lear,
                "latents",
                LatentsBenchmark::run,
                "market",
                MarketBenchmark::run,
                "pipeline",
                PipelineBenchmark::run,
                "reductions",
                ReductionsBenchmark::run,
                "startup",
                StartupBenchmark::run,
                "weather",
                WeatherBenchmark::run));
        benchmarks.put("atoms", bench -> ofAtoms("AtomsBenchmark").accept(bench));
        benchmarks.put("omol", bench -> ofAtoms("OmolBenchmark").accept(bench));

        Consumer<Bench> benchmark = Optional.ofNullable(benchmarks.get(name))
                .orElseThrow(() -> Suggestions.unknown("benchmark", name, benchmarks.keySet()));
        try (var bench = new Bench(Programs.realData(data))) {
            benchmark.accept(bench);
            Output.result((json ? json(bench) : table(bench)) + "\n");
        }
    }

    /** By name, since these are compiled only with the optional module that they time. */
    @SuppressWarnings("unchecked")
    private static Consumer<Bench> ofAtoms(String name) {
        try {
            return (Consumer<Bench>) Class.forName("dev.muskox.bench.atoms." + name)
                    .asSubclass(Consumer.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new MuskoxException("This benchmark needs a build with the module atoms.", e);
        }
    }

    private static String table(Bench bench) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("case", "peer", "ours (s)", "peer (s)", "speed-up")));
        bench.cases.forEach(row -> rows.add(List.of(
                row.name(),
                row.peer(),
                Text.format("%.3f", row.seconds()),
                Text.format("%.3f", row.peerSeconds()),
                Text.format("%.2f", row.speedup()))));
        return (Text.table(rows) + "\n\n" + String.join("\n", bench.notes)).strip();
    }

    private static String json(Bench bench) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ArrayNode cases = root.putArray("cases");
        bench.cases.forEach(row -> cases.addObject()
                .put("name", row.name())
                .put("peer", row.peer())
                .put("speedup", row.speedup())
                .put("seconds", row.seconds())
                .put("peer_seconds", row.peerSeconds()));
        bench.notes.forEach(root.putArray("notes")::add);
        return root.toString();
    }
}
