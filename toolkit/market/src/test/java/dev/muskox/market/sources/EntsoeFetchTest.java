package dev.muskox.market.sources;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static dev.muskox.market.Documents.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muskox.core.Loopback.Reply;
import dev.muskox.core.Loopback.Request;
import dev.muskox.market.Documents;
import dev.muskox.market.MarketData;
import dev.muskox.market.TimeTable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EntsoeFetchTest extends FetchTestBase {
    private static final Reply NO_DATA = Reply.of(400, refusal("No matching data found for Data item X"));

    private MarketSource prices() {
        return source("entsoe", "DE-LU").only(MarketData.PRICES);
    }

    private static long hour(Request request, String name) {
        return LocalDateTime.parse(request.get(name), DateTimeFormatter.ofPattern("yyyyMMddHHmm"))
                        .toEpochSecond(ZoneOffset.UTC)
                / 3600;
    }

    /** One time series for each hour, whose value is the number of that hour. It overruns the request at both ends. */
    private static List<String> hourlySeries(Request request) {
        return LongStream.range(hour(request, "periodStart") - 2, hour(request, "periodEnd") + 2)
                .mapToObj(hour -> Documents.prices(1, period(Instant.ofEpochSecond(3600 * hour), 60, hour)))
                .toList();
    }

    private static Reply whole(Request request) {
        return Reply.of(200, document("A44", "", hourlySeries(request).toArray(String[]::new)));
    }

    private static Reply page(Request request, int offset) {
        String[] page = hourlySeries(request).stream().skip(offset).limit(100).toArray(String[]::new);
        return page.length == 0 ? NO_DATA : Reply.of(200, document("A44", "", page));
    }

    static Stream<Function<Request, Reply>> servers() {
        var calls = new AtomicInteger();
        Set<Map<String, String>> seen = ConcurrentHashMap.newKeySet();
        return Stream.of(
                EntsoeFetchTest::whole,
                request -> hour(request, "periodEnd") - hour(request, "periodStart") > 72
                        ? Reply.of(400, refusal("Requested time interval is larger than maximum allowed period 'P1M'"))
                        : whole(request),
                request -> page(request, Integer.parseInt("0" + request.get("offset"))),
                request -> page(request, 0),
                request -> !seen.add(request.query())
                        ? whole(request)
                        : calls.incrementAndGet() % 2 == 0
                                ? Reply.of(429, "")
                                : whole(request).cutShort());
    }

    @ParameterizedTest
    @MethodSource("servers")
    void refusalsPagesAndFaultsAllGiveTheSameTable(Function<Request, Reply> handler) {
        server.handler = handler;
        TimeTable table = prices().fetch("2024-10-01", "2024-11-09");
        long first = Instant.parse("2024-09-30T22:00:00Z").getEpochSecond() / 3600;
        assertThat(table.values("price"))
                .isEqualTo(LongStream.range(first, first + 40 * 24 + 1)
                        .asDoubleStream()
                        .toArray());
        assertThat(server.requests).allSatisfy(request -> {
            assertThat(hour(request, "periodEnd") - hour(request, "periodStart"))
                    .isLessThanOrEqualTo(28 * 24 + 1);
            assertThat(request.headers().getFirst("SECURITY_TOKEN")).isEqualTo("the-secret-token");
            assertThat(request.query())
                    .containsEntry("classificationSequence_AttributeInstanceComponent.position", "1")
                    .doesNotContainValue("the-secret-token");
        });
    }

    @Test
    void aFailedFetchResumesAndRecentDaysAreAskedForAgain() {
        long broken = Instant.parse("2025-11-28T00:00:00Z").getEpochSecond() / 3600;
        server.handler = request -> hour(request, "periodEnd") > broken ? Reply.of(503, "") : whole(request);
        assertRefused(() -> prices().fetch("2025-03-01", "2025-11-30"), "HTTP 503");
        server.handler = EntsoeFetchTest::whole;
        server.requests.clear();
        String resumed = prices().fetch("2025-03-01", "2025-11-30").toCsv();
        assertThat(server.requests).hasSizeBetween(1, 4);
        server.requests.clear();
        assertThat(prices().token("another").fetch("2025-03-01", "2025-11-30").toCsv())
                .isEqualTo(resumed);
        assertThat(server.requests).isNotEmpty().allMatch(request -> hour(request, "periodEnd") > broken - 4 * 24);
    }

    @Test
    void aBadReplyIsNotCached() {
        server.handler = _ -> Reply.of(200, "<GL_MarketDocument><type>");
        assertRefused(() -> prices().fetch("2024-01-01", "2024-01-01"), "not valid XML");
        server.handler = EntsoeFetchTest::whole;
        assertThat(prices().fetch("2024-01-01", "2024-01-01").size()).isEqualTo(24);
    }

    @Test
    void errorsShowTheReasonAndHideTheToken() {
        for (Reply reply : List.of(
                Reply.of(400, refusal("the-secret-token: not valid for this area")),
                Reply.of(400, "<p>the-secret-token: not valid for this area</p>"))) {
            server.handler = _ -> reply;
            assertThatThrownBy(() -> prices().fetch("2024-01-01", "2024-01-01"))
                    .hasMessageContaining("***: not valid for this area")
                    .hasNoCause();
        }
        server.handler = _ -> Reply.of(401, "");
        assertRefused(() -> prices().fetch("2024-01-01", "2024-01-01"), "did not accept the token");
        assertThatThrownBy(() -> prices().token("two\nlines").fetch("2024-01-01", "2024-01-01"))
                .hasMessageContaining("ENTSOE_API_KEY")
                .hasMessageNotContaining("lines");
    }

    @Test
    void whatIsNotPublishedStaysMissingAndIsReported() {
        Instant start = Instant.parse("2025-10-31T23:00:00Z");
        server.handler = _ -> Reply.of(200, document("A44", "", Documents.prices(2, period(start, 60, 9))));
        assertRefused(() -> prices().fetch("2025-11-01", "2025-11-02"), "has not published prices");
        server.handler = request -> request.get("documentType").equals("A44")
                ? Reply.of(200, document("A44", "", Documents.prices(1, period(start, 60, 1))))
                : NO_DATA;
        assertThat(standardError(() -> assertThat(source("entsoe", "DE-LU")
                                .only(MarketData.PRICES, MarketData.LOAD)
                                .fetch("2025-11-01", "2025-11-01")
                                .values("price"))
                        .containsExactly(1)))
                .contains("any of these days: load", "price_eur_mwh lacks 23h");
    }

    @Test
    void oneCallRebuildsTheHackathonsColumnsWithImports() {
        String day = period(Instant.parse("2022-12-31T23:00:00Z"), 1440, 1);
        server.handler = request -> Reply.of(
                200,
                document(
                        request.get("documentType"),
                        request.get("processType"),
                        switch (request.get("documentType")) {
                            case "A44", "A11" ->
                                series(
                                        day,
                                        "in_Domain.mRID",
                                        request.get("in_Domain"),
                                        "out_Domain.mRID",
                                        request.get("out_Domain"));
                            case "A65" ->
                                series(day, "outBiddingZone_Domain.mRID", request.get("outBiddingZone_Domain"));
                            default ->
                                series(day, "inBiddingZone_Domain.mRID", request.get("in_Domain"), "psrType", "B16");
                        }));
        List<String> columns =
                source("entsoe", "DE-LU").fetch("2023-01-01", "2023-01-01").columns();
        assertThat(columns)
                .contains(
                        "price_eur_mwh",
                        "load_actual_mw",
                        "load_forecast_mw",
                        "gen_actual_solar_actual_aggregated_mw",
                        "gen_forecast_solar_mw");
        Stream.of("fr", "nl", "pl", "cz", "at", "dk1", "dk2", "se4", "ch")
                .forEach(zone -> assertThat(columns)
                        .contains("flow_" + zone + "_mw", "flow_" + zone + "_import_mw", "flow_" + zone + "_net_mw"));
    }

    @Test
    void recordedRepliesGiveWhatTheirFilesDo() {
        Map<String, Reply> replies = Map.of(
                "A44",
                recorded("A44_DE-LU_2021-01_PT60M_and_PT15M.xml"),
                "A75",
                recorded("A75_DE-LU_2024-06-15.xml"),
                "A11" + DE + NL,
                recorded("A11_DE-LU_to_NL_week.xml"),
                "A11" + NL + DE,
                recorded("A11_NL_to_DE-LU_week.xml"));
        Reply none = recorded("ack_no_matching_data.xml");
        server.handler = request -> replies.getOrDefault(
                request.get("documentType")
                        + (request.get("documentType").equals("A11")
                                ? request.get("out_Domain") + request.get("in_Domain")
                                : ""),
                none);
        assertThat(prices().fetch("2021-01-01", "2021-01-02").toCsv())
                .isEqualTo(recordedTable("A44_DE-LU_2021-01_PT60M_and_PT15M.xml"));
        assertThat(prices().only(MarketData.GENERATION)
                        .fetch("2024-06-15", "2024-06-15")
                        .toCsv())
                .isEqualTo(recordedTable("A75_DE-LU_2024-06-15.xml"));
        assertThat(prices().only(MarketData.FLOWS)
                        .fetch("2024-09-02", "2024-09-08")
                        .toCsv())
                .isEqualTo(recordedTable("A11_DE-LU_to_NL_week.xml", "A11_NL_to_DE-LU_week.xml"));
    }
}
