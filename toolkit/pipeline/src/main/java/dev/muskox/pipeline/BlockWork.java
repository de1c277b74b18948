package dev.muskox.pipeline;

import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.Cancellation;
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
record BlockWork(
        String hash,
        Chain chain,
        List<String> names,
        @Nullable Parts parts,
        Profiling profiling,
        int retries,
        Duration delay,
        Heartbeats heartbeats)
        implements Backend.Work<int[], Outcome.Block> {
    @Override
    public Outcome.Block run(int[] indices) {
        long started = System.nanoTime();
        List<Outcome> outcomes = new ArrayList<>();
        Map<Integer, Serializable> states = new TreeMap<>();
        List<LogEntry> log = new ArrayList<>();
        Worker worker;
        try {
            for (int index : indices) {
                outcomes.add(run(index, heartbeats.start(index).id(), states, log));
            }
        } finally {
            worker = heartbeats.rest();
        }
        return new Outcome.Block(outcomes, states, log, worker, System.nanoTime() - started);
    }

    private Outcome run(int index, String worker, Map<Integer, Serializable> states, List<LogEntry> log) {
        for (int number = 1; ; number++) {
            var attempt = new Attempt(this, index, worker);
            try {
                attempt.run();
            } catch (RuntimeException | AssertionError | StackOverflowError e) {
                String reason = Failures.describe(e);
                Outcome failed = attempt.failed(number, names.get(attempt.currentStage()) + ": " + reason);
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
