package dev.muskox.market.sources;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.Loopback;
import dev.muskox.core.Loopback.Reply;
import dev.muskox.market.AsOf;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.MarketData;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.fetch.Connection;
import dev.muskox.market.internal.fetch.Window;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The services that need no token. */
class OpenServicesTest extends FetchTestBase {
    private static final long MONDAY = Instant.parse("2025-09-28T22:00:00Z").toEpochMilli();
    private static final long WEEK = 7 * 86_400_000L;

    @Test
    void smardGivesHoursBeforeTheChangeAndPowerInMegawatts() {
        server.handler = request -> {
            if (request.path().contains("index")) {
                return Reply.of(200, "{\"timestamps\": " + List.of(MONDAY - WEEK, MONDAY, MONDAY + WEEK) + "}");
            }
            long step = request.path().contains("quarterhour") ? 900_000 : 3_600_000;
            return Reply.of(
                    200,
                    "{\"series\": "
                            + LongStream.range(0, WEEK / step)
                                    .mapToObj(i ->
                                            "[" + (MONDAY + i * step) + "," + (i == 100 ? null : step / 900_000) + "]")
                                    .toList()
                            + "}");
        };
        MarketSource source = source("smard", "DE-LU").only(MarketData.PRICES, MarketData.LOAD);
        assertThat(standardError(() -> source.fetch("2025-09-30", "2025-10-01")))
                .contains("load_actual_mw lacks 15min");
        assertThat(server.requests)
                .extracting(Loopback.Request::path)
                .filteredOn(path -> !path.contains("index"))
                .containsOnly(
                        "/4169/DE-LU/4169_DE-LU_hour_" + MONDAY + ".json",
                        "/4169/DE-LU/4169_DE-LU_quarterhour_" + MONDAY + ".json",
                        "/410/DE-LU/410_DE-LU_quarterhour_" + MONDAY + ".json");

        server.close();
        TimeTable cached = source.fetch("2025-09-30", "2025-10-01");
        assertThat(cached.series("price").size()).isEqualTo(24 + 96);
        assertThat(cached.resample("1d").values("price")).containsExactly(new double[] {4, 1}, within(1e-9));
        assertThat(cached.values("load_actual_mw")).containsOnly(4, Double.NaN);
    }

    @Test
    void energyChartsGivesEachKindAndTakes404ForNoData() {
        String times = "{\"unix_seconds\": [1717192800, 1717196400], ";
        server.handler = request -> switch (request.path()
                + request.get("bzn")
                + request.get("country")
                + request.get("production_type")) {
            case "/priceFR" -> Reply.of(200, times + "\"price\": [1, 2]}");
            case "/public_powerfr" ->
                Reply.of(
                        200,
                        times
                                + "\"production_types\": [{\"name\": \"Nuclear\", \"data\": [3, 4]}, {\"name\": \"Load\", \"data\": [5, null]}]}");
            case "/public_power_forecastfrsolar" ->
                Reply.of(
                        200,
                        times
                                + "\"production_type\": \"solar\", \"forecast_type\": \"day-ahead\", \"forecast_values\": [0, 6]}");
            default -> Reply.of(404, "no data");
        };
        assertThat(standardError(() -> assertThat(source("energy-charts", "FR")
                                .fetch("2024-06-01", "2024-06-01")
                                .toCsv())
                        .isEqualTo("""
                timestamp,price_eur_mwh,gen_actual_nuclear_actual_aggregated_mw,load_actual_mw,gen_forecast_solar_mw
                2024-05-31T22:00:00Z,1,3,5,0
                2024-05-31T23:00:00Z,2,4,,6
                """)))
                .contains("load forecast", "flows");
        assertThat(server.requests.getFirst().query()).containsEntry("start", "2024-05-31T22:00Z");
        assertThat(source("energy-charts", "FR")
                        .only(MarketData.LOAD)
                        .fetch("2024-06-01", "2024-06-01")
                        .columns())
                .containsExactly("load_actual_mw");
    }

    /** Serves one day of prices, all the same, and fetches it so many days after NOW. */
    private double[] pricesAfter(int days, String day, int hours, double price, boolean refresh) {
        long start = Window.ofDays(day, day).start();
        server.handler = _ -> Reply.of(
                200,
                "{\"unix_seconds\": "
                        + LongStream.range(0, hours)
                                .mapToObj(hour -> start + 3600 * hour)
                                .toList() + ", \"price\": " + Collections.nCopies(hours, price) + "}");
        Connection usual = connection();
        var later = new Connection(
                usual.baseUrl(),
                "",
                usual.patience(),
                Clock.offset(usual.clock(), Duration.ofDays(days)),
                cache,
                refresh);
        return MarketSource.named("energy-charts", "FR")
                .with(later)
                .only(MarketData.PRICES)
                .fetch(day, day)
                .values("price");
    }

    @Test
    void aReplyWithGapsExpiresAfterADay() {
        assertThat(pricesAfter(0, "2024-06-01", 20, 1, false)).hasSize(20);
        assertThat(pricesAfter(0, "2024-06-01", 24, 2, false)).hasSize(20);
        assertThat(pricesAfter(2, "2024-06-01", 24, 2, false)).hasSize(24);
        assertThat(pricesAfter(300, "2024-06-01", 24, 3, false)).containsOnly(2);
    }

    @Test
    void aYoungReplyExpiresAfterAWeek() {
        assertThat(pricesAfter(0, "2025-11-01", 24, 1, false)).containsOnly(1);
        assertThat(pricesAfter(6, "2025-11-01", 24, 2, false)).containsOnly(1);
        assertThat(pricesAfter(8, "2025-11-01", 24, 2, false)).containsOnly(2);
    }

    @Test
    void refreshAsksAgain() {
        assertThat(pricesAfter(0, "2024-06-01", 24, 1, false)).containsOnly(1);
        assertThat(pricesAfter(0, "2024-06-01", 24, 2, true)).containsOnly(2);
        assertThat(pricesAfter(0, "2024-06-01", 24, 3, false)).containsOnly(2);
    }

    @Test
    void anExpiredReplyStandsInWhileTheServiceIsDown() {
        server.handler = request -> Reply.of(
                200,
                request.path().contains("index")
                        ? "{\"timestamps\": [" + MONDAY + "]}"
                        : "{\"series\": [[" + MONDAY + ", 1], [" + (MONDAY + 3_600_000) + ", 2]]}");
        source("smard", "FR").fetch("2025-09-29", "2025-09-29");
        server.handler = _ -> Reply.of(503, "");
        Connection usual = connection();
        var later = new Connection(
                usual.baseUrl(), "", usual.patience(), Clock.offset(usual.clock(), Duration.ofDays(9)), cache, false);
        assertThat(standardError(() -> assertThat(MarketSource.named("smard", "FR")
                                .with(later)
                                .fetch("2025-09-29", "2025-09-29")
                                .values("price"))
                        .containsExactly(1, 2)))
                .contains("SMARD cannot be reached, so its earlier replies are used");
    }

    @Test
    void energyChartsIsAskedOnceAndInItsOwnWords() {
        server.handler = _ -> Reply.of(
                200,
                "{\"unix_seconds\": [1717192800, 1717196400], \"price\": [1, 2], \"unit\": \"EUR / megawatt_hour\", \"license_info\": \"private use\"}");
        assertThat(standardError(() -> assertThat(source("energy-charts", "Germany")
                                .only(MarketData.PRICES)
                                .fetch("2019-01-01", "2024-12-31")
                                .values("price_eur_mwh"))
                        .containsExactly(1, 2)))
                .contains("private use", "those of the bidding zone DE-LU")
                .doesNotContain("unit");
        assertThat(server.requests)
                .singleElement()
                .extracting(request -> request.get("bzn"))
                .isEqualTo("DE-LU");
        server.handler = _ -> Reply.of(404, "");
        assertRefused(() -> source("energy-charts", "GB").fetch("2024-06-01", "2024-06-01"), "has not published");
        assertThat(server.requests.stream().skip(1).map(request -> request.get("country")))
                .containsOnly("uk");
        assertRefused(() -> source("energy-charts", "Sweden").only(MarketData.PRICES), "SE1, SE2");
    }

    @Test
    void openMeteosKeyReachesTheServiceAlone() {
        server.handler = request -> Reply.of(429, "Daily API request limit exceeded for " + request.get("apikey"));
        assertThatThrownBy(() ->
                        OpenMeteo.defaults().with(connection()).at("a", 50, 9).fetch("2025-01-01", "2025-01-01"))
                .hasMessageContaining("exceeded for ***");
    }

    @Test
    void recordedRepliesGiveWhatTheirFilesDo() {
        Reply prices = recorded("energy-charts_price_2025-10-26.json");
        server.handler = _ -> prices;
        assertThat(source("energy-charts", "DE-LU")
                        .only(MarketData.PRICES)
                        .fetch("2025-10-26", "2025-10-26")
                        .toCsv())
                .isEqualTo(recordedTable("energy-charts_price_2025-10-26.json"));
        Reply week = recorded("smard_4169_DE-LU_hour_1760911200000.json");
        server.handler =
                request -> request.path().contains("index") ? Reply.of(200, "{\"timestamps\": [1760911200000]}") : week;
        assertThat(source("smard", "DE-LU")
                        .only(MarketData.PRICES)
                        .fetch("2025-10-20", "2025-10-26")
                        .toCsv())
                .isEqualTo(recordedTable("smard_4169_DE-LU_hour_1760911200000.json"));
    }

    @Test
    void impossibleRequestsAreExplained() {
        server.handler = _ -> Reply.of(422, "{\"detail\": \"bad bzn\"}");
        assertRefused(() -> source("energy-charts", "DK1").fetch("2024-01-01", "2024-01-01"), "HTTP 422", "bad bzn");
        assertRefused(() -> source("smard", "ES"), "no data for ES");
        assertRefused(() -> source("smard", "DE-LU").only(MarketData.FLOWS), "Choose among those");
        assertRefused(() -> source("entsoe", "DE-LX"), "Did you mean DE-LU?");
        assertRefused(() -> source("smard", "AT").endpoint("file:///etc"), "http://");
    }

    /** Each value is 100 * the age of its run in days + the UTC hour. */
    private IssuedTable weather(String day) {
        server.handler = request -> {
            long[] times = LongStream.range(
                            LocalDate.parse(request.get("start_date")).toEpochDay() * 24,
                            LocalDate.parse(request.get("end_date")).toEpochDay() * 24 + 24)
                    .map(hour -> 3600 * hour)
                    .toArray();
            String columns = Stream.of(request.get("hourly").split(","))
                    .map(name -> "\"" + name + "\":"
                            + LongStream.of(times)
                                    .mapToObj(time ->
                                            (name.contains("day") ? 100 * (name.charAt(name.length() - 1) - '0') : 0)
                                                    + time / 3600 % 24)
                                    .toList())
                    .collect(Collectors.joining(","));
            return Reply.of(200, "{\"hourly\": {\"time\": " + Arrays.toString(times) + "," + columns + "}}");
        };
        return OpenMeteo.defaults()
                .with(connection())
                .at("A", 53.6, 10)
                .at("B", 48, 11)
                .fetch(day, day);
    }

    @Test
    void archivedWeatherHasIssueTimesThatStrictModeCanUse() {
        IssuedTable archived = weather("2025-01-15");
        assertThat(archived.shortestLead().values("b_temperature_2m"))
                .hasSize(24)
                .startsWith(123, 100, 101);
        assertThat(archived.shortestLead().values("a_shortwave_radiation")).startsWith(100, 101, 102);
        assertThat(AsOf.gateClosure(archived).values("a_temperature_2m"))
                .hasSize(24)
                .startsWith(123, 100, 101, 202)
                .endsWith(222);
    }

    @Test
    void liveWeatherIsIssuedNoLaterThanNow() {
        IssuedTable live = weather("2025-12-02");
        assertThat(live.shortestLead().values("a_temperature_2m")).startsWith(23, 0, 1);
        assertThat(live.leadHours().value(0)).isEqualTo(11);
    }
}
