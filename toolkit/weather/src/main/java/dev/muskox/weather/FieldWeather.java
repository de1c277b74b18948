package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import java.util.List;

/**
 * Gridded weather from labelled arrays, such as CMIP6's or your own NetCDF files, or from an ECMWF training set. Nothing
 * says when it was issued, so results list it as not known at gate closure.
 *
 * {@snippet :
 * griddedWeather(variable("era5.nc", "t2m"), variable("era5.nc", "u100"), variable("era5.nc", "v100")).region(GERMANY).pool();
 * }
 */
public final class FieldWeather extends GriddedWeather<FieldWeather> {
    private final Archive archive;

    FieldWeather(Archive archive, Choice choice) {
        super(choice);
        this.archive = archive;
    }

    /** Each has a time, a latitude and a longitude dimension. CMIP's and ECMWF's names become the short ones, and units are converted. */
    public static FieldWeather of(LabelledArray... variables) {
        return new FieldWeather(new ArrayArchive("weather", List.of(variables), List.of()), Choice.NONE);
    }

    @Override
    Archive archive() {
        return archive;
    }

    @Override
    FieldWeather choosing(Choice changed) {
        return new FieldWeather(archive, changed);
    }
}
