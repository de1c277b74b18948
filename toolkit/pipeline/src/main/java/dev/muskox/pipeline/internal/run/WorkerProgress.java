package dev.muskox.pipeline.internal.run;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.pipeline.Worker;
import dev.muskox.pipeline.internal.database.RunRecords;
import dev.muskox.pipeline.internal.worker.Heartbeats;
import dev.muskox.pipeline.internal.worker.IndexResult;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Shows a run's progress with a line for each worker, and keeps the workers' rows in the database current. */
final class WorkerProgress implements AutoCloseable {
    private static final int MOST_LINES = 12;
    private static final Duration SILENCE = Heartbeats.BEAT.multipliedBy(15);

    private final RunRecords records;
    private final Heartbeats heartbeats;
    private final Progress progress;
    private final Map<String, Worker> workers = new TreeMap<>();
    private final Cadence updates = new Cadence(Duration.ofMillis(250));
    private final int total;
    private int finished;
    private int failed;

    WorkerProgress(RunRecords records, Heartbeats heartbeats, int total, boolean quiet) {
        this.records = records;
        this.heartbeats = heartbeats;
        this.total = total;
        progress = new Progress("Indices", quiet ? 0 : total);
    }

    void add(IndexResult.Block block) {
        hear(block.worker());
        finished += block.results().size();
        failed += (int) block.results().stream()
                .filter(result -> result.error() != null)
                .count();
    }

    private void hear(Worker worker) {
        workers.merge(worker.id(), worker, (old, next) -> next.heartbeat().isBefore(old.heartbeat()) ? old : next);
    }

    void tick() {
        updates.ifDue(() -> {
            record();
            List<String> lines =
                    new ArrayList<>(failed == 0 ? List.of() : List.of(Text.format("  %,d failed", failed)));
            workers.values().stream()
                    .limit(MOST_LINES)
                    .forEach(worker -> lines.add("  " + worker
                            + (worker.index() >= 0
                                            && worker.heartbeat().plus(SILENCE).isBefore(Instant.now())
                                    ? ", silent"
                                    : "")));
            if (workers.size() > MOST_LINES) {
                lines.add("  and " + Text.count(workers.size() - MOST_LINES, "more worker"));
            }
            // Workers are ahead of the results, but a lost worker's indices count twice.
            progress.reach(
                    Math.max(
                            finished,
                            Math.min(
                                    total - 1,
                                    workers.values().stream()
                                            .mapToInt(Worker::finished)
                                            .sum())),
                    lines);
        });
    }

    void record() {
        heartbeats.all().forEach(this::hear);
        records.workers(workers.values());
    }

    @Override
    public void close() {
        progress.close();
    }
}
