package dev.muskox.market.internal.fetch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.market.MarketData;
import dev.muskox.market.internal.formats.JsonTables;
import dev.muskox.market.internal.formats.SmardSeries;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.read.Auctions;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files behind SMARD's charts: one for each series and week, listed in an index. */
public final class SmardService implements Service {
    private static final RateLimit RATE = new RateLimit(20, Duration.ofSeconds(1));
    /** Weeks are an hour longer in autumn. */
    private static final long LONGEST_WEEK = 7 * TimeText.DAY + TimeText.HOUR;

    @Override
    public String name() {
        return "SMARD";
    }

    @Override
    public String urlVariable() {
        return "MUSKOX_SMARD_URL";
    }

    @Override
    public String defaultUrl() {
        return "https://www.smard.de/app/chart_data";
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
        return seriesOf(zone)
                .map(SmardSeries::kind)
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(MarketData.class)));
    }

    private static Stream<SmardSeries> seriesOf(BiddingZone zone) {
        return SmardSeries.ALL.stream()
                .filter(series -> series.kind() == MarketData.PRICES
                        ? zone.equals(series.quantity().zone())
                        : zone.code().matches("DE-LU|DE|AT|LU|DE-AT-LU"));
    }

    @Override
    public List<Job> jobs(Downloader downloader, BiddingZone zone, Set<MarketData> kinds, Window days) {
        List<Job> jobs = new ArrayList<>();
        seriesOf(zone).filter(series -> kinds.contains(series.kind())).forEach(series -> {
            // Prices are all filed under the German region, and each is taken at the resolution that it was traded at.
            boolean prices = series.kind() == MarketData.PRICES;
            long change = prices ? Math.clamp(Auctions.QUARTER_HOURS_BEGAN, days.start(), days.end()) : days.start();
            String region = prices ? BiddingZone.DE_LU.code() : zone.code();
            jobs.add(new Job(series.quantity().name(), () -> Contents.of(name(), List.of())));
            jobs.addAll(weeks(downloader, series, region, "hour", new Window(days.start(), change)));
            jobs.addAll(weeks(downloader, series, region, "quarterhour", new Window(change, days.end())));
        });
        return jobs;
    }

    private List<Job> weeks(Downloader downloader, SmardSeries series, String region, String resolution, Window days) {
        if (days.start() == days.end()) {
            return List.of();
        }
        String folder = "/" + series.id() + "/" + region + "/";
        // The index grows every week, so it is cached for these days alone. The fragment is never sent.
        JsonNode index = downloader
                .get(
                        folder + "index_" + resolution + ".json#" + days.end(),
                        Expiry.ofPeriodUntil(
                                days.end(),
                                root -> root.path("timestamps")
                                        .valueStream()
                                        .anyMatch(start -> start.asLong() / 1000 + LONGEST_WEEK >= days.end())),
                        downloader::json)
                .orElse(MissingNode.getInstance());
        return index.path("timestamps")
                .valueStream()
                .mapToLong(JsonNode::asLong)
                .filter(millis ->
                        millis / 1000 < days.end() && millis / 1000 + LONGEST_WEEK - 2 * TimeText.HOUR > days.start())
                .mapToObj(millis -> {
                    String file = series.id() + "_" + region + "_" + resolution + "_" + millis + ".json";
                    return new Job(
                            series.quantity().name(),
                            () -> downloader
                                    .get(
                                            folder + file,
                                            Expiry.ofReadings(Window.weekFrom(millis / 1000), Contents::readings),
                                            reply -> downloader
                                                    .json(reply)
                                                    .filter(root ->
                                                            !root.path("series").isEmpty())
                                                    .map(root -> JsonTables.smard(
                                                            "SMARD's " + file, root, series, ReadOptions.DEFAULTS)))
                                    .orElse(Contents.of(file, List.of()))
                                    .between(days.start(), days.end()));
                })
                .toList();
    }
}
