package dev.muskox.internal.daily;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.internal.fetch.Connection;
import dev.muskox.market.internal.fetch.OpenMeteoRuns;
import dev.muskox.market.internal.fetch.OpenMeteoRuns.Run;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.ZoneSite;
import dev.muskox.weather.Era5;
import dev.muskox.weather.Gfs;
import dev.muskox.weather.GriddedWeather;
import dev.muskox.weather.PowerCurve;
import dev.muskox.weather.Sites;
import dev.muskox.weather.WeatherFeature;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Wind, sunshine and temperature at a bidding zone's own sites, weighted by its wind farms, solar panels and people. */
public record ZoneWeather(String source, BiddingZone zone, Path dataRoot, boolean refresh) {
    public static final List<String> SOURCES = List.of("open-meteo", "gfs", "era5");
    /** A year shows every season, and is four minutes of Open-Meteo's free rate. */
    public static final int TRAINING_DAYS = 365;

    private static final List<String> COLUMNS =
            List.of("wind_power", "wind_speed_100m", "shortwave_radiation", "temperature_2m");

    public ZoneWeather {
        if (!SOURCES.contains(source)) {
            throw Suggestions.unknown("source of weather", source, SOURCES);
        }
    }

    /** For the forecasts whose first delivery day is {@code from} to {@code to}. Any fault is an error. */
    public IssuedTable between(LocalDate from, LocalDate to, int horizon) {
        TimeText.requireOrder(from, to);
        return fetch(from, to, horizon, Instant.now().getEpochSecond(), Connection.DEFAULT, fault -> {
            throw fault;
        });
    }

    /** What can be had for today's forecast. Faults and licences go to the notes. */
    public Optional<IssuedTable> at(Timetable timetable, int horizon, List<String> notes) {
        Consumer<MuskoxException> note =
                fault -> notes.add("The weather from " + source + " was not updated. " + fault.getMessage());
        Connection hasty = Connection.DEFAULT.withPatience(
                Connection.DEFAULT.patience().withRetries(2).withTimeout(Duration.ofSeconds(20)));
        try {
            return Optional.of(Warnings.heldIn(
                    notes,
                    () -> fetch(
                            timetable.tomorrow().minusDays(TRAINING_DAYS),
                            timetable.tomorrow(),
                            horizon,
                            timetable.now(),
                            hasty,
                            note)));
        } catch (MuskoxException e) {
            Cancellation.check();
            note.accept(e);
            return Optional.empty();
        }
    }

    private IssuedTable fetch(
            LocalDate from,
            LocalDate to,
            int horizon,
            long now,
            Connection connection,
            Consumer<MuskoxException> onFault) {
        List<ZoneSite> sites = ZoneSite.of(zone);
        if (source.equals("gfs")) {
            // A day more, for forecasts that are issued before the day's run is out.
            return pool(Gfs.open().horizon(Math.min(15, horizon + 1)), sites, from, to);
        }
        if (source.equals("era5")) {
            return pool(Era5.open(), sites, from, to);
        }
        Connection kept = connection.withCache(
                DataFolder.of(dataRoot, zone.plainCode()).path().resolve("open-meteo"));
        LocalDate newest = Collections.min(
                List.of(to.minusDays(1), LocalDate.ofEpochDay(Math.floorDiv(now - OpenMeteoRuns.DELAY, TimeText.DAY))));
        List<IssuedTable.Row> rows = new OpenMeteoRuns(refresh ? kept.refreshing() : kept, sites, horizon)
                .fetch(from.minusDays(1), newest, onFault).stream()
                        .flatMap(run -> rows(run, sites))
                        .toList();
        if (rows.isEmpty()) {
            throw new MuskoxException("Open-Meteo gave no runs for " + from + " to " + to + ". Its archive starts on "
                    + OpenMeteoRuns.FIRST_RUN + ", and that of gfs in May 2021.");
        }
        return IssuedTable.of("weather", COLUMNS, rows);
    }

    private static Stream<IssuedTable.Row> rows(Run run, List<ZoneSite> sites) {
        int firstHour = (int) (OpenMeteoRuns.DELAY / TimeText.HOUR);
        // A row arrives a second after its issue.
        return IntStream.range(firstHour, run.wind()[0].length)
                .mapToObj(hour -> new IssuedTable.Row(
                        run.start() + hour * TimeText.HOUR, run.start() + OpenMeteoRuns.DELAY - 1, new float[] {
                            mean(sites, ZoneSite::wind, k -> PowerCurve.GENERIC.share(run.wind()[k][hour])),
                            mean(sites, ZoneSite::wind, k -> run.wind()[k][hour]),
                            mean(sites, ZoneSite::solar, k -> run.radiation()[k][hour]),
                            mean(sites, ZoneSite::people, k -> run.temperature()[k][hour])
                        }))
                .filter(row ->
                        IntStream.range(0, COLUMNS.size()).anyMatch(column -> !Float.isNaN(row.values()[column])));
    }

    /** Missing if any site is, since a mean over the others would be that of another place. */
    private static float mean(List<ZoneSite> sites, ToDoubleFunction<ZoneSite> weight, IntToDoubleFunction value) {
        return (float) (IntStream.range(0, sites.size())
                        .mapToDouble(k -> weight.applyAsDouble(sites.get(k)) * value.applyAsDouble(k))
                        .sum()
                / sites.stream().mapToDouble(weight).sum());
    }

    private <W extends GriddedWeather<W>> IssuedTable pool(
            W store, List<ZoneSite> sites, LocalDate from, LocalDate to) {
        Sites farms = weighted(sites, ZoneSite::wind);
        return store.with(
                        WeatherFeature.windPower(100, PowerCurve.GENERIC).weightedBy(farms),
                        WeatherFeature.windSpeed(100).weightedBy(farms),
                        WeatherFeature.variable("ssrd").weightedBy(weighted(sites, ZoneSite::solar)),
                        WeatherFeature.variable("t2m").weightedBy(weighted(sites, ZoneSite::people)))
                .between(from.toString(), to.toString())
                .pool();
    }

    private static Sites weighted(List<ZoneSite> all, ToDoubleFunction<ZoneSite> weight) {
        List<ZoneSite> some =
                all.stream().filter(site -> weight.applyAsDouble(site) > 0).toList();
        Sites sites = Sites.at(
                some.getFirst().latitude(), some.getFirst().longitude(), weight.applyAsDouble(some.getFirst()));
        for (ZoneSite site : some.subList(1, some.size())) {
            sites = sites.and(site.latitude(), site.longitude(), weight.applyAsDouble(site));
        }
        return sites;
    }
}
