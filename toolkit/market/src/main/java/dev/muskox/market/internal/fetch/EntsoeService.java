package dev.muskox.market.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.market.MarketData;
import dev.muskox.market.internal.formats.EntsoeXml;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.read.Archives;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Encodings;
import dev.muskox.market.internal.read.Quantity;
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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;

/** The REST API of ENTSO-E's Transparency Platform. */
public final class EntsoeService implements Service {
    /** The documented limit is a year, but months have been refused without notice. */
    private static final int WINDOW_DAYS = 28;

    private static final int SERIES_PER_PAGE = 100;
    private static final int LAST_OFFSET = 4800;
    /** The service bans a token that makes more than 400 requests in a minute. */
    private static final RateLimit RATE = new RateLimit(380, Duration.ofMinutes(1));

    private static final Pattern TOO_MUCH =
            Pattern.compile("(?i)maximum allowed period|exceeds (the )?allowed (limit|maximum)");
    private static final DateTimeFormatter PERIOD =
            DateTimeFormatter.ofPattern("yyyyMMddHHmm", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** The readings of one reply, or word that the window must be split. */
    private record Page(List<Contents.Reading> readings, int seriesCount, String digest, boolean tooMuch) {}

    @Override
    public String name() {
        return "ENTSO-E";
    }

    @Override
    public String urlVariable() {
        return "ENTSOE_ENDPOINT_URL";
    }

    @Override
    public String defaultUrl() {
        return "https://web-api.tp.entsoe.eu/api";
    }

    @Override
    public Optional<String> tokenVariable() {
        return Optional.of("ENTSOE_API_KEY");
    }

    @Override
    public void awaitTurn(URI request) {
        RATE.awaitTurn(name(), WebClient.host(request), 1);
    }

    @Override
    public int connections() {
        return 4;
    }

    @Override
    public Set<MarketData> offers(BiddingZone zone) {
        return zone.neighbours().isEmpty()
                ? EnumSet.complementOf(EnumSet.of(MarketData.FLOWS))
                : EnumSet.allOf(MarketData.class);
    }

    @Override
    public List<Job> jobs(Downloader downloader, BiddingZone zone, Set<MarketData> kinds, Window days) {
        Map<String, String> queries = new LinkedHashMap<>();
        for (MarketData kind : kinds) {
            String subject = Service.subject(kind);
            switch (kind) {
                case PRICES ->
                    queries.put(
                            subject,
                            Downloader.query(
                                            "documentType",
                                            "A44",
                                            "in_Domain",
                                            zone.eic(),
                                            "out_Domain",
                                            zone.eic(),
                                            "contract_MarketAgreement.type",
                                            "A01")
                                    + (zone.code().matches("DE-LU|AT")
                                            ? "&classificationSequence_AttributeInstanceComponent.position=1"
                                            : ""));
                case LOAD, LOAD_FORECAST ->
                    queries.put(
                            subject,
                            Downloader.query(
                                    "documentType",
                                    "A65",
                                    "processType",
                                    kind == MarketData.LOAD ? "A16" : "A01",
                                    "outBiddingZone_Domain",
                                    zone.eic()));
                case GENERATION ->
                    queries.put(
                            subject,
                            Downloader.query("documentType", "A75", "processType", "A16", "in_Domain", zone.eic()));
                case GENERATION_FORECAST ->
                    queries.put(
                            subject,
                            Downloader.query("documentType", "A69", "processType", "A01", "in_Domain", zone.eic()));
                case FLOWS ->
                    zone.neighbours().stream().map(BiddingZone::named).forEach(other -> {
                        queries.put(
                                "flows to " + other.code(),
                                Downloader.query(
                                        "documentType", "A11", "out_Domain", zone.eic(), "in_Domain", other.eic()));
                        queries.put(
                                "flows from " + other.code(),
                                Downloader.query(
                                        "documentType", "A11", "out_Domain", other.eic(), "in_Domain", zone.eic()));
                    });
            }
        }
        List<Job> jobs = new ArrayList<>();
        queries.forEach((subject, query) -> days.pieces(WINDOW_DAYS)
                .forEach(window -> jobs.add(new Job(
                        subject,
                        () -> Contents.of(
                                "ENTSO-E's " + subject + " for " + window, download(downloader, query, window))))));
        return jobs;
    }

    private List<Contents.Reading> download(Downloader downloader, String query, Window window) {
        List<Contents.Reading> readings = new ArrayList<>();
        String previous = "";
        for (int offset = 0; ; offset += SERIES_PER_PAGE) {
            Optional<Page> page = page(downloader, query, window, offset);
            if (page.isEmpty()) {
                break;
            }
            // A page that repeats the last one shows that the offset was ignored.
            if (page.get().tooMuch() || page.get().digest().equals(previous) || offset > LAST_OFFSET) {
                if (window.halves().isEmpty()) {
                    throw new MuskoxException("ENTSO-E refuses even the single day " + window + " as too much data.");
                }
                return window.halves().stream()
                        .flatMap(half -> download(downloader, query, half).stream())
                        .toList();
            }
            readings.addAll(page.get().readings());
            if (page.get().seriesCount() != SERIES_PER_PAGE) {
                break;
            }
            previous = page.get().digest();
        }
        // Replies run over to whole days, and EXAA never stands in for the coupled auction.
        return Contents.of("", readings).between(window.start(), window.end()).readings().stream()
                .filter(reading -> !reading.quantity().name().equals(Quantity.EXAA_PRICE))
                .toList();
    }

    private Optional<Page> page(Downloader downloader, String query, Window window, int offset) {
        String period = Downloader.query(
                "periodStart",
                PERIOD.format(Instant.ofEpochSecond(window.start())),
                "periodEnd",
                PERIOD.format(Instant.ofEpochSecond(window.end())));
        var tooMuch = new AtomicBoolean();
        Optional<Page> page = downloader.get(
                "?" + query + "&" + period + (offset == 0 ? "" : "&offset=" + offset),
                Expiry.ofReadings(window, Page::readings),
                reply -> {
                    if (reply.status() == 401 || reply.status() == 403) {
                        throw new MuskoxException("ENTSO-E did not accept the token (HTTP " + reply.status()
                                + "). Check ENTSOE_API_KEY, and that API access is switched on for your account.");
                    }
                    if (!reply.isSuccess()
                            && !new String(reply.body(), UTF_8).contains("Acknowledgement_MarketDocument")) {
                        throw downloader.refused(reply);
                    }
                    List<EntsoeXml> documents = Archives.unpack("ENTSO-E's reply", reply.body()).stream()
                            .map(entry -> EntsoeXml.parse(entry.name(), Encodings.toUtf8(entry.bytes())))
                            .toList();
                    Optional<String> reason = documents.getFirst().refusal();
                    tooMuch.set(reason.filter(TOO_MUCH.asPredicate()).isPresent());
                    if (reason.isPresent()
                            && !tooMuch.get()
                            && !Text.lower(reason.get()).contains("no matching data")) {
                        throw new MuskoxException("ENTSO-E refused the request for " + window + ": " + reason.get());
                    }
                    List<Contents.Reading> readings = documents.stream()
                            .flatMap(document -> document.contents().readings().stream())
                            .toList();
                    return Optional.of(new Page(
                                    readings,
                                    documents.stream()
                                            .mapToInt(EntsoeXml::seriesCount)
                                            .sum(),
                                    readings.toString(),
                                    false))
                            .filter(_ -> reason.isEmpty());
                });
        return tooMuch.get() ? Optional.of(new Page(List.of(), 0, "", true)) : page;
    }
}
