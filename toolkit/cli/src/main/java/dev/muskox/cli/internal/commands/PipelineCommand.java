package dev.muskox.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.cli.internal.options.JobOptions;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.backends.Backends;
import dev.muskox.core.internal.text.Choices;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.Component;
import dev.muskox.pipeline.PipelineResult;
import dev.muskox.pipeline.PipelineStore;
import dev.muskox.pipeline.Profile;
import dev.muskox.pipeline.Worker;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code muskox pipeline}. */
@Command(
        name = "pipeline",
        description = "Runs and inspects pipelines that resume.",
        synopsisSubcommandLabel = "run|status|profile|log|reset|list")
public final class PipelineCommand {
    private static final int SOME_FAILED = 1;
    private static final int MOST_SHOWN = 20;

    /** The database of a command, and one of its runs. */
    static final class Chosen {
        @Parameters(paramLabel = "DB", description = "A pipeline's database, by default named like its job file.")
        String database = "";

        @Option(
                names = "--run",
                paramLabel = "HASH",
                description = "The start of a run's hash (default: the latest run).")
        @Nullable
        String hash;

        PipelineStore open() {
            PipelineStore latest = PipelineStore.open(database);
            return hash == null ? latest : latest.run(hash);
        }
    }

    @Command(
            name = "run",
            sortOptions = false,
            description = "Runs a job, or resumes it. The exit status is 1 if any index fails.")
    int run(@Mixin JobOptions job) {
        PipelineResult result = job.run();
        Output.result(result + "\n");
        return result.failures().isEmpty() ? 0 : SOME_FAILED;
    }

    @Command(name = "status", description = "Prints how far a run has come, also while it goes on.")
    void status(@Mixin Chosen chosen, @Option(names = "--json", description = "Print it as JSON.") boolean json) {
        PipelineStore store = chosen.open();
        Output.result((json ? json(store) : text(store)) + "\n");
    }

    private static String json(PipelineStore store) {
        PipelineStore.Status status = store.status();
        ObjectNode root = JsonNodeFactory.instance
                .objectNode()
                .put("total", status.total())
                .put("completed", status.completed())
                .put("failed", status.failed())
                .put("remaining", status.remaining())
                .put("seconds", (double) status.elapsed().toMillis() / 1e3)
                .put("hash", store.hash());
        ObjectNode errors = root.putObject("errors");
        store.failures().forEach((index, error) -> errors.put(String.valueOf(index), error));
        ArrayNode workers = root.putArray("workers");
        latestWorkers(store)
                .forEach(worker -> workers.addObject()
                        .put("id", worker.id())
                        .put("host", worker.host())
                        .put("pid", worker.pid())
                        .put("heartbeat", worker.heartbeat().toString())
                        .put("index", worker.index())
                        .put("finished", worker.finished()));
        return root.toString();
    }

    private static List<Worker> latestWorkers(PipelineStore store) {
        List<Worker> all = store.workers();
        return all.stream()
                .filter(worker -> worker.invocation().equals(all.getFirst().invocation()))
                .toList();
    }

    private static String text(PipelineStore store) {
        return Stream.of(
                        Stream.of(store.toString()),
                        store.failures().entrySet().stream()
                                .limit(MOST_SHOWN)
                                .map(failure -> "Index " + failure.getKey() + " failed in " + failure.getValue()),
                        latestWorkers(store).stream()
                                .map(worker -> "Worker " + worker + ", last seen "
                                        + worker.heartbeat().truncatedTo(ChronoUnit.SECONDS)),
                        store.runs().stream()
                                .filter(other -> !other.hash().equals(store.hash()))
                                .limit(MOST_SHOWN)
                                .map(other -> "Also here: " + other))
                .flatMap(lines -> lines)
                .map(Text::printable)
                .collect(Collectors.joining("\n"));
    }

    @Command(name = "profile", description = "Prints where a run's time and memory went.")
    void profile(
            @Mixin Chosen chosen,
            @Option(
                            names = "--format",
                            defaultValue = "text",
                            paramLabel = "NAME",
                            description = "text, json or csv (default: text).")
                    String format) {
        Profile profile = chosen.open().profile();
        Output.result(
                switch (Choices.of("--format", format, "text", "json", "csv")) {
                    case 0 -> profile + "\n";
                    case 1 -> profile.toJson() + "\n";
                    default -> profile.toCsv();
                });
    }

    @Command(name = "log", description = "Prints a run's log.")
    void log(@Mixin Chosen chosen) {
        chosen.open().log().forEach(entry -> Output.result(Text.printable(entry.toString()) + "\n"));
    }

    @Command(name = "reset", description = "Forgets a run, or some of its indices, so that they run again.")
    void reset(
            @Mixin Chosen chosen,
            @Option(names = "--indices", paramLabel = "LIST", description = "Only these, such as 0-9,15.") @Nullable
                    String indices) {
        PipelineStore store = chosen.open();
        if (indices == null) {
            store.reset();
        } else {
            store.reset(JobOptions.indices(indices, store.status().total()).toArray());
        }
        Output.result(store + "\n");
    }

    @Command(name = "list", description = "Prints the components with their parameters, and the back ends.")
    void list() {
        Component.all().forEach(component -> Output.result(component + "\n"));
        Output.result("\n");
        Backends.all()
                .forEach(backend -> Output.result("back end " + backend.name()
                        + backend.obstacle().map(_ -> " (not available)").orElse(" (available)") + ": "
                        + backend.description()
                        + backend.obstacle().map(reason -> ". " + reason).orElse("") + "\n"));
    }
}
