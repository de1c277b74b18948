package dev.muskox.atoms;

import dev.muskox.core.internal.files.Lock;
import dev.muskox.pipeline.Sink;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Campaign} with a rank for each stage of each run of the data set. Rank {@code r} has stage {@code r % stages}, so
 * workers take a stage before the one that waits for it.
 */
record StageSink(RankSink lanes, int stages, int batch) implements Sink<Integer> {
    @Override
    public String name() {
        return lanes.name();
    }

    @Override
    public Optional<Path> output() {
        return lanes.output();
    }

    @Override
    public void write(Integer rank, Task task) throws IOException {
        Dynamics dynamics = lanes.plan().dynamics();
        try (var arrivals = new Arrivals(rank, task)) {
            if (rank % stages == stages - 1) {
                lanes.run(dynamics, arrivals.share(), task, _ -> {});
                return;
            }
            try (Relay.Sender sender = relay(rank, task).new Sender(batch)) {
                lanes.run(dynamics, arrivals.share(), task, system -> sender.send(system.handover()));
                sender.flush();
            }
        }
    }

    @Override
    public void publish(List<Path> parts, Path scratch) throws IOException {
        lanes.publish(parts, scratch);
    }

    Path relays() {
        return Lock.folderBeside(lanes.folder()).resolve("relays");
    }

    private Relay relay(int sender, Task task) {
        return new Relay(relays().resolve(task.runHash()).resolve("rank" + sender));
    }

    /**
     * The systems that come to a rank, in the order in which they left the stage before. That order is the same in every attempt. So if the
     * sender falls silent, the rank computes them itself, and never waits for a worker that may not come.
     */
    private final class Arrivals implements AutoCloseable {
        private final int rank;
        private final Task task;
        private final java.util.Queue<LiveSystem.Handover> waiting = new java.util.ArrayDeque<>();
        private @Nullable Arrivals earlier;
        private @Nullable Simulation standIn;
        private int received;
        private int recomputed;

        Arrivals(int rank, Task task) {
            this.rank = rank;
            this.task = task;
        }

        Simulation.Share share() {
            int stage = rank % stages;
            Sampler sampler = lanes.sampler(rank / stages);
            return stage == 0
                    ? new Simulation.Share(rank, 0, 1, sampler, index -> LiveSystem.of(sampler.dataset(), index))
                    : new Simulation.Share(
                            rank,
                            stage,
                            stage + 1,
                            sampler.maxSystems(Math.min(batch, sampler.maxSystems())),
                            _ -> next());
        }

        private LiveSystem next() {
            if (waiting.isEmpty() && standIn == null) {
                waiting.addAll(relay(rank - 1, task).await(received / batch));
                received += waiting.size();
            }
            while (waiting.isEmpty()) {
                if (!standIn().step() && waiting.isEmpty()) {
                    throw new IllegalStateException("Rank " + (rank - 1) + " has no more systems.");
                }
            }
            return new LiveSystem(waiting.remove());
        }

        private Simulation standIn() {
            if (standIn == null) {
                task.log(
                        Level.WARNING,
                        "Rank " + (rank - 1) + " is silent, so rank " + rank + " computes that stage too.");
                earlier = new Arrivals(rank - 1, task);
                standIn = new Simulation(lanes.plan().dynamics(), earlier.share(), (system, _) -> {
                    if (recomputed++ >= received) {
                        waiting.add(system.handover());
                    }
                });
            }
            return standIn;
        }

        @Override
        public void close() {
            try (Arrivals _ = earlier) {
                if (standIn != null) {
                    standIn.close();
                }
            }
        }
    }
}
