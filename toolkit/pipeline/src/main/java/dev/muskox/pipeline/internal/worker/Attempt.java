package dev.muskox.pipeline.internal.worker;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.pipeline.LogEntry;
import dev.muskox.pipeline.Task;
import dev.muskox.pipeline.internal.stages.Chain;
import dev.muskox.pipeline.internal.stages.LogLines;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Takes one index through the stages once, and holds what they report until it is known to have succeeded. */
public final class Attempt {
    private static final int MOST_LOG_LINES = 1000;

    public final int index;
    public final Set<IndexResult.Written> files = new LinkedHashSet<>();
    public final Set<String> claims = new LinkedHashSet<>();
    final Map<Integer, Serializable> states = new TreeMap<>();
    final List<LogEntry> log = new ArrayList<>();
    private final Map<String, Path> parts = new LinkedHashMap<>();
    private final BlockWork work;
    private final Chain chain;
    private final String worker;
    private final Meter meter;
    private final List<Task> tasks;

    private interface Step {
        void run() throws IOException;
    }

    Attempt(BlockWork work, int index, String worker) {
        this.work = work;
        this.index = index;
        this.worker = worker;
        chain = work.chain();
        meter = new Meter(work.profiling(), chain.stages().size());
        tasks = IntStream.rangeClosed(0, chain.last())
                .mapToObj(position -> new Task(this, position))
                .toList();
    }

    void run() {
        within(0, () -> chain.source().read(index, into(1), tasks.getFirst()));
        for (int position = 1; position < chain.last(); position++) {
            int at = position;
            within(at, () -> chain.filter(at).endIndex(into(at + 1), tasks.get(at)));
        }
        within(chain.last(), () -> chain.sink().endIndex(tasks.getLast()));
        within(chain.last(), this::makeDurable);
    }

    /** Before a checkpoint can name them. What a sink with parts names is yet to be published. */
    private void makeDurable() throws IOException {
        for (var part : parts.entrySet()) {
            Objects.requireNonNull(work.parts()).store(part.getKey(), part.getValue());
        }
        for (IndexResult.Written file : files) {
            if (parts.isEmpty() || file.stage() < chain.last()) {
                AtomicFiles.sync(UserPaths.of(file.path()));
            }
        }
    }

    private Consumer<Object> into(int position) {
        return item -> {
            Cancellation.check();
            within(
                    position,
                    position == chain.last()
                            ? () -> chain.sink().write(item, tasks.getLast())
                            : () -> chain.filter(position).apply(item, into(position + 1), tasks.get(position)));
        };
    }

    /** After a failure the meter stays at the stage that failed. */
    private void within(int position, Step step) {
        int caller = meter.current();
        meter.switchTo(position);
        try {
            step.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        meter.switchTo(caller);
    }

    public String runHash() {
        return work.hash();
    }

    int currentStage() {
        return meter.current();
    }

    public Path newPart(int position) {
        if (position != chain.last() || work.parts() == null) {
            throw new MuskoxException("Only a sink with an output() can have parts.");
        }
        String name = index + "-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
        return parts.computeIfAbsent(name, work.parts()::draft);
    }

    public void accumulate(int position, Serializable state) {
        chain.merge(states, Map.of(position, state));
    }

    public void log(Level level, int position, String message) {
        if (log.size() < MOST_LOG_LINES || level == Level.ERROR) {
            log.add(LogLines.now(level, work.names().get(position), worker, index, message));
        }
    }

    IndexResult completed(int attempts) {
        return new IndexResult(
                index,
                null,
                attempts,
                List.copyOf(files),
                List.copyOf(parts.keySet()),
                List.copyOf(claims),
                meter.stop(index, work.names()));
    }

    IndexResult failed(int attempts, String error) {
        parts.values().forEach(AtomicFiles::discard);
        return new IndexResult(
                index,
                LogLines.clean(error),
                attempts,
                List.of(),
                List.of(),
                List.of(),
                meter.stop(index, work.names()));
    }
}
