package dev.muskox;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.backends.Backends;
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
public sealed class Pipelines extends RawWeather permits Models {
    Pipelines() {}

    /**
     * A source with an index for each time step of a Zarr store or a NetCDF file.
     *
     * {@snippet :
     * timeSteps("era5.zarr", "t2m").write(netcdfSink("t2m")).run();
     * }
     */
    public static TimeSteps timeSteps(String store, String... variables) {
        return timeSteps(ZarrStore.at(store), variables);
    }

    /** For a store with options. */
    public static TimeSteps timeSteps(ZarrStore store, String... variables) {
        return TimeSteps.of(store, variables);
    }

    /**
     * A source of made-up hourly weather on a 2 degree grid, to try pipelines on.
     *
     * {@snippet :
     * generatedFields(48).write(zarrSink("fields.zarr")).run();
     * }
     */
    public static GeneratedFields generatedFields(int hours) {
        return new GeneratedFields(hours, 91, 180);
    }

    /**
     * A filter that keeps the points within a region.
     *
     * {@snippet :
     * generatedFields(48).filter(crop(EUROPE));
     * }
     */
    public static Crop crop(Region region) {
        return new Crop(region);
    }

    /**
     * A filter that writes each cell's statistics over time to a Zarr store.
     *
     * {@snippet :
     * generatedFields(48).filter(moments("stats.zarr"));
     * }
     */
    public static Moments moments(String store) {
        return Moments.to(store);
    }

    /**
     * A filter that turns fields into a time table.
     *
     * {@snippet :
     * generatedFields(48).filter(areaMean()).write(timeTableSink("means.csv"));
     * }
     */
    public static AreaMean areaMean() {
        return new AreaMean();
    }

    /**
     * A sink with a Zarr 3 group for each variable.
     *
     * {@snippet :
     * zarrSink("fields.zarr").shards(Map.of("time", 24));
     * }
     */
    public static ZarrSink zarrSink(String store) {
        return ZarrSink.to(store);
    }

    /**
     * A sink with a folder of NetCDF-4 files for each variable.
     *
     * {@snippet :
     * netcdfSink("fields").split(NetcdfSink.Split.MONTH).compression(4);
     * }
     */
    public static NetcdfSink netcdfSink(String folder) {
        return NetcdfSink.to(folder);
    }

    /**
     * One .csv or .parquet file.
     *
     * {@snippet :
     * generatedFields(48).filter(areaMean()).write(timeTableSink("means.parquet"));
     * }
     */
    public static TimeTableSink timeTableSink(String file) {
        return TimeTableSink.to(file);
    }

    /**
     * The pipeline in a job file.
     *
     * {@snippet :
     * pipeline("job.yaml").run().profile();
     * }
     */
    public static Pipeline pipeline(String jobFile) {
        return JobFile.read(jobFile);
    }

    /**
     * "sequential", "threads", "auto", "spark", or one of your own.
     *
     * {@snippet :
     * pipeline("job.yaml").on(backend("threads").workers(8));
     * }
     */
    public static Backend backend(String name) {
        return Backends.named(name);
    }
}
