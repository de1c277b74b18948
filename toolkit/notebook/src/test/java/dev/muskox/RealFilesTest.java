package dev.muskox;

import static dev.muskox.Muskox.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.Python;
import dev.muskox.core.SharedData;
import dev.muskox.forecast.Features;
import dev.muskox.market.TimeTable;
import dev.muskox.weather.Latents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The accuracy targets, on real prices. */
class RealFilesTest {
    private static TimeTable smard() throws IOException {
        try (Stream<Path> files = Files.list(SharedData.resolve("market/de-lu"))) {
            return marketReader()
                    .read(files.filter(file -> file.toString().endsWith("_Hour.csv"))
                            .sorted()
                            .toList());
        }
    }

    @Test
    void boostedHalvesTheNaiveErrorIn2024() throws IOException {
        Result result = backtest(
                features(smard(), "price").standard(),
                "2024-01-01",
                "2024-12-31",
                schedule().refitEvery("92d"),
                naive(),
                boosted());
        assertThat(result.forecasts().size()).isEqualTo(8784);
        assertThat(result.score("naive").mae()).isCloseTo(32.80, within(0.01));
        assertThat(result.score("boosted").rmae()).isLessThanOrEqualTo(0.5);
    }

    @Test
    void germanWeatherHelpsAndPacificWeatherDoesNot(@TempDir Path folder) throws IOException {
        Python.run(folder, """
import runpy, sys, xarray as xr
# The same values, but in fewer chunks, which are far quicker to write.
write = xr.Dataset.to_zarr
xr.Dataset.to_zarr = lambda data, *a, **k: write(data.drop_vars('latent_states_target').compute(scheduler='sync').chunk(time_idx=24), *a, **k)
sys.argv = ['', 'store.zarr']
runpy.run_path(r'%s', run_name='__main__')
""".formatted(SharedData.resolve("../tools/make_latents.py")));
        Latents store = latents(folder.resolve("store.zarr").toString());
        Features prices = features(smard().select("price").between("2023-01-01", "2023-12-31"), "price")
                .standard();
        ToDoubleFunction<Features> mae = data -> backtest(data, "2023-10-01", "2023-12-25", boosted())
                .score("boosted")
                .mae();
        double alone = mae.applyAsDouble(prices);
        assertThat(mae.applyAsDouble(prices.with(store.region(GERMANY).pool().pca(8))))
                .isLessThanOrEqualTo(0.9 * alone);
        assertThat(mae.applyAsDouble(prices.with(store.region(PACIFIC).pool().pca(8))))
                .isGreaterThan(0.97 * alone);
    }
}
