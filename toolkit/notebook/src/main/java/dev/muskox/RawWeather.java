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

/** The one-liners for weather that needs no credentials. {@link Muskox} has them all. */
public sealed class RawWeather extends Plots permits Pipelines {
    RawWeather() {}

    /** The ERA5 reanalysis, from Google's public store. */
    public static Era5 era5() {
        return Era5.open();
    }

    /** From a copy in the same layout. */
    public static Era5 era5(String store) {
        return Era5.open(ZarrStore.at(store));
    }

    /** GFS forecasts, from dynamical.org. */
    public static Gfs gfs() {
        return Gfs.open();
    }

    /** From a Zarr store or an Icechunk repository in the same layout. */
    public static Gfs gfs(String store) {
        return Gfs.open(ZarrStore.at(store));
    }

    /** Pangeo's catalogue of CMIP6 climate simulations. */
    public static Cmip6 cmip6() {
        return Cmip6.catalogue();
    }

    /** Another catalogue in the same layout. */
    public static Cmip6 cmip6(String catalogue) {
        return Cmip6.catalogue(catalogue);
    }

    /** ECMWF training sets: see {@link TrainingSet#open}. */
    public static TrainingSet openDataset(Object... configuration) {
        return TrainingSet.open(configuration);
    }

    /** Weather features from your own labelled arrays. */
    public static FieldWeather griddedWeather(LabelledArray... variables) {
        return FieldWeather.of(variables);
    }

    /** In m/s, at a hub's height in metres. */
    public static WeatherFeature windSpeed(double hubMetres) {
        return WeatherFeature.windSpeed(hubMetres);
    }

    /** The share of its rated power that a generic turbine gives. */
    public static WeatherFeature windPower(double hubMetres) {
        return windPower(hubMetres, PowerCurve.GENERIC);
    }

    /** For a turbine of your own. */
    public static WeatherFeature windPower(double hubMetres, PowerCurve curve) {
        return WeatherFeature.windPower(hubMetres, curve);
    }

    /** The share of their peak power that panels give, tilted by 30 degrees towards the equator. */
    public static WeatherFeature solarYield() {
        return WeatherFeature.solarYield();
    }

    /** The azimuth is clockwise from north. */
    public static WeatherFeature solarYield(double tiltDegrees, double azimuthDegrees) {
        return WeatherFeature.solarYield(tiltDegrees, azimuthDegrees);
    }

    /** The degrees below a base. Their daily mean is the heating degree days. */
    public static WeatherFeature heatingDegrees(double baseCelsius) {
        return WeatherFeature.heatingDegrees(baseCelsius);
    }

    /** The degrees above a base. */
    public static WeatherFeature coolingDegrees(double baseCelsius) {
        return WeatherFeature.coolingDegrees(baseCelsius);
    }

    /** Places with a capacity or a population, from a CSV file. */
    public static Sites sites(String file) {
        return Sites.read(file);
    }

    /** With the weights in this column. */
    public static Sites sites(String file, String weightColumn) {
        return Sites.read(file, weightColumn);
    }
}
