package dev.muskox;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.internal.sample.SampleGrids;
import dev.muskox.internal.sample.SampleLatents;
import dev.muskox.internal.sample.SampleMarket;
import dev.muskox.internal.sample.SampleRuns;
import dev.muskox.internal.sample.SampleWeather;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A generated year, 2023, in the hackathon's layout: a market file and a small latent store. Prices depend on the
 * weather over Germany, so there is skill to find, but scores on it say nothing about real markets.
 *
 * {@snippet :
 * var market  = market(sample().marketFile());
 * var weather = latents(sample().latentStore());
 * }
 */
public final class Sample {
    /** Shown wherever the sample's values are. */
    private static final String LABEL = "Generated sample: not real market or weather data";
    /** Raise the number whenever the generated values change. */
    private static final String FOLDER = "sample-1";

    private final Path folder;

    private Sample(Path folder) {
        this.folder = folder;
    }

    static synchronized Sample cached() {
        Path folder = CacheFolder.resolve(FOLDER);
        if (!Files.isDirectory(folder)) {
            AtomicFiles.createFolder(folder, draft -> {
                var sample = new Sample(draft);
                var weather = new SampleWeather();
                AtomicFiles.write(Path.of(sample.marketFile()), SampleMarket.csv(weather, LABEL));
                SampleLatents.write(Path.of(sample.latentStore()), weather, LABEL);
            });
        }
        return new Sample(folder);
    }

    /** The path of a CSV file with hourly prices among quarter-hourly load, generation and exports. */
    public String marketFile() {
        return folder.resolve("generated_market_2023.csv").toString();
    }

    /** The path of a Zarr store with hourly states of 4 x 3 x 18 x 36. */
    public String latentStore() {
        return folder.resolve("generated_latents_2023.zarr").toString();
    }

    /** The path of a CSV file with forecasts of that weather: one run a day, eight days long. It is written on first use. */
    public String weatherRuns() {
        Path file = folder.resolve("generated_weather_runs_2023.csv");
        if (!Files.exists(file)) {
            AtomicFiles.write(file, SampleRuns.csv(new SampleWeather(), LABEL));
        }
        return file.toString();
    }

    /** The path of the same weather on a coarse grid over Europe, in ERA5's layout. It is written on first use. */
    public String era5Store() {
        return grids().resolve("generated_era5.zarr").toString();
    }

    /** The path of forecasts of that weather, one run a day, in the layout of GFS. */
    public String gfsStore() {
        return grids().resolve("generated_gfs.zarr").toString();
    }

    private Path grids() {
        Path grids = folder.resolve("grids");
        if (!Files.isDirectory(grids)) {
            AtomicFiles.createFolder(grids, draft -> {
                var fields = new SampleGrids(new SampleWeather());
                fields.writeEra5(draft.resolve("generated_era5.zarr"), LABEL);
                fields.writeGfs(draft.resolve("generated_gfs.zarr"), LABEL);
            });
        }
        return grids;
    }

    @Override
    public String toString() {
        return LABEL + "\n" + marketFile() + "\n" + latentStore();
    }
}
