package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.market.AsOf;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.numbers.Scaler;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LatentDatasetTest {
    @TempDir
    Path folder;

    private Latents latents;
    private TimeTable market;

    @BeforeEach
    void write() {
        // Hour 1 comes three times. Gate closure was at hour -14, so only leads above 15 hours beat it.
        latents = TinyStore.write(folder, 1, 30, 1, 2, 0, 1, 1, 20, 2, 1, 24, 1, 25, 1, 99, 1, 1, 15);
        long[] starts = LongStream.of(0, 1, 2, 24, 25)
                .map(hour -> TinyStore.MIDNIGHT + 3600 * hour)
                .toArray();
        long[] ends = LongStream.of(starts).map(start -> start + 3600).toArray();
        market = TimeTable.empty()
                .with("price_eur_mwh", Series.of(starts, ends, new double[] {10, 30, Double.NaN, 50, 70}))
                .with("load_actual_mw", Series.of(starts, ends, new double[] {1, 2, 3, Double.NaN, 5}));
    }

    @Test
    void matchesTheShortestLeadAndCountsWhatItDrops() {
        LatentDataset dataset = latents.dataset(market, "price_eur_mwh");
        assertThat(dataset).extracting(LatentSample::storeIndex).containsExactly(2, 1, 5, 6);
        assertThat(dataset).extracting(LatentSample::target).containsExactly(10.0, 30.0, 50.0, 70.0);
        assertThat(dataset.summary()).isEqualTo(new LatentDataset.Summary(9, 0, 3, 1, 1, 4));
        LatentSample sample = dataset.get(1);
        assertThat(sample.timestamp()).isEqualTo("2023-06-01T01:00:00Z");
        assertThat(sample.issuedAt()).isEqualTo("2023-05-31T23:00:00Z");
        assertThat(sample.state().shape()).containsExactly(2, 1, 4, 8);
        assertThat(sample.state().get(1, 0, 2, 3)).isEqualTo(1123);
        assertThat(dataset.toString()).contains("Generated for a test", "4 of 9 states matched");
    }

    @Test
    void strictModeKeepsTheShortestLeadThatHadArrivedByGateClosure() {
        assertThat(latents.dataset(market, "price").strict())
                .extracting(LatentSample::leadHours)
                .containsExactly(30.0);
        assertThat(AsOf.gateClosure(latents.pool()).values("latent_c0_l0_mean")).containsExactly(18.5);
        Latents prompt = latents.arrivesAfter("0h");
        assertThat(prompt.dataset(market, "price").strict())
                .extracting(LatentSample::leadHours)
                .containsExactly(20.0);
        assertThat(AsOf.gateClosure(prompt.pool()).values("latent_c0_l0_mean")).containsExactly(3018.5);
    }

    @Test
    void severalTargetsAreNormalisedEachOnItsOwn() {
        LatentDataset dataset =
                latents.dataset(market, "load_actual_mw", "price").normalisedTargets();
        assertThat(dataset.size()).isEqualTo(3);
        Scaler scaled = Scaler.fit(IntStream.range(0, 2)
                .mapToObj(t -> IntStream.range(0, 3)
                        .mapToDouble(i -> dataset.get(i).targets()[t])
                        .toArray())
                .toArray(double[][]::new));
        assertThat(new double[] {scaled.mean(0), scaled.mean(1), scaled.deviation(0), scaled.deviation(1)})
                .containsExactly(new double[] {0, 0, 1, 1}, within(1e-12));
        assertThat(dataset.denormalise(dataset.get(2).targets())).containsExactly(new double[] {5, 70}, within(1e-12));
        assertRefused(() -> dataset.get(0).target(), "Use targets()");
    }

    @Test
    void aSplitIsNormalisedByItsTrainingPart() {
        LatentDataset.Split split =
                latents.dataset(market, "price").normalisedTargets().splitAt("2023-06-02");
        assertThat(split.training().size()).isEqualTo(2);
        assertThat(split.test().get(0).target()).isCloseTo((50 - 20) / Math.sqrt(200), within(1e-12));
    }

    @Test
    void selectsDaysChannelsAndNormalisedValues() {
        LatentDataset dataset = latents.between("2023-06-02", "2023-06-02")
                .channels(1)
                .normalised()
                .dataset(market, "price");
        assertThat(dataset.size()).isEqualTo(2);
        assertThat(dataset.get(0).state().get(0, 0, 0, 0)).isEqualTo((5100 - 50) / 2.0);
        assertThat(latents.channels(1, 0).channelVariances()).containsExactly(4, 1);
    }

    @Test
    void timestampsMayBeIssueTimes() {
        assertThat(latents.timestampsAreIssueTimes().dataset(market, "price"))
                .extracting(LatentSample::storeIndex)
                .containsExactly(2, 5);
    }

    @Test
    void badRequestsAreExplained() {
        assertRefused(() -> latents.dataset(market, "prise_eur_mwh"), "Did you mean price_eur_mwh?");
        assertRefused(
                () -> latents.between("2023-06-05", "2023-06-05").dataset(market, "price"),
                "do not overlap",
                "2023-06-05T03:00:00Z");
        assertRefused(() -> latents.between("2024-01-01", "2024-01-02").pool(), "no state on the chosen days");
        assertRefused(() -> latents.channels(2), "from 0 to 1");
        assertRefused(() -> latents.pool(5, 1), "4 x 8 cells");
    }
}
