package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.time.TableData;
import dev.muskox.weather.internal.archives.Archive;
import dev.muskox.weather.internal.files.FileArchive;
import dev.muskox.weather.internal.files.SumPeriods;
import dev.muskox.weather.internal.files.WeatherFiles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Gridded weather from NetCDF, GRIB or Zarr files, from labelled arrays such as CMIP6's, or from an ECMWF training set. GRIB
 * forecasts are available some hours after their run's start. Of the others nothing says when they were issued, so results list
 * them as not known at gate closure.
 *
 * {@snippet :
 * griddedWeather("era5.nc").region(GERMANY).variables("t2m", "ssrd").pool();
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
        return new FieldWeather(FileArchive.of("weather", List.of(variables), List.of()), Choice.NONE);
    }

    /** NetCDF, GRIB or Zarr: files, folders or patterns, also in a zip, gz or bz2. Files of one variable are joined in time. */
    public static FieldWeather open(String... files) {
        return new FieldWeather(WeatherFiles.open(List.of(files)), Choice.NONE);
    }

    /**
     * What the sums of radiation and rain cover, where a NetCDF file does not show it: a length before each time such as "1h",
     * "since-midnight" as in ERA5-Land, or "since-start" as in a forecast.
     */
    public FieldWeather sumsOver(String period) {
        return new FieldWeather(files("sumsOver").summedOver(SumPeriods.Period.parse(period)), choice);
    }

    /** How long after its start a GRIB run can be read; by default "8h" for ECMWF's, and "6h" for others. */
    public FieldWeather arrivesAfter(String delay) {
        return new FieldWeather(files("arrivesAfter").arrivingAfter(TimeText.delay(delay)), choice);
    }

    private FileArchive files(String option) {
        if (archive instanceof FileArchive files) {
            return files;
        }
        throw new MuskoxException(option + " is for files and labelled arrays. A training set says this itself.");
    }

    /** The same means as {@link #pool()}, to look at or to write: a month stays one row, and a forecast keeps every run. */
    public TimeTable toTimeTable() {
        Map<String, Series> columns = new LinkedHashMap<>();
        means(Long.MAX_VALUE).forEach((name, means) -> {
            // They are floats, whose digits end sooner.
            Vintages versions =
                    means.map((_, version) -> Double.parseDouble(Float.toString((float) means.value(version))));
            columns.put(name, isOfRuns(versions) ? versions.toSeries() : versions.newest());
        });
        return TableData.assembled(new long[0], columns, choice.zone(), Optional.empty())
                .labelled(archive.labels());
    }

    private static boolean isOfRuns(Vintages versions) {
        return IntStream.range(0, versions.size())
                .anyMatch(period -> versions.availableAt(versions.firstVersion(period)) != versions.end(period));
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
