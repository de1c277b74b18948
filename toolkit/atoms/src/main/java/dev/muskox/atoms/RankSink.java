package dev.muskox.atoms;

import dev.muskox.core.internal.files.FolderDraft;
import dev.muskox.pipeline.Sink;
import dev.muskox.pipeline.Source;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs one rank of a {@link Campaign} into a folder, which appears only once it is whole. 0 snapshot steps is no trajectory. Its class name is part of the hash by which a run resumes, so it stays here. */
record RankSink(
        Dataset starts, Campaign.Plan plan, Path folder, int ranks, int inFlight, int logSteps, int snapshotSteps)
        implements Sink<Integer> {
    static final String LOG = "log.csv";
    static final String PROFILE = "profile.csv";
    static final String FINAL = "final.zarr";
    private static final int ATOMS_IN_A_BATCH = 20_000;

    /** The numbers of the ranks. */
    record Ranks(int size) implements Source<Integer> {
        @Override
        public void read(int index, Consumer<Integer> items) {
            items.accept(index);
        }
    }

    /** A run of the data set, in which a structure without an id gets its index in the whole. */
    private record Run(Dataset whole, int first, int size) implements Dataset {
        @Override
        public Structure get(int index) {
            Structure structure = whole.get(first + index);
            return structure.id() < 0 ? structure.withId(first + (long) index) : structure;
        }

        @Override
        public int atoms(int index) {
            return whole.atoms(first + index);
        }
    }

    @Override
    public String name() {
        return "dynamics";
    }

    @Override
    public Optional<Path> output() {
        return Optional.of(folder);
    }

    Path folderOf(int rank) {
        return folder.resolve("rank" + rank);
    }

    @Override
    public void write(Integer rank, Task task) throws IOException {
        Dynamics dynamics = plan.dynamics();
        run(dynamics, Simulation.Share.whole(dynamics, sampler(rank), rank), task, _ -> {});
    }

    /** Over one of the {@link #ranks} equal runs of the data set. */
    Sampler sampler(int number) {
        int first = (int) ((long) starts.size() * number / ranks);
        return Sampler.of(new Run(starts, first, (int) (starts.size() * (number + 1L) / ranks) - first))
                .maxSystems(inFlight);
    }

    /** {@code next} gets each system that leaves the share's last stage. */
    void run(Dynamics planned, Simulation.Share share, Task task, Consumer<LiveSystem> next) throws IOException {
        planned.requireEnds();
        int rank = share.rank();
        Path draft = Files.createDirectories(task.part().resolve("rank" + rank));
        List<Structure> finished = new ArrayList<>();
        List<Structure> frames = new ArrayList<>();
        AtomWriter ends = AtomWriter.to(draft.resolve(FINAL).toString());
        AtomWriter trajectory = AtomWriter.to(draft.resolve("trajectory.zarr").toString());
        Dynamics dynamics = planned.hookOnAll(
                        RunLog.to(draft.resolve(LOG).toString()).every(logSteps))
                .hookOnAll(new StepProfiler(
                                Set.of(HookStage.BEFORE_STEP, HookStage.AFTER_STEP),
                                draft.resolve(PROFILE).toString(),
                                rank)
                        .every(logSteps));
        if (snapshotSteps > 0) {
            dynamics = dynamics.hook(step -> step.systems().stream()
                    .filter(system -> (system.stepsInStage() + 1) % snapshotSteps == 0)
                    .forEach(system -> keep(system.snapshot(), frames, trajectory)));
        }
        try (var simulation = new Simulation(dynamics, share, (system, _) -> {
            keep(system.result(), finished, ends);
            next.accept(system);
        })) {
            simulation.finish();
        }
        ends.append(finished);
        trajectory.append(frames);
        task.wrote(folderOf(rank));
    }

    private static void keep(Structure structure, List<Structure> waiting, AtomWriter writer) {
        waiting.add(structure);
        if ((long) waiting.size() * structure.size() >= ATOMS_IN_A_BATCH) {
            writer.append(waiting);
            waiting.clear();
        }
    }

    private void publishRank(Path finished, Path scratch) throws IOException {
        try (var draft = new FolderDraft(folder.resolve(String.valueOf(finished.getFileName())), scratch);
                Stream<Path> files = Files.walk(finished)) {
            files.filter(Files::isRegularFile)
                    .forEach(file -> draft.link(file, finished.relativize(file).toString()));
            draft.commit();
        }
    }

    @Override
    public void publish(List<Path> parts, Path scratch) throws IOException {
        Files.createDirectories(folder);
        for (Path part : parts) {

            try (Stream<Path> drafts = Files.list(part)) {
                for (Path draft : drafts.toList()) {
                    publishRank(draft, scratch);
                }
            }
        }
    }
}
