package dev.muskox.weather.internal.plugin;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrCodec;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.internal.text.Choices;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.TimeTable;
import dev.muskox.pipeline.Component;
import dev.muskox.pipeline.Parameter;
import dev.muskox.weather.AreaMean;
import dev.muskox.weather.Crop;
import dev.muskox.weather.Era5;
import dev.muskox.weather.GeneratedFields;
import dev.muskox.weather.Moments;
import dev.muskox.weather.NetcdfSink;
import dev.muskox.weather.Region;
import dev.muskox.weather.TimeSteps;
import dev.muskox.weather.TimeTableSink;
import dev.muskox.weather.ZarrSink;
import java.util.List;

/** The sources, filters and sinks for gridded data, as job files know them. */
public final class WeatherComponents implements Component.Provider {
    private static final Parameter CHUNKS =
            Parameter.optional("chunks", Parameter.Type.LENGTHS, "", "Lengths by dimension; by default one time step");

    @Override
    public List<Component> components() {
        return List.of(
                era5(),
                timeSteps(),
                generated(),
                moments(),
                zarr(),
                netcdf(),
                Component.filter(
                        "crop",
                        "Keeps the points within a region",
                        LabelledArray.class,
                        LabelledArray.class,
                        List.of(Parameter.required(
                                "region",
                                Parameter.Type.TEXTS,
                                "A name such as germany, or [south, north, west, east]")),
                        arguments -> new Crop(Region.parse(String.join(",", arguments.texts("region"))))),
                Component.filter(
                        "area-mean",
                        "Each variable's area-weighted mean at each time",
                        LabelledArray.class,
                        TimeTable.class,
                        List.of(),
                        _ -> new AreaMean()),
                Component.sink(
                        "time-table",
                        "One table, in order of time",
                        TimeTable.class,
                        List.of(Parameter.required("output", Parameter.Type.PATH, "A .csv or .parquet file")),
                        arguments -> TimeTableSink.to(arguments.text("output"))));
    }

    private static Component timeSteps() {
        return Component.source(
                "time-steps",
                "The time steps of a Zarr store or a NetCDF file",
                LabelledArray.class,
                List.of(
                        Parameter.required("store", Parameter.Type.PATH, "A path or an address"),
                        Parameter.required("variables", Parameter.Type.TEXTS, "Their names"),
                        Parameter.optional("from", Parameter.Type.TEXT, "", "The first time, such as 2020-06"),
                        Parameter.optional("to", Parameter.Type.TEXT, "", "The last time, included"),
                        Parameter.optional("steps-per-index", Parameter.Type.INTEGER, "1", "Match the store's chunks"),
                        Parameter.optional("endpoint", Parameter.Type.TEXT, "", "The server for s3:// or gs://"),
                        Parameter.optional("anonymous", Parameter.Type.FLAG, "false", "Send no credentials to S3")),
                arguments -> {
                    ZarrStore store = ZarrStore.at(arguments.text("store"));
                    store = arguments.has("endpoint") ? store.endpoint(arguments.text("endpoint")) : store;
                    TimeSteps steps = TimeSteps.of(
                                    arguments.flag("anonymous") ? store.anonymous() : store,
                                    arguments.texts("variables").toArray(String[]::new))
                            .stepsPerIndex(arguments.integer("steps-per-index"));
                    return arguments.has("from") || arguments.has("to")
                            ? steps.between(
                                    arguments.has("from") ? arguments.text("from") : "-99999",
                                    arguments.has("to") ? arguments.text("to") : "99999")
                            : steps;
                });
    }

    private static Component era5() {
        return Component.source(
                "era5",
                "Hours of ERA5, as (time, variable, lat, lon)",
                LabelledArray.class,
                List.of(
                        Parameter.required("variables", Parameter.Type.TEXTS, "Short names, such as t2m or z500"),
                        Parameter.required("from", Parameter.Type.TEXT, "The first UTC time, such as 2020-06"),
                        Parameter.required("to", Parameter.Type.TEXT, "The last time, included"),
                        Parameter.optional(
                                "region",
                                Parameter.Type.TEXTS,
                                "globe",
                                "A name such as germany, or [south, north, west, east]"),
                        Parameter.optional("store", Parameter.Type.PATH, "", "A copy, in place of Google's")),
                arguments -> (arguments.has("store") ? Era5.open(ZarrStore.at(arguments.text("store"))) : Era5.open())
                        .variables(arguments.texts("variables").toArray(String[]::new))
                        .region(Region.parse(String.join(",", arguments.texts("region"))))
                        .hours(arguments.text("from"), arguments.text("to")));
    }

    private static Component generated() {
        return Component.source(
                "generated-fields",
                "Made-up hourly weather, to try things on",
                LabelledArray.class,
                List.of(
                        Parameter.optional("hours", Parameter.Type.INTEGER, "48", "The number of indices"),
                        Parameter.optional("rows", Parameter.Type.INTEGER, "91", "Latitudes"),
                        Parameter.optional("columns", Parameter.Type.INTEGER, "180", "Longitudes")),
                arguments -> new GeneratedFields(
                        arguments.integer("hours"), arguments.integer("rows"), arguments.integer("columns")));
    }

    private static Component moments() {
        return Component.filter(
                "moments",
                "Count, mean, variance, skewness, minimum and maximum",
                LabelledArray.class,
                LabelledArray.class,
                List.of(
                        Parameter.required("output", Parameter.Type.PATH, "A Zarr store"),
                        Parameter.optional(
                                "over", Parameter.Type.TEXTS, "", "The dimensions to reduce; by default time")),
                arguments -> Moments.to(arguments.text("output"))
                        .over(arguments.texts("over").toArray(String[]::new)));
    }

    private static Component zarr() {
        return Component.sink(
                "zarr",
                "A Zarr 3 store with a group for each variable",
                LabelledArray.class,
                List.of(
                        Parameter.required("output", Parameter.Type.PATH, "The store"),
                        CHUNKS,
                        Parameter.optional(
                                "shards", Parameter.Type.LENGTHS, "", "Lengths by dimension, multiples of the chunks'"),
                        Parameter.optional(
                                "chunk-megabytes",
                                Parameter.Type.NUMBER,
                                "",
                                "The most that a time step takes of a chunk; by default 8"),
                        Parameter.optional(
                                "codec", Parameter.Type.TEXT, "blosc-lz4", "blosc-lz4, blosc-zstd, zstd, gzip or none"),
                        Parameter.optional("compression", Parameter.Type.INTEGER, "5", "The codec's level")),
                arguments -> {
                    ZarrSink sink = ZarrSink.to(arguments.text("output"))
                            .chunks(arguments.lengths("chunks"))
                            .shards(arguments.lengths("shards"))
                            .codecs(codecs(arguments.text("codec"), arguments.integer("compression")));
                    return arguments.has("chunk-megabytes")
                            ? sink.chunkBytes(Math.round(arguments.number("chunk-megabytes") * (1 << 20)))
                            : sink;
                });
    }

    private static Component netcdf() {
        return Component.sink(
                "netcdf",
                "NetCDF-4 files, in a folder for each variable",
                LabelledArray.class,
                List.of(
                        Parameter.required("output", Parameter.Type.PATH, "The folder"),
                        CHUNKS,
                        Parameter.optional("split", Parameter.Type.TEXT, "year", "year, month or none"),
                        Parameter.optional(
                                "along",
                                Parameter.Type.TEXT,
                                "time",
                                "A dimension whose labels each get files of their own"),
                        Parameter.optional("compression", Parameter.Type.INTEGER, "4", "zlib's level, from 0 to 9")),
                arguments -> NetcdfSink.to(arguments.text("output"))
                        .chunks(arguments.lengths("chunks"))
                        .compression(arguments.integer("compression"))
                        .split(Choices.of("split", arguments.text("split"), NetcdfSink.Split.class))
                        .splitAlong(arguments.text("along").equals("time") ? "" : arguments.text("along")));
    }

    private static ZarrCodec[] codecs(String name, int level) {
        return switch (Choices.of("codec", name, "blosc-lz4", "blosc-zstd", "zstd", "gzip", "none")) {
            case 0, 1 ->
                new ZarrCodec[] {ZarrCodec.blosc(Text.lower(name).replace("blosc-", ""), level, ZarrCodec.Shuffle.BYTES)
                };
            case 2 -> new ZarrCodec[] {ZarrCodec.zstd(level)};
            case 3 -> new ZarrCodec[] {ZarrCodec.gzip(level)};
            default -> new ZarrCodec[0];
        };
    }
}
