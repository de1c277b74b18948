package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.backends.Backends;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.Pipeline;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Dynamics over many structures, shared among ranks that a back end's workers take. Each rank has a folder with its
 * log.csv, profile.csv and final.zarr. It is a pipeline, so it resumes, and a rank whose worker dies runs again with the same result.
 *
 * {@snippet :
 * campaign(starts, "runs", () -> fire(argon).untilForcesBelow(0.01).then(langevin(argon, 5, 40, 0.01).steps(500)))
 *         .on(backend("spark")).run();
 * }
 */
public final class Campaign {
    /** Makes the dynamics anew for each rank, so that ranks share no hook. */
    @FunctionalInterface
    public interface Plan extends Serializable {
        Dynamics dynamics();
    }

    private static final int USUAL_RANKS = 8;

    private final RankSink sink;
    private final Backend backend;
    private final boolean replacing;

    /** How many systems pass between stages at once; 0 if a rank runs all stages. */
    private final int batch;

    private Campaign(RankSink sink, Backend backend, boolean replacing, int batch) {
        this.batch = batch;
        this.sink = sink;
        this.backend = backend;
        this.replacing = replacing;
    }

    /** With 8 ranks, 64 systems in flight on each, and a line in the log and the profile at every tenth step. */
    public static Campaign of(Dataset starts, String folder, Plan plan) {
        Units.atLeastOne(starts.size(), "number of structures");
        return new Campaign(
                new RankSink(starts, plan, UserPaths.output(folder), Math.min(USUAL_RANKS, starts.size()), 64, 10, 0),
                Backends.auto(),
                false,
                0);
    }

    private Campaign with(int ranks, int inFlight, int logSteps, int snapshotSteps) {
        return new Campaign(
                new RankSink(sink.starts(), sink.plan(), sink.folder(), ranks, inFlight, logSteps, snapshotSteps),
                backend,
                replacing,
                batch);
    }

    /** More ranks than workers lose less to a kill. The finished structures do not depend on their number. */
    public Campaign ranks(int count) {
        return with(
                Math.min(
                        Units.atLeastOne(count, "number of ranks"),
                        sink.starts().size()),
                sink.inFlight(),
                sink.logSteps(),
                sink.snapshotSteps());
    }

    /** How many systems a rank has in flight. */
    public Campaign maxSystems(int count) {
        return with(sink.ranks(), Units.atLeastOne(count, "most systems"), sink.logSteps(), sink.snapshotSteps());
    }

    public Campaign logEvery(int steps) {
        return with(sink.ranks(), sink.inFlight(), Units.atLeastOne(steps, "frequency"), sink.snapshotSteps());
    }

    /** Also keeps each system after every so many steps of the last stage, in the rank's trajectory.zarr. */
    public Campaign snapshotEvery(int steps) {
        return with(sink.ranks(), sink.inFlight(), sink.logSteps(), Units.atLeastOne(steps, "frequency"));
    }

    /**
     * Turns each rank into one for each stage. Systems pass to the next in batches of so many as they finish, and that many are in flight
     * there. With two stages, ranks 0 and 2 feed ranks 1 and 3. What a hook keeps for a system stays with its stage.
     */
    public Campaign stagesApart(int batchSize) {
        return new Campaign(sink, backend, replacing, Units.atLeastOne(batchSize, "size of a batch"));
    }

    public Campaign on(Backend chosen) {
        return new Campaign(sink, chosen, replacing, batch);
    }

    /** Deletes what a campaign with other settings left in the folder. */
    public Campaign replacing() {
        return new Campaign(sink, backend, true, batch);
    }

    /** Runs the ranks that are left, and collates all into summary.csv. */
    public CampaignSummary run() {
        Path folder = sink.folder();
        int stages = batch == 0 ? 1 : sink.plan().dynamics().phases.size();
        int ranks = sink.ranks() * stages;
        var apart = new StageSink(sink, stages, batch);
        Pipeline pipeline =
                new RankSink.Ranks(ranks).write(stages == 1 ? sink : apart).on(backend);
        if (!(folder instanceof RemotePath)) {
            pipeline = pipeline.database(
                    Lock.folderBeside(folder).resolve("ranks.db").toString());
        }
        SortedMap<Integer, String> failures =
                (replacing ? pipeline.replacing() : pipeline).run().failures();
        if (!failures.isEmpty()) {
            throw new MuskoxException(failures.size() + " of " + Text.count(ranks, "rank")
                    + " failed; the others' results are in " + folder + ". Rank " + failures.firstKey() + " failed in "
                    + failures.get(failures.firstKey()));
        }
        AtomicFiles.discard(apart.relays());
        var summary = new CampaignSummary(
                IntStream.range(0, ranks).mapToObj(sink::folderOf).toList(), stages);
        AtomicFiles.write(folder.resolve("summary.csv"), summary.toCsv());
        return summary;
    }

    @Override
    public String toString() {
        return Text.count(sink.starts().size(), "structure") + " in " + Text.count(sink.ranks(), "rank")
                + (batch == 0 ? "" : " for each stage") + ", on " + backend.name() + ":\n"
                + sink.plan().dynamics();
    }
}
