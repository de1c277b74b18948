package dev.muskox;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Backend;
import dev.muskox.core.Backends;
import dev.muskox.pipeline.JobFile;
import dev.muskox.pipeline.Pipeline;
import dev.muskox.weather.AreaMean;
import dev.muskox.weather.Crop;
import dev.muskox.weather.GeneratedFields;
import dev.muskox.weather.Moments;
import dev.muskox.weather.NetcdfSink;
import dev.muskox.weather.Region;
import dev.muskox.weather.TimeSteps;
import dev.muskox.weather.TimeTableSink;
import dev.muskox.weather.ZarrSink;

/** The one-liners for pipelines. {@link Muskox} has them all. */
public sealed class Pipelines extends RawWeather permits Muskox {
    Pipelines() {}

    /** A source with an index for each time step of a Zarr store or a NetCDF file. */
    public static TimeSteps timeSteps(String store, String... variables) {
        return timeSteps(ZarrStore.at(store), variables);
    }

    /** For a store with options. */
    public static TimeSteps timeSteps(ZarrStore store, String... variables) {
        return TimeSteps.of(store, variables);
    }

    /** A source of made-up hourly weather on a 2 degree grid, to try pipelines on. */
    public static GeneratedFields generatedFields(int hours) {
        return new GeneratedFields(hours, 91, 180);
    }

    /** A filter that keeps the points within a region. */
    public static Crop crop(Region region) {
        return new Crop(region);
    }

    /** A filter that writes each cell's statistics over time to a Zarr store. */
    public static Moments moments(String store) {
        return Moments.to(store);
    }

    /** A filter that turns fields into a time table. */
    public static AreaMean areaMean() {
        return new AreaMean();
    }

    public static ZarrSink zarrSink(String store) {
        return ZarrSink.to(store);
    }

    public static NetcdfSink netcdfSink(String folder) {
        return NetcdfSink.to(folder);
    }

    /** One .csv or .parquet file. */
    public static TimeTableSink timeTableSink(String file) {
        return TimeTableSink.to(file);
    }

    /** The pipeline in a job file. */
    public static Pipeline pipeline(String jobFile) {
        return JobFile.read(jobFile);
    }

    /** "sequential", "threads", "auto", "spark", or one of your own. */
    public static Backend backend(String name) {
        return Backends.named(name);
    }
}
