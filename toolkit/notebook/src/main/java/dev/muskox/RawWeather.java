package dev.muskox;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.weather.Cmip6;
import dev.muskox.weather.Era5;
import dev.muskox.weather.FieldWeather;
import dev.muskox.weather.Gfs;
import dev.muskox.weather.PowerCurve;
import dev.muskox.weather.Sites;
import dev.muskox.weather.TrainingSet;
import dev.muskox.weather.WeatherFeature;
import java.util.stream.Stream;

/** The one-liners for weather that needs no credentials. {@link Muskox} has them all. */
public sealed class RawWeather extends Plots permits Pipelines {
    RawWeather() {}

    /**
     * The ERA5 reanalysis, from Google's public store.
     *
     * {@snippet :
     * era5().region(GERMANY).between("2023-06", "2023-08").pool();
     * }
     */
    public static Era5 era5() {
        return Era5.open();
    }

    /** From a copy in the same layout. */
    public static Era5 era5(String store) {
        return Era5.open(ZarrStore.at(store));
    }

    /**
     * GFS forecasts, from dynamical.org.
     *
     * {@snippet :
     * gfs().region(GERMANY).between("2023-06", "2023-08").pool();
     * }
     */
    public static Gfs gfs() {
        return Gfs.open();
    }

    /** From a Zarr store or an Icechunk repository in the same layout. */
    public static Gfs gfs(String store) {
        return Gfs.open(ZarrStore.at(store));
    }

    /**
     * Pangeo's catalogue of CMIP6 climate simulations.
     *
     * {@snippet :
     * cmip6().where("source_id", "GFDL-ESM4").where("variable_id", "tos").newest();
     * }
     */
    public static Cmip6 cmip6() {
        return Cmip6.catalogue();
    }

    /** Another catalogue in the same layout. */
    public static Cmip6 cmip6(String catalogue) {
        return Cmip6.catalogue(catalogue);
    }

    /**
     * ECMWF training sets: see {@link TrainingSet#open}.
     *
     * {@snippet :
     * openDataset("training.zarr").between("2020", "2021").select("2t", "tp");
     * }
     */
    public static TrainingSet openDataset(Object... configuration) {
        return TrainingSet.open(configuration);
    }

    /**
     * Weather features from your own labelled arrays.
     *
     * {@snippet :
     * griddedWeather(variable("era5.nc", "t2m")).region(GERMANY).pool();
     * }
     */
    public static FieldWeather griddedWeather(LabelledArray... variables) {
        return FieldWeather.of(variables);
    }

    /**
     * Weather features from NetCDF, GRIB or Zarr files, folders of them, or the Copernicus store's zips.
     *
     * {@snippet :
     * griddedWeather("era5.nc").region(GERMANY).pool();
     * }
     */
    public static FieldWeather griddedWeather(String file, String... more) {
        return FieldWeather.open(Stream.concat(Stream.of(file), Stream.of(more)).toArray(String[]::new));
    }

    /**
     * In m/s, at a hub's height in metres.
     *
     * {@snippet :
     * gfs().with(windSpeed(120));
     * }
     */
    public static WeatherFeature windSpeed(double hubMetres) {
        return WeatherFeature.windSpeed(hubMetres);
    }

    /**
     * The share of its rated power that a generic turbine gives.
     *
     * {@snippet :
     * gfs().with(windPower(120).weightedBy(sites("farms.csv")));
     * }
     */
    public static WeatherFeature windPower(double hubMetres) {
        return windPower(hubMetres, PowerCurve.GENERIC);
    }

    /** For a turbine of your own. */
    public static WeatherFeature windPower(double hubMetres, PowerCurve curve) {
        return WeatherFeature.windPower(hubMetres, curve);
    }

    /**
     * The share of their peak power that panels give, tilted by 30 degrees towards the equator.
     *
     * {@snippet :
     * gfs().with(solarYield(), solarYield(15, 90).named("solar_east"));
     * }
     */
    public static WeatherFeature solarYield() {
        return WeatherFeature.solarYield();
    }

    /** The azimuth is clockwise from north. */
    public static WeatherFeature solarYield(double tiltDegrees, double azimuthDegrees) {
        return WeatherFeature.solarYield(tiltDegrees, azimuthDegrees);
    }

    /**
     * The degrees below a base. Their daily mean is the heating degree days.
     *
     * {@snippet :
     * gfs().with(heatingDegrees(15));
     * }
     */
    public static WeatherFeature heatingDegrees(double baseCelsius) {
        return WeatherFeature.heatingDegrees(baseCelsius);
    }

    /**
     * The degrees above a base.
     *
     * {@snippet :
     * gfs().with(coolingDegrees(22));
     * }
     */
    public static WeatherFeature coolingDegrees(double baseCelsius) {
        return WeatherFeature.coolingDegrees(baseCelsius);
    }

    /**
     * Places with a capacity or a population, from a CSV file.
     *
     * {@snippet :
     * gfs().weightedBy(sites("cities.csv", "population"));
     * }
     */
    public static Sites sites(String file) {
        return Sites.read(file);
    }

    /** With the weights in this column. */
    public static Sites sites(String file, String weightColumn) {
        return Sites.read(file, weightColumn);
    }
}
