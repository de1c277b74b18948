package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Python;
import dev.muskox.weather.internal.latents.SelectedStates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LatentCopyTest {
    @TempDir
    Path folder;

    private String copy() {
        return folder.resolve("copy.zarr").toString();
    }

    private Latents tiny() {
        return TinyStore.write(folder.resolve("original.zarr"), 0, 1, 0, 13, 1, 1, 30, 2);
    }

    @Test
    void everySelectionWithinACopyEqualsTheOriginals() {
        Python.run(folder, """
                import numpy as np, pandas as pd, xarray as xr
                values = np.random.default_rng(0).normal(3, 2, (9, 3, 2, 18, 36)).astype("f2")
                values[1, 0, 0, 3, 35] = np.nan
                xr.Dataset({
                    "latent_states_input": (("time_idx", "channel", "level", "y", "x"), values),
                    "timestamps": ("time_idx", pd.date_range("2023-01-01", periods=9, freq="8h")),
                    "leadtimes": ("time_idx", np.arange(9, dtype="f4") / 12),
                    "running_mean": ("channel", [1., 2, 3]), "running_variance": ("channel", [4., 5, 6]),
                }, attrs={"title": "Generated"}).to_zarr("store.zarr", encoding={"latent_states_input": {"chunks": (2, 1, 2, 10, 20)}})
                """);
        Latents original = Latents.open(ZarrStore.at(folder.resolve("store.zarr")))
                .grid(new LatentGrid(false, -30))
                .timestampsAreIssueTimes()
                .region(new Region(20, 70, -50, 40))
                .channels(2, 0)
                .between("2023-01-02", "2023-01-03");
        original.copyTo(copy());
        Latents reopened = Latents.open(ZarrStore.at(copy()));
        var random = new SplittableRandom(1);
        for (int trial = 0; trial < 20; trial++) {
            var box = new Region(
                    random.nextInt(20, 45), random.nextInt(45, 70), random.nextInt(-50, 0), random.nextInt(0, 40));
            for (UnaryOperator<Latents> choice : List.<UnaryOperator<Latents>>of(
                    all -> all,
                    all -> all.region(box),
                    all -> all.region(box).channels(0).levels(1).normalised())) {
                assertThat(choice.apply(reopened).pool().toTimeTable().toCsv())
                        .isEqualTo(choice.apply(original).pool().toTimeTable().toCsv());
                assertThat(SelectedStates.of(choice.apply(reopened)).contentKey())
                        .isEqualTo(SelectedStates.of(choice.apply(original)).contentKey());
            }
        }
        assertThat(reopened.labels()).containsExactly("Generated");
        assertThat(Python.run(folder, """
                import xarray as xr
                copy, whole = (xr.open_zarr(name, consolidated=False) for name in ("copy.zarr", "store.zarr"))
                held = copy.attrs["muskox_copy"]
                part = whole.latent_states_input.isel(time_idx=slice(3, 8), channel=held["channels"], y=held["rows"], x=held["columns"])
                print((part.values == copy.latent_states_region.values).all(), copy.latent_states_region.dtype, copy.timestamps.values[0])
                """)).startsWith("True float16 2023-01-02T00:00:00");
    }

    @Test
    void whatACopyLacksIsRefused() {
        Latents copy = tiny().region(Region.GERMANY).channels(1).copyTo(copy());
        assertRefused(() -> copy.region(Region.PACIFIC).pool(), "is a copy of the region 47 to 55 N, 6 to 15 E alone");
        assertRefused(() -> copy.channels(0).pool(), "is a copy of the channels 1 alone");
    }

    @Test
    void aStoppedCopyIsNotOpenedAndResumes() throws IOException {
        Latents original = tiny();
        Path chunk = folder.resolve("original.zarr/latent_states_input/3.0.0.0.0");
        byte[] whole = Files.readAllBytes(chunk);
        FileTime written = Files.getLastModifiedTime(chunk);
        Files.setLastModifiedTime(Files.write(chunk, new byte[whole.length]), written);
        assertRefused(() -> original.copyTo(copy()), "is damaged");
        assertRefused(() -> Latents.open(ZarrStore.at(copy())), "unfinished copy");

        Files.setLastModifiedTime(Files.write(chunk, whole), written);
        Path first = Path.of(copy(), "latent_states_region/0.0.0.0.0");
        FileTime copied = Files.getLastModifiedTime(Files.setLastModifiedTime(first, FileTime.fromMillis(0)));
        assertThat(original.copyTo(copy()).pool().toTimeTable().toCsv())
                .isEqualTo(original.pool().toTimeTable().toCsv());
        assertThat(Files.getLastModifiedTime(first)).isEqualTo(copied);
    }

    @Test
    void nothingElseIsOverwritten() throws IOException {
        Latents original = tiny();
        original.copyTo(copy());
        assertRefused(() -> original.channels(0).copyTo(copy()), "is a copy of other states");
        assertRefused(() -> original.copyTo(folder.resolve("original.zarr").toString()), "is no copy");
        assertRefused(() -> original.copyTo("s3://bucket/copy.zarr"), "must be on a disk");
        Files.setLastModifiedTime(
                folder.resolve("original.zarr/latent_states_input/1.0.0.0.0"), FileTime.fromMillis(0));
        assertRefused(() -> original.copyTo(copy()), "has changed since");
    }
}
