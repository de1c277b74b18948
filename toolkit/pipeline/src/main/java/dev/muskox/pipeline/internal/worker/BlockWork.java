package dev.muskox.pipeline.internal.worker;

import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.pipeline.LogEntry;
import dev.muskox.pipeline.Profiling;
import dev.muskox.pipeline.Worker;
import dev.muskox.pipeline.internal.output.PartFolder;
import dev.muskox.pipeline.internal.stages.Chain;
import dev.muskox.pipeline.internal.stages.Failures;
import java.io.Serializable;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A worker's side of a run: a block of indices, one after another, each with its retries.
 *
 * @param parts where the sink's parts wait, if it has an output
 */
public record BlockWork(
        String hash,
        Chain chain,
        List<String> names,
        @Nullable PartFolder parts,
        Profiling profiling,
        int retries,
        Duration delay,
        Heartbeats heartbeats)
        implements Backend.Work<int[], IndexResult.Block> {
    @Override
    public IndexResult.Block run(int[] indices) {
        long started = System.nanoTime();
        List<IndexResult> results = new ArrayList<>();
        Map<Integer, Serializable> states = new TreeMap<>();
        List<LogEntry> log = new ArrayList<>();
        Worker worker;
        try {
            for (int index : indices) {
                results.add(run(index, heartbeats.start(index).id(), states, log));
            }
        } finally {
            worker = heartbeats.rest();
        }
        return new IndexResult.Block(results, states, log, worker, System.nanoTime() - started);
    }

    private IndexResult run(int index, String worker, Map<Integer, Serializable> states, List<LogEntry> log) {
        for (int number = 1; ; number++) {
            var attempt = new Attempt(this, index, worker);
            try {
                attempt.run();
            } catch (RuntimeException | AssertionError | StackOverflowError e) {
                String reason = Failures.describe(e);
                IndexResult failed = attempt.failed(number, names.get(attempt.currentStage()) + ": " + reason);
                Cancellation.check();
                Failures.refuseFullDisk(e);
                boolean last = number > retries;
                attempt.log(
                        last ? Level.ERROR : Level.WARNING,
                        attempt.currentStage(),
                        (last ? "" : "Attempt " + number + " failed: ") + reason);
                log.addAll(attempt.log);
                if (last) {
                    return failed;
                }
                pause();
                continue;
            }
            log.addAll(attempt.log);
            chain.merge(states, attempt.states);
            return attempt.completed(number);
        }
    }

    private void pause() {
        try {
            Thread.sleep(delay);
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }
}
