package dev.muskox.cli.internal.commands;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.MarketData;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.fetch.Connection;
import dev.muskox.market.internal.fetch.OpenMeteoRuns;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.ZoneSite;
import dev.muskox.market.sources.MarketSource;
import dev.muskox.weather.Era5;
import dev.muskox.weather.Gfs;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** One small request to each service, past any cache, through the client that real work uses. */
final class ServiceProbes {
    private static final Duration SILENCE = Duration.ofSeconds(20);

    private ServiceProbes() {}

    /** Each gives what it found, or throws. */
    static Map<String, Supplier<String>> all() {
        LocalDate day = LocalDate.now(ZoneOffset.UTC).minusDays(1);
        Map<String, Supplier<String>> probes = new LinkedHashMap<>();
        probes.put("SMARD", () -> prices("smard", day));
        probes.put("Energy-Charts", () -> prices("energy-charts", day));
        if (!Objects.requireNonNullElse(System.getenv("ENTSOE_API_KEY"), "").isBlank()) {
            probes.put("ENTSO-E", () -> prices("entsoe", day));
        }
        probes.put("Open-Meteo", () -> run(day));
        probes.put(
                "GFS",
                () -> Text.list(Gfs.open().toString().lines().skip(1).limit(1).toList(), 1));
        probes.put(
                "ERA5",
                () -> Text.list(Era5.open().toString().lines().skip(1).limit(1).toList(), 1));
        return probes;
    }

    private static String prices(String service, LocalDate day) {
        TimeTable prices = MarketSource.named(service, "DE-LU")
                .only(MarketData.PRICES)
                .refresh()
                .retries(0)
                .timeout(SILENCE)
                .fetch(day.toString(), day.toString());
        return Text.count(prices.size(), "price") + " of DE-LU for " + day;
    }

    private static String run(LocalDate day) {
        Connection once = Connection.DEFAULT
                .refreshing()
                .withPatience(Connection.DEFAULT.patience().withRetries(0).withTimeout(SILENCE));
        List<OpenMeteoRuns.Run> runs = new OpenMeteoRuns(
                        once, ZoneSite.of(BiddingZone.DE_LU).subList(0, 1), 1)
                .fetch(day, day, fault -> {
                    throw fault;
                });
        if (runs.isEmpty()) {
            throw new MuskoxException("It answers, but has no run of " + day + ".");
        }
        return "the run of " + day;
    }
}
