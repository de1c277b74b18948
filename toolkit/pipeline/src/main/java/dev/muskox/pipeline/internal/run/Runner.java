package dev.muskox.pipeline.internal.run;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.internal.InOrder;
import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.pipeline.PipelineResult;
import dev.muskox.pipeline.internal.database.Database;
import dev.muskox.pipeline.internal.database.RunRecords;
import dev.muskox.pipeline.internal.output.OutputGuard;
import dev.muskox.pipeline.internal.stages.Chain;
import dev.muskox.pipeline.internal.stages.Failures;
import dev.muskox.pipeline.internal.stages.LogLines;
import dev.muskox.pipeline.internal.worker.BlockWork;
import dev.muskox.pipeline.internal.worker.Heartbeats;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;

/** Starts or resumes one run, and sees it to its end. */
public final class Runner implements AutoCloseable {
    private static final Duration CHECKPOINTS = Duration.ofMillis(250);

    private static final Duration PUBLISHING = Duration.ofSeconds(60);

    private final RunSettings settings;
    private final Chain chain;
    private final Path file;
    private final String configuration;
    private final String hash;
    private final Path folder;
    private final Map<Integer, OutputGuard> guards = new TreeMap<>();

    public Runner(RunSettings settings, Path file) {
        this.settings = settings;
        this.file = file.toAbsolutePath().normalize();
        chain = settings.chain();
        configuration = chain.configuration();
        hash = Chain.hash(configuration);
        folder = Database.folderOf(this.file, hash);
    }

    /** {@code report} gets the run's hash, and how many of the indices an earlier run had done. It is called under the run's lock. */
    public PipelineResult run(BitSet wanted, BiFunction<String, Integer, PipelineResult> report) throws IOException {
        guardOutputs();
        try (Lock _ = Lock.tryTake(folder)
                        .orElseThrow(() -> new MuskoxException("This pipeline is running already, with the database "
                                + file + ". Wait for it, or stop it."));
                Database database = Database.open(file, true)) {
            RunRecords records = RunRecords.start(
                    database, hash, configuration, chain.names(), chain.source().size());
            var checkpoints = new Checkpoints(chain, records, folder.resolve("states"), guards);
            takeOutputs(records);
            checkpoints.resume();
            checkpoints.sweep();
            BitSet left = (BitSet) wanted.clone();
            left.andNot(records.completed());
            log(
                    records,
                    Level.INFO,
                    Text.format(
                            "Starts %,d of %,d indices on %s.",
                            left.cardinality(),
                            wanted.cardinality(),
                            settings.backend().name()));
            chain.source().notice(left.stream().toArray()).ifPresent(notice -> {
                System.err.println(notice);
                log(records, Level.INFO, notice);
            });
            try {
                work(left, records, checkpoints);
                checkpoints.save();
                checkpoints.sweep();
                checkpoints.publish();
                checkpoints.finish();
                checkpoints.save();
                log(records, Level.INFO, "Ends.");
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                Cancellation.shielded(() -> rescue(records, checkpoints, e));
                throw e;
            }
            return report.apply(hash, wanted.cardinality() - left.cardinality());
        }
    }

    private void guardOutputs() throws IOException {
        List<Path> taken = new ArrayList<>(List.of(file));
        for (int position = 0; position <= chain.last(); position++) {
            Optional<Path> output = chain.stages()
                    .get(position)
                    .output()
                    .map(path -> path.toAbsolutePath().normalize());
            if (output.isPresent()) {
                if (taken.stream()
                        .anyMatch(other ->
                                other.startsWith(output.get()) || output.get().startsWith(other))) {
                    throw new MuskoxException(
                            output.get() + " overlaps another output or the database. Give each a place of its own.");
                }
                taken.add(output.get());
                var guard = new OutputGuard(output.get());
                guards.put(position, guard);
                guard.check(
                        hash,
                        existing(position),
                        "replace it: replacing(), or --replace"
                                + (position == chain.last() ? ". To add to it: appending(), or --append" : ""));
            }
        }
    }

    private void takeOutputs(RunRecords records) throws IOException {
        OutputGuard sink = guards.get(chain.last());
        if (sink != null && !sink.belongsTo(hash) && !records.completed().isEmpty()) {
            Warnings.warn(sink.output + " no longer has this run's results, so all indices run again.");
            records.reset();
        }
        for (var guard : guards.entrySet()) {
            guard.getValue().take(hash, existing(guard.getKey()));
        }
        if (sink != null) {
            chain.sink().prepare(sink.scratch);
        }
    }

    /** Only a sink's output can be added to. */
    private OutputGuard.Existing existing(int position) {
        return settings.existing() == OutputGuard.Existing.APPEND && position < chain.last()
                ? OutputGuard.Existing.REFUSE
                : settings.existing();
    }

    private void work(BitSet left, RunRecords records, Checkpoints checkpoints) throws IOException {
        Path reports = Files.createDirectories(folder.resolve("workers"));
        OutputGuard.deleteAllBut(reports, Set.of());
        var heartbeats = new Heartbeats(reports, UUID.randomUUID().toString());
        OutputGuard sink = guards.get(chain.last());
        var work = new BlockWork(
                hash,
                chain,
                chain.names(),
                sink == null ? null : sink.parts,
                settings.profiling(),
                settings.retries(),
                settings.delay(),
                heartbeats);
        var blocks = new BlockQueue(
                left, chain.source().size(), !chain.accumulators().isEmpty());
        var saves = new Cadence(CHECKPOINTS);
        var publications = new Cadence(PUBLISHING);
        try (var progress = new WorkerProgress(records, heartbeats, left.cardinality(), settings.quiet())) {
            InOrder.run(
                    settings.backend(),
                    work,
                    blocks,
                    (indices, block) -> {
                        checkpoints.add(block);
                        blocks.took(indices.length, block.nanos());
                        progress.add(block);
                    },
                    () -> {
                        if (checkpoints.hasUnsaved()) {
                            saves.ifDue(checkpoints::save);
                        }
                        publications.ifDue(checkpoints::publish);
                        progress.tick();
                    });
            progress.record();
        }
    }

    /** Keeps what it can of a run that stops early. */
    private static void rescue(RunRecords records, Checkpoints checkpoints, Throwable cause) {
        List<Cadence.Chore> steps = List.of(
                checkpoints::save,
                checkpoints::sweep,
                () -> log(records, Level.ERROR, "Stops: " + Failures.describe(cause)));
        for (Cadence.Chore step : steps) {
            try {
                step.run();
            } catch (IOException | RuntimeException e) {
                cause.addSuppressed(e);
            }
        }
    }

    private static void log(RunRecords records, Level level, String message) {
        records.log(LogLines.now(level, "run", "", -1, message));
    }

    @Override
    public void close() throws IOException {
        for (OutputGuard guard : guards.values()) {
            guard.close();
        }
    }
}
