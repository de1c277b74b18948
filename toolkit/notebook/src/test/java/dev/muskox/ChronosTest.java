package dev.muskox;

import static dev.muskox.Muskox.backtest;
import static dev.muskox.Muskox.chronos;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.fit;
import static dev.muskox.Muskox.forecast;
import static dev.muskox.Muskox.loadModel;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.naive;
import static dev.muskox.Muskox.sample;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.market.TimeTable;
import dev.muskox.torch.Chronos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On the generated sample, with a short context for speed. */
class ChronosTest {
    private static final TimeTable MARKET = market(sample().marketFile())
            .select("price_eur_mwh", "load_actual_mw")
            .resample("1h");
    private static final Features DATA = features(MARKET, "price").standard();
    private static final Chronos SHORT = chronos().context(192);

    @TempDir
    Path folder;

    @Test
    void itBeatsNaiveOnAnActualToo() {
        Result result = backtest(
                features(MARKET, "price", "load_actual_mw").standard(), "2023-06-01", "2023-06-10", SHORT, naive());
        assertThat(result.forTarget("price_eur_mwh").score("chronos").rmae()).isLessThan(1);
        // The load is known only until the morning before. Taking that for midnight would shift the day's shape by
        // hours.
        assertThat(result.forTarget("load_actual_mw").score("chronos").mae())
                .isLessThan(0.06 * MARKET.series("load_actual_mw").mean());
    }

    @Test
    void itsOwnQuantilesAreCalibratedAndSavedWithoutItsWeights() throws IOException {
        Features alone = features(MARKET.select("price"), "price").standard();
        Forecaster bands = chronos().context(96).quantiles(0.1, 0.9);
        TimeTable direct = forecast(alone, "2023-06-01", bands).toTimeTable();
        Path file =
                fit(alone, "2023-06-01", bands).save(folder.resolve("a.muskox").toString());
        assertThat(Files.size(file)).isLessThan(20_000);
        TimeTable loaded =
                loadModel(file.toString()).forecast(MARKET, "2023-06-01").toTimeTable();
        for (String column : List.of("forecast", "q10", "q90")) {
            assertThat(loaded.values(column)).containsExactly(direct.values(column), within(1e-6));
        }
        assertThat(direct.values("forecast"))
                .isEqualTo(forecast(alone, "2023-06-01", chronos().context(96))
                        .toTimeTable()
                        .values("forecast"));
        Result result = backtest(alone, "2023-06-01", "2023-07-15", bands);
        TimeTable both = result.forecasts().merge(result.quantiles("chronos"));
        assertThat(both.where(r -> r.get("q10") <= r.get("actual") && r.get("actual") <= r.get("q90"))
                                .size()
                        / (double) both.size())
                .isBetween(0.74, 0.86);
    }

    @Test
    void itsExplanationAddsUp() {
        Forecast forecast = forecast(DATA, "2023-06-01", SHORT);
        TimeTable parts = forecast.explain().toTimeTable().drop("forecast");
        assertThat(parts.columns())
                .containsExactlyInAnyOrder("baseline", "price_eur_mwh_effect", "load_actual_mw_effect");
        assertThat(parts.columns().stream()
                        .mapToDouble(column -> parts.values(column)[7])
                        .sum())
                .isCloseTo(forecast.toTimeTable().values("forecast")[7], within(1e-6));
    }

    @Test
    void whatItCannotDoIsRefused() {
        assertRefused(() -> forecast(DATA, "2023-06-01", SHORT.stabilised()), "cannot be stabilised");
        assertRefused(() -> forecast(DATA, "2023-06-01", SHORT.from(folder.toString())), "model.safetensors");
        AtomicFiles.write(folder.resolve("model.safetensors"), "version https://git-lfs.github.com/spec/v1");
        assertRefused(() -> forecast(DATA, "2023-06-01", SHORT.from(folder.toString())), "damaged");
        assertRefused(() -> chronos().context(9000), "8,192");
    }
}
