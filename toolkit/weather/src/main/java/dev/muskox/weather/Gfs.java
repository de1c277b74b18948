package dev.muskox.weather;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.weather.internal.archives.Archive;
import dev.muskox.weather.internal.archives.GfsArchive;
import dev.muskox.weather.internal.archives.Stac;
import java.time.Duration;
import java.util.Objects;

/**
 * NOAA's GFS forecasts as dynamical.org publishes them, in Icechunk or plain Zarr. Each delivery day comes from the last
 * run that had arrived by its gate closure, so strict mode keeps all of it. If that run is incomplete, an earlier one stands in.
 *
 * {@snippet :
 * features(market, "price_eur_mwh").standard().with(gfs().region(GERMANY).between("2023-01-01", "2023-12-31").pool());
 * }
 */
public final class Gfs extends GriddedWeather<Gfs> {
    private static final String CATALOGUE = "https://stac.dynamical.org/catalog.json";
    private static final Duration USUAL_DELAY = Duration.ofHours(6);

    private final GfsArchive archive;

    private Gfs(GfsArchive archive, Choice choice) {
        super(choice);
        this.archive = archive;
    }

    /** Finds the store in the publisher's catalogue, or in the one that MUSKOX_STAC_URL names. */
    public static Gfs open() {
        return inCatalogue(Objects.requireNonNullElse(System.getenv("MUSKOX_STAC_URL"), CATALOGUE));
    }

    static Gfs inCatalogue(String address) {
        return open(ZarrStore.at(Stac.asset(address, "noaa-gfs-forecast", "icechunk-https")));
    }

    public static Gfs open(ZarrStore store) {
        return new Gfs(new GfsArchive(store.group(), USUAL_DELAY, 1), Choice.NONE);
    }

    /** How long after its start a run can be read; by default "6h", which makes 00 UTC the last run for Central Europe. */
    public Gfs arrivesAfter(String delay) {
        return new Gfs(archive.arrivingAfter(Duration.ofSeconds(TimeText.seconds(delay))), choice);
    }

    /** Takes this many delivery days from each run, up to 15, for a forecast of several days. After 120 hours it is three-hourly. */
    public Gfs horizon(int days) {
        if (days < 1 || days > 15) {
            throw new MuskoxException("A run of GFS covers 1 to 15 delivery days, not " + days + ".");
        }
        return new Gfs(archive.reaching(days), choice);
    }

    @Override
    Archive archive() {
        return archive;
    }

    @Override
    Gfs choosing(Choice changed) {
        return new Gfs(archive, changed);
    }
}
