package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.Text;
import dev.muskox.market.MarketData;
import dev.muskox.market.internal.BiddingZone;
import dev.muskox.market.internal.formats.JsonTables;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The API of Energy-Charts. It has prices by bidding zone, and all else by country. */
public final class EnergyChartsService implements Service {
    private static final int WINDOW_DAYS = 182;
    /** The limit is not documented; bursts get a 429, which is waited out. */
    private static final RateLimit RATE = new RateLimit(8, Duration.ofSeconds(10));

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Map<String, String> ZONE_NAMES = Map.of(
            "IT-NORD",
            "IT-North",
            "IT-CNOR",
            "IT-Centre-North",
            "IT-CSUD",
            "IT-Centre-South",
            "IT-SUD",
            "IT-South",
            "IT-CALA",
            "IT-Calabria",
            "IT-SICI",
            "IT-Sicily",
            "IT-SARD",
            "IT-Sardinia");

    @Override
    public String name() {
        return "Energy-Charts";
    }

    @Override
    public String urlVariable() {
        return "MUSKOX_ENERGY_CHARTS_URL";
    }

    @Override
    public String defaultUrl() {
        return "https://api.energy-charts.info";
    }

    @Override
    public RateLimit rateLimit() {
        return RATE;
    }

    @Override
    public int connections() {
        return 1;
    }

    /** A country's load is not that of one of its zones, so such zones get prices only. */
    @Override
    public Set<MarketData> offers(BiddingZone zone) {
        return zone.code().equals(zone.country()) || zone.equals(BiddingZone.DE_LU)
                ? EnumSet.allOf(MarketData.class)
                : EnumSet.of(MarketData.PRICES);
    }

    @Override
    public List<Job> jobs(Downloader downloader, BiddingZone zone, Set<MarketData> kinds, Window days) {
        String country = Downloader.query("country", Text.lower(zone.country()));
        Map<String, String> requests = new LinkedHashMap<>();
        Function<String, String> forecast =
                plant -> "/public_power_forecast?" + country + "&production_type=" + plant + "&forecast_type=day-ahead";
        for (MarketData kind : kinds) {
            switch (kind) {
                case PRICES ->
                    requests.put(
                            "/price?" + Downloader.query("bzn", ZONE_NAMES.getOrDefault(zone.code(), zone.code())),
                            "prices");
                case LOAD, GENERATION -> requests.put("/public_power?" + country, "load and generation");
                case LOAD_FORECAST -> requests.put(forecast.apply("load"), "load forecast");
                case GENERATION_FORECAST ->
                    Stream.of("solar", "wind_onshore", "wind_offshore")
                            .forEach(plant -> requests.put(forecast.apply(plant), plant + " forecast"));
                case FLOWS -> requests.put("/cbpf?" + country, "flows");
            }
        }
        List<Job> jobs = new ArrayList<>();
        requests.forEach((request, subject) -> days.pieces(WINDOW_DAYS)
                .forEach(window -> jobs.add(new Job(subject, () -> {
                    String source = "Energy-Charts' " + subject + " for " + window;
                    String span = Downloader.query(
                            "start",
                            TIME.format(Instant.ofEpochSecond(window.start())),
                            "end",
                            TIME.format(Instant.ofEpochSecond(window.end())));
                    List<Contents.Reading> readings = downloader
                            .get(
                                    request + "&" + span,
                                    window.end(),
                                    reply -> downloader
                                            .json(reply)
                                            .filter(root ->
                                                    !root.path("unix_seconds").isEmpty())
                                            .map(root -> JsonTables.energyCharts(source, root, ReadOptions.DEFAULTS)
                                                    .between(window.start(), window.end())
                                                    .readings()))
                            .orElse(List.of());
                    return Contents.of(
                            source,
                            readings.stream()
                                    .filter(reading -> !request.startsWith("/public_power?")
                                            || kinds.contains(
                                                    reading.quantity().name().contains("load")
                                                            ? MarketData.LOAD
                                                            : MarketData.GENERATION))
                                    .map(reading -> new Contents.Reading(
                                            reading.quantity().in(zone), reading.series()))
                                    .toList());
                }))));
        return jobs;
    }
}
