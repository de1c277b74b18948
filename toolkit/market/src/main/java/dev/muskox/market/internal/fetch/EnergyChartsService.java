package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.market.MarketData;
import dev.muskox.market.internal.formats.JsonTables;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import java.net.URI;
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
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The API of Energy-Charts. It has prices by bidding zone, and all else by country. */
public final class EnergyChartsService implements Service {
    /** The windows that 0.1.0 asked for, whose cached replies still count. */
    private static final int OLD_WINDOW_DAYS = 182;
    /** Three years of every kind of plant are some 20 MB. Prices come in one reply, however many. */
    private static final long LONGEST_WINDOW = 1097 * TimeText.DAY;
    /** Each endpoint allows two requests a minute, with a burst of four, or of two for prices. */
    private static final RateLimit PRICE_RATE = new RateLimit(2, Duration.ofSeconds(62));

    private static final RateLimit RATE = new RateLimit(4, Duration.ofSeconds(124));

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
    public void awaitTurn(URI request) {
        (request.getPath().endsWith("/price") ? PRICE_RATE : RATE)
                .awaitTurn(name(), WebClient.host(request) + request.getPath(), 1);
    }

    @Override
    public int connections() {
        return 1;
    }

    /** A country's load is not that of one of its zones, so such zones get prices only, and a country of several zones none. Nor has it Great Britain's. */
    @Override
    public Set<MarketData> offers(BiddingZone zone) {
        if (zone.priceZone().isEmpty() || zone.code().equals("GB")) {
            return EnumSet.complementOf(EnumSet.of(MarketData.PRICES));
        }
        return zone.code().equals(zone.country()) || zone.equals(BiddingZone.DE_LU)
                ? EnumSet.allOf(MarketData.class)
                : EnumSet.of(MarketData.PRICES);
    }

    @Override
    public List<Job> jobs(Downloader downloader, BiddingZone zone, Set<MarketData> kinds, Window days) {
        String country = Downloader.query("country", zone.country().equals("GB") ? "uk" : Text.lower(zone.country()));
        Map<String, String> requests = new LinkedHashMap<>();
        Function<String, String> forecast =
                plant -> "/public_power_forecast?" + country + "&production_type=" + plant + "&forecast_type=day-ahead";
        for (MarketData kind : kinds) {
            switch (kind) {
                case PRICES -> {
                    String code = zone.priceZone().orElseThrow().code();
                    if (!code.equals(zone.code())) {
                        downloader.remark(
                                "The prices of " + zone.code() + " are those of the bidding zone " + code + ".");
                    }
                    requests.put("/price?" + Downloader.query("bzn", ZONE_NAMES.getOrDefault(code, code)), "prices");
                }
                case LOAD, GENERATION -> requests.put("/public_power?" + country, "load and generation");
                case LOAD_FORECAST -> requests.put(forecast.apply("load"), "load forecast");
                case GENERATION_FORECAST ->
                    Stream.of("solar", "wind_onshore", "wind_offshore")
                            .forEach(plant -> requests.put(forecast.apply(plant), plant + " forecast"));
                case FLOWS -> requests.put("/cbpf?" + country, "flows");
            }
        }
        List<Job> jobs = new ArrayList<>();
        requests.forEach((request, subject) -> {
            var asking = new Request(downloader, request, subject);
            asking.windows(days)
                    .forEach(window -> jobs.add(new Job(
                            subject,
                            () -> Contents.of(
                                    asking.source(window),
                                    asking.get(window).stream()
                                            .filter(reading -> !request.startsWith("/public_power?")
                                                    || kinds.contains(
                                                            reading.quantity()
                                                                            .name()
                                                                            .contains("load")
                                                                    ? MarketData.LOAD
                                                                    : MarketData.GENERATION))
                                            .map(reading -> new Contents.Reading(
                                                    reading.quantity().in(zone), reading.series()))
                                            .toList()))));
        });
        return jobs;
    }

    private record Request(Downloader downloader, String path, String subject) {
        /** As few as can be. */
        List<Window> windows(Window days) {
            List<Window> windows = new ArrayList<>();
            long longest = path.startsWith("/price") ? Long.MAX_VALUE : LONGEST_WINDOW;
            boolean canGrow = false;
            for (Window piece : days.pieces(OLD_WINDOW_DAYS)) {
                boolean isCached = downloader
                        .cached(address(piece), Expiry.ofReadings(piece, all -> all), reply -> parse(reply, piece))
                        .isPresent();
                boolean joins =
                        canGrow && !isCached && piece.end() - windows.getLast().start() <= longest;
                windows.add(joins ? new Window(windows.removeLast().start(), piece.end()) : piece);
                canGrow = !isCached;
            }
            return windows;
        }

        List<Contents.Reading> get(Window window) {
            return downloader
                    .get(address(window), Expiry.ofReadings(window, all -> all), reply -> parse(reply, window))
                    .orElse(List.of());
        }

        String source(Window window) {
            return "Energy-Charts' " + subject + " for " + window;
        }

        private String address(Window window) {
            return path + "&"
                    + Downloader.query(
                            "start",
                            TIME.format(Instant.ofEpochSecond(window.start())),
                            "end",
                            TIME.format(Instant.ofEpochSecond(window.end())));
        }

        private Optional<List<Contents.Reading>> parse(WebClient.Reply reply, Window window) {
            return downloader
                    .json(reply)
                    .filter(root -> !root.path("unix_seconds").isEmpty())
                    .map(root -> {
                        String licence = Text.shorten(
                                Text.printable(root.path("license_info").asText("")), 600);
                        if (!licence.isBlank()) {
                            downloader.remark(LICENCE + "Energy-Charts' " + subject + ": " + licence);
                        }
                        return JsonTables.energyCharts(source(window), root, ReadOptions.DEFAULTS)
                                .between(window.start(), window.end())
                                .readings();
                    });
        }
    }
}
