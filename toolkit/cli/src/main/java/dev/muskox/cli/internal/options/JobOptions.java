package dev.muskox.cli.internal.options;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.JobFile;
import dev.muskox.pipeline.Pipeline;
import dev.muskox.pipeline.PipelineResult;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A job file, and what the command line changes about it. */
public final class JobOptions {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

    @Parameters(paramLabel = "JOB.yaml", description = "The source, the filters and the sink.")
    String file = "";

    @Option(names = "--indices", paramLabel = "LIST", description = "Only these, such as 0-9,15.")
    @Nullable
    String indices;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            description = "sequential, threads, spark or auto (default: the job's, else auto).")
    @Nullable
    String backend;

    @Option(
            names = "--workers",
            paramLabel = "N",
            description = "How many indices run at once (default: one for each core).")
    @Nullable
    String workers;

    @Option(names = "--retries", paramLabel = "N", description = "How often an index that fails is tried again.")
    @Nullable
    String retries;

    @Option(
            names = "--database",
            paramLabel = "FILE",
            description = "Where the run is recorded (default: the job's, else JOB.db).")
    @Nullable
    String database;

    @Option(names = "--append", description = "Add to an output that something else wrote.")
    boolean append;

    @Option(names = "--replace", description = "Delete outputs that a pipeline with other settings wrote.")
    boolean replace;

    @Option(names = "--quiet", description = "Show no progress.")
    boolean quiet;

    public PipelineResult run() {
        if (append && replace) {
            throw new MuskoxException("Give either --append or --replace.");
        }
        Map<String, String> overrides = new HashMap<>();
        Optional.ofNullable(backend).ifPresent(value -> overrides.put("backend", value));
        Optional.ofNullable(workers).ifPresent(value -> overrides.put("workers", value));
        Optional.ofNullable(retries).ifPresent(value -> overrides.put("retries", value));
        Pipeline pipeline = JobFile.read(file, overrides);
        pipeline = database == null ? pipeline : pipeline.database(database);
        pipeline = append ? pipeline.appending() : replace ? pipeline.replacing() : pipeline;
        pipeline = quiet ? pipeline.quiet() : pipeline;
        return indices == null ? pipeline.run() : pipeline.run(indices(indices, pipeline.size()));
    }

    /** A range is cut one past the end, which is enough for it to be refused. */
    public static IntStream indices(String list, int size) {
        return Stream.of(list.split(",", -1)).flatMapToInt(part -> {
            Matcher range = RANGE.matcher(part.strip());
            int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
            int last = first < 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first < 0 || last < first) {
                throw new MuskoxException(
                        "--indices takes numbers and rising ranges, such as 0-9,15, not " + Text.quote(part) + ".");
            }
            return IntStream.rangeClosed(first, Math.min(last, Math.max(first, size)));
        });
    }
}
