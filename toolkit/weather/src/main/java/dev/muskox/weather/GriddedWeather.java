package dev.muskox.weather;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.IssuedData;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.weather.internal.archives.Archive;
import dev.muskox.weather.internal.extract.Extraction;
import dev.muskox.weather.internal.extract.Means;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A lazy selection of raw weather, which {@link #pool()} turns into features. Every source has the same short names and
 * units: t2m in K; u10m, v10m, u100m and v100m in m/s; sp and msl in Pa; tcc from 0 to 1; ssrd and strd in W/m2; tp in mm/h.
 * Fluxes are means over the period that starts at a row's time, and the others are values at that time.
 *
 * {@snippet :
 * IssuedTable weather = gfs().region(GERMANY).between("2023-01-01", "2023-12-31").pool();
 * }
 *
 * @param <W> the source's own type
 */
public abstract sealed class GriddedWeather<W extends GriddedWeather<W>> permits Era5, Gfs, FieldWeather {
    /** What has been chosen so far. The days are the first and the last, or none. */
    record Choice(
            @Nullable Region region,
            @Nullable Sites sites,
            List<LocalDate> days,
            ZoneId zone,
            List<String> variables,
            List<WeatherFeature> features) {
        static final Choice NONE = new Choice(null, null, List.of(), TimeTable.DEFAULT_TIME_ZONE, List.of(), List.of());
    }

    final Choice choice;

    GriddedWeather(Choice choice) {
        this.choice = choice;
    }

    abstract Archive archive();

    abstract W choosing(Choice changed);

    /** Means are over the grid's points in this box, weighted by area. */
    public W region(Region box) {
        return choosing(new Choice(box, null, choice.days(), choice.zone(), choice.variables(), choice.features()));
    }

    /** Means are over these sites instead, for every feature that has none of its own. */
    public W weightedBy(Sites sites) {
        return choosing(new Choice(
                choice.region(), sites, choice.days(), choice.zone(), choice.variables(), choice.features()));
    }

    /** These delivery days, both included. */
    public W between(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        return choosing(new Choice(
                choice.region(),
                choice.sites(),
                List.of(TimeText.firstDay(from), TimeText.lastDay(to)),
                choice.zone(),
                choice.variables(),
                choice.features()));
    }

    /** Of delivery days and their gate closure; by default Europe/Berlin. */
    public W timeZone(String zone) {
        return choosing(new Choice(
                choice.region(),
                choice.sites(),
                choice.days(),
                TimeText.zone(zone),
                choice.variables(),
                choice.features()));
    }

    /** Plain variables, by their short names or the store's own. */
    public W variables(String... names) {
        Stream.of(names).forEach(name -> WeatherFeature.variable(name).formula(archive()));
        return choosing(new Choice(
                choice.region(),
                choice.sites(),
                choice.days(),
                choice.zone(),
                Stream.of(names).distinct().toList(),
                choice.features()));
    }

    /** Adds features that are computed at each point before the mean is taken. */
    public W with(WeatherFeature... features) {
        Stream.of(features).forEach(feature -> feature.formula(archive()));
        return choosing(new Choice(
                choice.region(),
                choice.sites(),
                choice.days(),
                choice.zone(),
                choice.variables(),
                Stream.concat(choice.features().stream(), Stream.of(features)).toList()));
    }

    /**
     * A column for each variable and feature, named like {@code gfs_t2m}. With none chosen, they are temperature, wind speed
     * and power at 100 m, and solar yield, as far as the source has their inputs. A large download is announced first.
     */
    public IssuedTable pool() {
        return IssuedData.table(archive().name(), means(Means.LONGEST_ROW))
                .labelled(archive().labels());
    }

    /** In the order in which the features were chosen. */
    Map<String, Vintages> means(long longest) {
        Map<String, Vintages> found = new HashMap<>();
        extractions().forEach(extraction -> found.putAll(extraction.run(longest)));
        Map<String, Vintages> columns = new LinkedHashMap<>();
        features().stream()
                .map(feature -> Names.ofColumn(archive().name() + "_" + feature.name()))
                .forEach(name -> columns.put(name, Objects.requireNonNull(found.get(name))));
        return columns;
    }

    /** About what {@link #pool()} would download now. It fetches a sample to find out. */
    public long downloadBytes() {
        return extractions().stream().mapToLong(Extraction::downloadBytes).sum();
    }

    private List<WeatherFeature> features() {
        List<WeatherFeature> chosen = Stream.concat(
                        choice.variables().stream().map(WeatherFeature::variable), choice.features().stream())
                .toList();
        return !chosen.isEmpty()
                ? chosen
                : Stream.of(
                                WeatherFeature.variable("t2m"),
                                WeatherFeature.windSpeed(100),
                                WeatherFeature.windPower(100, PowerCurve.GENERIC),
                                WeatherFeature.solarYield())
                        .filter(feature -> feature.fits(archive()))
                        .toList();
    }

    private List<Extraction> extractions() {
        List<WeatherFeature> features = features();
        if (features.isEmpty()) {
            // A grid that cannot be pooled is the greater fault.
            archive().points();
            throw new MuskoxException("Choose variables(...), or on the command line --variables. "
                    + archive().name() + " has " + Text.list(archive().variables(), 20) + ".");
        }
        if (features.stream().map(WeatherFeature::name).distinct().count() < features.size()) {
            throw new MuskoxException("Two features have the same name: " + Text.list(features, 20)
                    + ". Tell them apart with named(\"...\").");
        }
        Map<String, List<WeatherFeature>> byPeriods = features.stream()
                .collect(Collectors.groupingBy(
                        feature ->
                                archive().periodsOf(feature.formula(archive()).inputs()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return byPeriods.entrySet().stream()
                .map(group -> extraction(archive().viewFor(group.getKey()), group.getValue()))
                .toList();
    }

    private Extraction extraction(Archive view, List<WeatherFeature> features) {
        var days = new MarketDays(choice.zone());
        boolean all = choice.days().isEmpty();
        Map<Optional<Sites>, SortedMap<Integer, Double>> weights = new HashMap<>();
        return new Extraction(
                view,
                view.spans(
                        all ? Long.MIN_VALUE : days.start(choice.days().getFirst()),
                        all ? Long.MAX_VALUE : days.end(choice.days().getLast()),
                        choice.zone()),
                features,
                feature -> weights.computeIfAbsent(
                        feature.sites().or(() -> Optional.ofNullable(choice.sites())),
                        sites -> sites.map(view.points()::weights).orElseGet(() -> areas(view))));
    }

    private SortedMap<Integer, Double> areas(Archive view) {
        if (choice.region() == null) {
            throw new MuskoxException("Choose a place: region(GERMANY), or weightedBy(sites(...)).");
        }
        return view.points().areas(choice.region());
    }

    @Override
    public String toString() {
        return Stream.concat(
                        archive().labels().stream(),
                        Stream.of(
                                archive().toString(),
                                Text.list(features(), 20)
                                        + (choice.sites() != null
                                                ? ", at " + choice.sites()
                                                : choice.region() != null ? ", over " + choice.region() : "")
                                        + (choice.days().isEmpty()
                                                ? ""
                                                : ", from " + choice.days().getFirst() + " to "
                                                        + choice.days().getLast())))
                .collect(Collectors.joining("\n"));
    }
}
