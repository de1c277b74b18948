package dev.muskox.cli;

import dev.muskox.core.MuskoxException;
import dev.muskox.market.IssuedTable;
import dev.muskox.weather.LatentGrid;
import dev.muskox.weather.Latents;
import dev.muskox.weather.Region;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The latent store of a command, and how to pool it. */
final class WeatherOptions {
    private static final int COMPONENTS = 8;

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

    @Option(names = "--rows-run-north", description = "The store's first row is at the South Pole.")
    boolean rowsRunNorth;

    @Option(
            names = "--first-longitude",
            paramLabel = "DEGREES",
            description = "West edge of the store's first column (default: 0).")
    double firstLongitude;

    @Mixin
    StoreOptions access = new StoreOptions();

    Optional<Latents> latents() {
        if (store == null) {
            if (region != null || components != null || issueTimes || rowsRunNorth || firstLongitude != 0) {
                throw new MuskoxException("--region and the other weather options need --latents STORE.");
            }
            return Optional.empty();
        }
        Latents latents = Latents.open(access.at(store))
                .grid(new LatentGrid(!rowsRunNorth, firstLongitude))
                .region(region == null ? Region.GERMANY : Region.parse(region));
        return Optional.of(issueTimes ? latents.timestampsAreIssueTimes() : latents);
    }

    Optional<IssuedTable> pool() {
        return latents()
                .map(Latents::pool)
                .map(pooled -> pooled.pca(
                        components != null
                                ? components
                                : Math.min(COMPONENTS, pooled.columns().size())));
    }
}
