package dev.muskox.torch.internal.chronos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import dev.muskox.core.SharedData;
import dev.muskox.core.internal.process.PyTorchStart;
import dev.muskox.market.TimeTable;
import dev.muskox.market.sources.MarketReader;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against the 21 quantiles of Amazon's own package. */
class TransformerTest {
    private static final Instant START = Instant.parse("2024-06-11T22:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "alone, 2048, 24, 0, false",
        "covariates, 2048, 24, 3, true",
        "week, 1000, 168, 1, false",
        "gap, 2048, 24, 3, true"
    })
    void givesThePackagesQuantiles(String name, int past, int ahead, int covariates, boolean knownAhead)
            throws IOException {
        TimeTable table = MarketReader.defaults()
                .read(List.of(SharedData.resolve("market/de-lu/entsoe_price_and_forecasts_2019_2024_utc.csv")));
        List<String> columns = List.of("price_eur_mwh", "load_forecast_mw", "wind_forecast_mw", "solar_forecast_mw");
        float[][] series = new float[1 + covariates][past + ahead];
        for (int s = 0; s < series.length; s++) {
            for (int hour = -past; hour < ahead; hour++) {
                long start = START.getEpochSecond() + 3600L * hour;
                boolean hidden =
                        (hour >= 0 && !knownAhead) || (name.equals("gap") && s == 0 && hour >= -100 && hour <= -51);
                series[s][past + hour] = hidden
                        ? Float.NaN
                        : (float) table.series(columns.get(s)).mean(start, start + 3600);
            }
        }
        try (var manager = PyTorchStart.engine("cpu").newBaseManager()) {
            float[][] ours =
                    new Transformer(WeightsFile.CHRONOS_2.get(), manager, Device.cpu()).quantiles(series, past);
            List<String[]> expected = Files.readAllLines(SharedData.resolve("market/chronos/expected.csv")).stream()
                    .map(line -> line.split(",", -1))
                    .filter(cells -> cells[1].equals(name))
                    .toList();
            assertThat(expected).hasSize(ahead);
            for (int hour = 0; hour < ahead; hour++) {
                for (int level = 0; level < Transformer.LEVELS.size(); level++) {
                    assertThat(ours[level][hour])
                            .isCloseTo(Float.parseFloat(expected.get(hour)[2 + level]), within(0.05f));
                }
            }
        }
    }
}
