package dev.muskox.pipeline;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.UserPaths;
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
final class Attempt {
    private static final int MOST_LOG_LINES = 1000;

    final int index;
    final Set<Outcome.Written> files = new LinkedHashSet<>();
    final Set<String> claims = new LinkedHashSet<>();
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
        for (Outcome.Written file : files) {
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

    String runHash() {
        return work.hash();
    }

    int currentStage() {
        return meter.current();
    }

    Path newPart(int position) {
        if (position != chain.last() || work.parts() == null) {
            throw new MuskoxException("Only a sink with an output() can have parts.");
        }
        String name = index + "-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
        return parts.computeIfAbsent(name, work.parts()::draft);
    }

    void accumulate(int position, Serializable state) {
        chain.merge(states, Map.of(position, state));
    }

    void log(Level level, int position, String message) {
        if (log.size() < MOST_LOG_LINES || level == Level.ERROR) {
            log.add(LogEntry.now(level, work.names().get(position), worker, index, message));
        }
    }

    Outcome completed(int attempts) {
        return new Outcome(
                index,
                null,
                attempts,
                List.copyOf(files),
                List.copyOf(parts.keySet()),
                List.copyOf(claims),
                meter.stop(index, work.names()));
    }

    Outcome failed(int attempts, String error) {
        parts.values().forEach(AtomicFiles::discard);
        return new Outcome(
                index,
                LogEntry.clean(error),
                attempts,
                List.of(),
                List.of(),
                List.of(),
                meter.stop(index, work.names()));
    }
}
