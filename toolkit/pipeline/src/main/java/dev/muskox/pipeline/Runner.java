package dev.muskox.pipeline;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.internal.InOrder;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Lock;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.Warnings;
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

/** Starts or resumes one run, and sees it to its end. */
final class Runner implements AutoCloseable {
    private static final Duration CHECKPOINTS = Duration.ofMillis(250);

    private static final Duration PUBLISHING = Duration.ofSeconds(60);

    private final Pipeline pipeline;
    private final Chain chain;
    private final Path file;
    private final String configuration;
    private final String hash;
    private final Path folder;
    private final Map<Integer, OutputGuard> guards = new TreeMap<>();

    Runner(Pipeline pipeline, Path file) {
        this.pipeline = pipeline;
        this.file = file.toAbsolutePath().normalize();
        chain = pipeline.chain;
        configuration = chain.configuration();
        hash = Pipeline.hash(configuration);
        folder = Database.folderOf(this.file, hash);
    }

    PipelineResult run(BitSet wanted) throws IOException {
        guardOutputs();
        try (Lock _ = Lock.tryTake(folder)
                        .orElseThrow(() -> new MuskoxException("This pipeline is running already, with the database "
                                + file + ". Wait for it, or stop it."));
                Database database = Database.open(file, true)) {
            Ledger ledger = Ledger.start(
                    database, hash, configuration, chain.names(), chain.source().size());
            var checkpoints = new Checkpoints(chain, ledger, folder.resolve("states"), guards);
            takeOutputs(ledger);
            checkpoints.resume();
            checkpoints.sweep();
            BitSet left = (BitSet) wanted.clone();
            left.andNot(ledger.completed());
            log(
                    ledger,
                    Level.INFO,
                    Text.format(
                            "Starts %,d of %,d indices on %s.",
                            left.cardinality(), wanted.cardinality(), pipeline.backend.name()));
            chain.source().notice(left.stream().toArray()).ifPresent(notice -> {
                System.err.println(notice);
                log(ledger, Level.INFO, notice);
            });
            try {
                work(left, ledger, checkpoints);
                checkpoints.save();
                checkpoints.sweep();
                checkpoints.publish();
                checkpoints.finish();
                checkpoints.save();
                log(ledger, Level.INFO, "Ends.");
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                Cancellation.shielded(() -> rescue(ledger, checkpoints, e));
                throw e;
            }
            return new PipelineResult(
                    new PipelineStore(file, hash),
                    wanted,
                    wanted.cardinality() - left.cardinality(),
                    pipeline.database != null);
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

    private void takeOutputs(Ledger ledger) throws IOException {
        OutputGuard sink = guards.get(chain.last());
        if (sink != null && !sink.belongsTo(hash) && !ledger.completed().isEmpty()) {
            Warnings.warn(sink.output + " no longer has this run's results, so all indices run again.");
            ledger.reset();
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
        return pipeline.existing == OutputGuard.Existing.APPEND && position < chain.last()
                ? OutputGuard.Existing.REFUSE
                : pipeline.existing;
    }

    private void work(BitSet left, Ledger ledger, Checkpoints checkpoints) throws IOException {
        Path reports = Files.createDirectories(folder.resolve("workers"));
        OutputGuard.deleteAllBut(reports, Set.of());
        var heartbeats = new Heartbeats(reports, UUID.randomUUID().toString());
        OutputGuard sink = guards.get(chain.last());
        var work = new BlockWork(
                hash,
                chain,
                chain.names(),
                sink == null ? null : sink.parts,
                pipeline.profiling,
                pipeline.retries,
                pipeline.delay,
                heartbeats);
        var blocks =
                new Blocks(left, chain.source().size(), !chain.accumulators().isEmpty());
        var saves = new Cadence(CHECKPOINTS);
        var publications = new Cadence(PUBLISHING);
        try (var board = new Board(ledger, heartbeats, left.cardinality(), pipeline.quiet)) {
            InOrder.run(
                    pipeline.backend,
                    work,
                    blocks,
                    (indices, block) -> {
                        checkpoints.add(block);
                        blocks.took(indices.length, block.nanos());
                        board.add(block);
                    },
                    () -> {
                        if (checkpoints.hasUnsaved()) {
                            saves.ifDue(checkpoints::save);
                        }
                        publications.ifDue(checkpoints::publish);
                        board.tick();
                    });
            board.record();
        }
    }

    /** Keeps what it can of a run that stops early. */
    private static void rescue(Ledger ledger, Checkpoints checkpoints, Throwable cause) {
        List<Cadence.Chore> steps = List.of(
                checkpoints::save,
                checkpoints::sweep,
                () -> log(ledger, Level.ERROR, "Stops: " + Failures.describe(cause)));
        for (Cadence.Chore step : steps) {
            try {
                step.run();
            } catch (IOException | RuntimeException e) {
                cause.addSuppressed(e);
            }
        }
    }

    private static void log(Ledger ledger, Level level, String message) {
        ledger.log(LogEntry.now(level, "run", "", -1, message));
    }

    @Override
    public void close() throws IOException {
        for (OutputGuard guard : guards.values()) {
            guard.close();
        }
    }
}
