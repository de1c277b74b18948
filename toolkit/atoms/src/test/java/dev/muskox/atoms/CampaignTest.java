package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.core.internal.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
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
