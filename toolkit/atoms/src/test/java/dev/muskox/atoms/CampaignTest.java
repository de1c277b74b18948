package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.core.backends.Backends;
import dev.muskox.core.internal.files.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CampaignTest {
    @TempDir
    Path folder;

    @Test
    void ranksEqualOneLocalRunAndAreCollated() throws IOException {
        LennardJones argon = Examples.ARGON;
        Campaign.Plan plan = () -> Atoms.fire(argon, 1)
                .untilForcesBelow(1e-3)
                .then(Atoms.langevin(argon, 5, 20, 0.01).steps(30));
        Batch starts = Examples.clusters(10);
        Campaign campaign = Atoms.campaign(starts, folder + "/runs", plan)
                .ranks(3)
                .maxSystems(2)
                .logEvery(1)
                .snapshotEvery(10);
        CampaignSummary summary = campaign.run();
        Batch local = plan.dynamics().run(starts);
        assertThat(summary.structures().field("positions")).isEqualTo(local.field("positions"));
        assertThat(summary.rows().stream()
                        .mapToLong(CampaignSummary.Row::logRows)
                        .sum())
                .isEqualTo((long) DoubleStream.of(local.property("steps")).sum());
        assertThat(summary.rows().getLast())
                .matches(row -> row.rank() == 2
                        && row.stage() == 1
                        && row.logRows() == 120
                        && row.structures() == 4
                        && row.stepSeconds() > 0
                        && row.temperature() > 0);
        assertThat(Atoms.atomStore(folder + "/runs/rank2/trajectory.zarr").size())
                .isEqualTo(12);
        assertThat(Files.readAllLines(folder.resolve("runs/rank2/profile.csv")).get(1))
                .startsWith("2,0,BEFORE_STEP->AFTER_STEP");
        assertThat(Files.readAllLines(folder.resolve("runs/summary.csv"))).hasSize(7);

        AtomicFiles.deleteTree(folder.resolve("runs/rank1"));
        assertThat(standardError(() -> assertThat(campaign.run().rows().getLast())
                        .isEqualTo(summary.rows().getLast())))
                .contains("rank1");
        assertThat(summary.structures().field("positions")).isEqualTo(local.field("positions"));
        assertRefused(() -> campaign.ranks(2).run(), "other settings");
        assertThat(campaign.ranks(2).replacing().run().structures().field("positions"))
                .isEqualTo(local.field("positions"));
    }

    private static Dynamics threeStages() {
        return Atoms.fire(Examples.ARGON, 1)
                .untilForcesBelow(1e-3)
                .hook(Hooks.wrap())
                .then(Atoms.langevin(Examples.ARGON, 5, 20, 0.01).steps(30))
                .then(Atoms.nve(Examples.ARGON, 5).steps(7));
    }

    @Test
    void stagesApartEqualOneLocalRunEvenIfASenderNeverRuns() throws IOException {
        Batch starts = Batch.of(Stream.concat(
                        Examples.clusters(8).structures().stream(),
                        Stream.of(Examples.crystal(2, 9).rattled(0.1, 1)))
                .toList());
        Batch local = threeStages().run(starts);
        Campaign campaign = Atoms.campaign(starts, folder + "/runs", CampaignTest::threeStages)
                .ranks(2)
                .maxSystems(3)
                .stagesApart(2)
                .logEvery(1);
        CampaignSummary summary = campaign.on(Backends.named("sequential")).run();
        assertThat(summary.rows())
                .extracting(row -> List.of(row.rank(), row.stage(), row.structures()))
                .containsExactly(
                        List.of(0, 0, 4),
                        List.of(1, 1, 4),
                        List.of(2, 2, 4),
                        List.of(3, 0, 5),
                        List.of(4, 1, 5),
                        List.of(5, 2, 5));
        assertThat(summary.structures().field("positions")).isEqualTo(local.field("positions"));
        assertThat(summary.structures().property("steps")).isEqualTo(local.property("steps"));
        assertThat(Atoms.atomStore(folder + "/runs/rank3/final.zarr").load())
                .allMatch(relaxed -> relaxed.maxForce() < 1e-3);

        String log = Files.readString(folder.resolve("runs/rank4/log.csv"));
        AtomicFiles.deleteTree(folder.resolve("runs/rank4"));
        assertThat(campaign.run().structures().field("positions")).isEqualTo(local.field("positions"));
        assertThat(folder.resolve("runs/rank4/log.csv")).hasContent(log);
    }

    @Test
    void theSecondStageStartsBeforeTheFirstEnds() {
        String sampling = folder + "/sampling";
        // The last system may not leave the first stage until the second has had a step.
        Campaign.Plan plan = () -> Atoms.fire(Examples.ARGON)
                .steps(1_000_000)
                .until(system -> system.id() < 3 || Files.exists(Path.of(sampling)))
                .then(Atoms.langevin(Examples.ARGON, 5, 20, 0.01)
                        .steps(5)
                        .hook(step -> AtomicFiles.write(Path.of(sampling), "rank " + step.rank())));
        CampaignSummary summary = Atoms.campaign(Examples.clusters(4), folder + "/runs", plan)
                .ranks(1)
                .stagesApart(2)
                .on(Backends.named("threads").workers(2))
                .run();
        assertThat(summary.structures().property("converged")).containsExactly(1, 1, 1, 1);
        assertThat(Path.of(sampling)).hasContent("rank 1");
    }

    @Test
    void aRankThatFailsIsNamedAndTheOthersFinish() {
        Batch starts = Batch.of(Examples.cluster(1), Structure.of("Ar", 0, 0, 0, 0, 0, 0));
        assertRefused(
                () -> Atoms.campaign(
                                starts,
                                folder + "/runs",
                                () -> Atoms.nve(Examples.ARGON, 1).steps(3))
                        .run(),
                "1 of 2 ranks",
                "System 1",
                "overlap");
        assertThat(Atoms.atomStore(folder + "/runs/rank0/final.zarr").size()).isOne();
    }
}
