package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Python;
import dev.muskox.market.IssuedTable;
import dev.muskox.weather.internal.extract.PoolCache;
import dev.muskox.weather.internal.latents.SelectedStates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.HexFormat;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoolingTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void equalsXarray(int version) {
        double[] expected = Python.numbers(folder, """
                import numpy as np, pandas as pd, xarray as xr
                values = np.random.default_rng(0).normal(3, 2, (5, 2, 3, 18, 36)).astype("f2")
                values[1, 0, 0, 3, 35] = np.nan
                xr.Dataset({
                    "latent_states_input": (("time_idx", "channel", "level", "y", "x"), values),
                    "timestamps": ("time_idx", pd.date_range("2023-01-01", periods=5, freq="h")),
                    "leadtimes": ("time_idx", np.full(5, 0.5, "f4")),
                }).to_zarr("store.zarr", zarr_format=%d, encoding={"latent_states_input": {"chunks": (2, 1, 3, 10, 20)}})
                states = xr.open_zarr("store.zarr").latent_states_input.astype("f8").load()
                box = states.assign_coords(y=85 - 10.0 * np.arange(18)).isel(y=slice(2, 6), x=[34, 35, 0, 1])
                area = np.cos(np.deg2rad(box.y))
                weighted = box.weighted(area)
                both = xr.concat([weighted.mean(("y", "x")), weighted.std(("y", "x"))], "statistic")
                print(*both.transpose("channel", "level", "statistic", "time_idx").values.ravel())
                coarse = (box * area).coarsen(y=2, x=2).sum() / (box.notnull() * area).coarsen(y=2, x=2).sum()
                print(*coarse.transpose("channel", "level", "y", "x", "time_idx").values.ravel())
                """.formatted(version));
        Latents box = Latents.open(ZarrStore.at(folder.resolve("store.zarr"))).region(new Region(35, 65, -15, 12));
        double[] ours = Stream.of(box.pool(), box.pool(2, 2))
                .map(IssuedTable::toTimeTable)
                .flatMapToDouble(
                        table -> table.columns().stream().flatMapToDouble(name -> DoubleStream.of(table.values(name))))
                .toArray();
        assertThat(ours).hasSize(180).containsExactly(expected, within(1e-6));
    }

    @Test
    void theCacheServesTheSameStoreAndSelectionOnly() throws IOException {
        Latents latents = TinyStore.write(folder, 0, 1, 1, 1);
        assertThat(means(latents)).containsExactly(18.5, 1018.5);

        // Damage that keeps the file's size and time goes unseen, which shows that the chunk is not read again.
        Path chunk = folder.resolve("latent_states_input/1.0.0.0.0");
        FileTime written = Files.getLastModifiedTime(chunk);
        Files.setLastModifiedTime(Files.write(chunk, new byte[(int) Files.size(chunk)]), written);
        assertThat(means(latents)).containsExactly(18.5, 1018.5);
        assertRefused(() -> latents.region(Region.GERMANY).pool(), "chunk latent_states_input/1.0.0.0.0 is damaged");
        assertRefused(() -> latents.normalised().pool(), "is damaged");

        Files.copy(folder.resolve("latent_states_input/0.0.0.0.0"), chunk, StandardCopyOption.REPLACE_EXISTING);
        assertThat(means(latents)).containsExactly(18.5, 18.5);
    }

    @Test
    void aStoppedPoolResumesAfterItsLastWholeBlock() throws IOException {
        Latents latents = TinyStore.write(
                folder, IntStream.range(0, 500).map(i -> i % 2 == 0 ? i / 2 : 1).toArray());
        Path first = folder.resolve("latent_states_input/0.0.0.0.0");
        Path late = folder.resolve("latent_states_input/245.0.0.0.0");
        Files.write(late, new byte[1]);
        assertRefused(latents::pool, "245.0.0.0.0 is damaged");

        Files.copy(first, late, StandardCopyOption.REPLACE_EXISTING);
        // Reading the first block again would now fail.
        FileTime written = Files.getLastModifiedTime(first);
        Files.setLastModifiedTime(Files.write(first, new byte[(int) Files.size(first)]), written);
        assertThat(means(latents)).hasSize(250).startsWith(18.5, 1018.5);
    }

    @Test
    void anAbsentChunkIsReportedAndALongerLeadStandsIn() throws IOException {
        Latents latents = TinyStore.write(folder, 0, 1, 0, 13);
        Files.delete(folder.resolve("latent_states_input/0.0.0.0.0"));
        assertThat(standardError(() -> assertThat(means(latents)).containsExactly(1018.5)))
                .contains("lacks 1 chunk");
    }

    @Test
    void aLostChunkIsMissingAlsoWhereTheFillValueIsANumber() throws IOException {
        TinyStore.write(folder, 0, 1, 0, 13, 1, 1);
        Path metadata = folder.resolve("latent_states_input/.zarray");
        String text = Files.readString(metadata);
        Files.writeString(metadata, text.replaceFirst("(\"fill_value\" *: *)[^,}]+", "$10"));
        assertThat(Files.readString(metadata)).isNotEqualTo(text);
        Files.delete(folder.resolve("latent_states_input/0.0.0.0.0"));
        assertThat(means(Latents.open(ZarrStore.at(folder)))).containsExactly(1018.5, 2018.5);

        Latents latents = Latents.open(ZarrStore.at(folder));
        float[] state = new float[IntStream.of(latents.shape()).reduce(1, Math::multiplyExact)];
        assertThat(standardError(() -> SelectedStates.of(latents).read(new int[] {0}, state)))
                .contains("lacks at least one chunk");
        assertThat(state).containsOnly(Float.NaN);
    }

    @Test
    void cacheFilesOfVersionOneOpenAndDamagedOnesMiss() throws IOException {
        byte[] versionOne = HexFormat.of().parseHex("4d58504c000000013fc00000c000000086cca27c");
        Files.write(folder.resolve("key"), versionOne);
        assertThat(new PoolCache(folder).get("key", 2))
                .hasValueSatisfying(values -> assertThat(values).containsExactly(1.5f, -2f));
        versionOne[9]++;
        Files.write(folder.resolve("key"), versionOne);
        assertThat(new PoolCache(folder).get("key", 2)).isEmpty();
    }

    @Test
    void aCacheThatCannotBeWrittenIsOnlyAWarning() throws IOException {
        var cache = new PoolCache(Files.createFile(folder.resolve("file")));
        assertThat(standardError(
                        () -> assertThat(cache.put("key", new float[] {1})).containsExactly(1)))
                .contains("not cached");
    }

    private static double[] means(Latents latents) {
        return latents.pool().toTimeTable().values("latent_c0_l0_mean");
    }
}
