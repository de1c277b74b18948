package dev.muskox.cli.internal.options;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.internal.daily.ZoneWeather;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.sources.MarketReader;
import dev.muskox.weather.LatentGrid;
import dev.muskox.weather.Latents;
import dev.muskox.weather.Region;
import dev.muskox.weather.internal.files.WeatherFiles;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command's weather: files of forecasts, and a latent store with how to pool it. */
public final class WeatherOptions {
    private static final int COMPONENTS = 8;

    @Option(
            names = "--weather",
            paramLabel = "SOURCE",
            description =
                    "Weather forecasts: open-meteo, gfs or era5 at the zone's own sites, a table with a column available_at, or gridded files with --region, such as a folder of GRIB runs. It may be repeated.")
    List<String> files = new ArrayList<>();

    @Option(names = "--latents", paramLabel = "STORE", description = "A Zarr store of latent weather states.")
    @Nullable
    String store;

    @Option(
            names = "--region",
            paramLabel = "NAME|S,N,W,E",
            description =
                    "Where to pool it: germany, france, iberia, nordics, europe, pacific, globe, or a box in degrees (default: germany).")
    @Nullable
    String region;

    @Option(
            names = "--components",
            paramLabel = "N",
            description = "Principal components of the pooled weather (default: " + COMPONENTS + ").")
    @Nullable
    Integer components;

    @Option(names = "--issue-times", description = "The store's timestamps are times of issue, not valid times.")
    boolean issueTimes;

    @Option(
            names = "--arrives-after",
            paramLabel = "LENGTH",
            description =
                    "How long after its run's start a latent state or a GRIB run can be read (default: 6h, and 8h for ECMWF).")
    @Nullable
    String delay;

    @Option(names = "--rows-run-north", description = "The store's first row is at the South Pole.")
    boolean rowsRunNorth;

    @Option(
            names = "--first-longitude",
            paramLabel = "DEGREES",
            description = "West edge of the store's first column (default: 0).")
    double firstLongitude;

    @Option(names = "--refresh", description = "Ask the services again for what is stored.")
    public boolean refresh;

    @Mixin
    StoreOptions access = new StoreOptions();

    @Mixin
    GridOptions grid = new GridOptions();

    List<String> services() {
        return files.stream()
                .filter(WeatherOptions::isService)
                .map(Text::lower)
                .distinct()
                .toList();
    }

    private Stream<String> paths() {
        return files.stream().filter(file -> !isService(file) && !file.equals("none"));
    }

    /** A file or folder of that name wins. */
    private static boolean isService(String source) {
        return ZoneWeather.SOURCES.contains(Text.lower(source)) && !Files.exists(UserPaths.of(source));
    }

    private List<String> gridded() {
        return paths().filter(WeatherFiles::isGridded).toList();
    }

    public Optional<Latents> latents() {
        if (store == null) {
            if (((region != null || delay != null) && gridded().isEmpty())
                    || components != null
                    || issueTimes
                    || rowsRunNorth
                    || firstLongitude != 0) {
                throw new MuskoxException("--region and the other weather options need --latents STORE.");
            }
            return Optional.empty();
        }
        Latents latents = Latents.open(access.at(store))
                .grid(new LatentGrid(!rowsRunNorth, firstLongitude))
                .region(region == null ? Region.GERMANY : Region.parse(region));
        latents = delay == null ? latents : latents.arrivesAfter(delay);
        return Optional.of(issueTimes ? latents.timestampsAreIssueTimes() : latents);
    }

    /** The files are read with the market's options for clocks, dates and numbers. */
    List<IssuedTable> tables(MarketReader reader) {
        List<IssuedTable> tables = new ArrayList<>(pool().stream().toList());
        List<String> gridded = gridded();
        if (gridded.isEmpty() ? grid.isUsed() : region == null) {
            throw new MuskoxException(
                    gridded.isEmpty()
                            ? "--variables and --sums are for gridded files in --weather."
                            : gridded.getFirst() + " is gridded, so say where to pool it with --region.");
        }
        if (!gridded.isEmpty() && region != null) {
            IssuedTable pooled = grid.open(gridded, Region.parse(region), delay).pool();
            tables.add(gridded.size() < files.size() ? pooled.prefixed("grid") : pooled);
        }
        List<String> plain = paths().filter(file -> !gridded.contains(file)).toList();
        if (!plain.isEmpty()) {
            TimeTable runs = reader.read(plain.toArray(String[]::new));
            if (runs.columns().stream()
                    .allMatch(column ->
                            SeriesData.of(runs.series(column)).timing().isEmpty())) {
                Warnings.warn(
                        String.join(", ", plain)
                                + " has no available_at column, so its values are available as their names say: observations only an hour after their period.");
            }
            tables.add(IssuedTable.of("weather", runs));
        }
        return tables;
    }

    private Optional<IssuedTable> pool() {
        return latents()
                .map(Latents::pool)
                .map(pooled -> pooled.pca(
                        components != null
                                ? components
                                : Math.min(COMPONENTS, pooled.columns().size())));
    }
}
