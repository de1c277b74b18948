package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.arrays.internal.time.TimeAxis;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.pipeline.Source;
import dev.muskox.weather.internal.archives.Archive;
import dev.muskox.weather.internal.archives.Era5Archive;
import dev.muskox.weather.internal.extract.Era5Hours;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;

/**
 * The ERA5 reanalysis, from Google's public ARCO store or a copy in its layout. Levels are a letter and hPa, such as z500.
 * It tells what the weather was, so results list it as not known at gate closure, and strict mode drops it.
 *
 * {@snippet :
 * IssuedTable weather = era5().region(GERMANY).between("2023-01-01", "2023-12-31").pool();
 * era5().variables("t2m", "z500").hours("2020-06-01", "2020-06-01").write(zarrSink("era5.zarr")).run();
 * }
 */
public final class Era5 extends GriddedWeather<Era5> {
    private static final String ARCO = "gs://gcp-public-data-arco-era5/ar/full_37-1h-0p25deg-chunk-1.zarr-v3";

    private final Era5Archive archive;

    private Era5(Era5Archive archive, Choice choice) {
        super(choice);
        this.archive = archive;
    }

    public static Era5 open() {
        return open(ZarrStore.at(ARCO));
    }

    public static Era5 open(ZarrStore store) {
        return new Era5(new Era5Archive(store.absolute()), Choice.NONE);
    }

    @Override
    Archive archive() {
        return archive;
    }

    @Override
    Era5 choosing(Choice changed) {
        return new Era5(archive, changed);
    }

    /** A pipeline source for every hour from the start of one UTC time to the end of another, such as "2020-06" or "2020-06-01T12". */
    public Source<LabelledArray> hours(String from, String to) {
        long first =
                Math.ceilDiv(TimeAxis.period(CfCalendar.PROLEPTIC, from).start().getEpochSecond(), TimeText.HOUR);
        long end = Math.ceilDiv(TimeAxis.period(CfCalendar.PROLEPTIC, to).end().getEpochSecond(), TimeText.HOUR);
        archive.requireValid(first * TimeText.HOUR, (end - 1) * TimeText.HOUR);
        return hours(LongStream.range(first, end)
                .mapToObj(hour -> Instant.ofEpochSecond(hour * TimeText.HOUR))
                .toList());
    }

    /** Each index is one of these times, as (time, variable, lat, lon) in ERA5's own units, over the region or else the globe. */
    public Source<LabelledArray> hours(List<Instant> times) {
        if (choice.variables().isEmpty()
                || times.isEmpty()
                || !choice.features().isEmpty()
                || choice.sites() != null
                || !choice.days().isEmpty()) {
            throw new MuskoxException(
                    "hours(...) needs variables(...) and at least one time. Features, sites and between(...) are for pool().");
        }
        for (Instant time : times) {
            archive.requireValid(time.getEpochSecond(), time.getEpochSecond());
            if (!time.truncatedTo(ChronoUnit.HOURS).equals(time)) {
                throw new MuskoxException("ERA5 has whole hours, so not " + time + ".");
            }
        }
        return new Era5Hours(
                archive,
                choice.variables(),
                Objects.requireNonNullElse(choice.region(), Region.GLOBE),
                times.stream().mapToLong(Instant::getEpochSecond).toArray());
    }
}
