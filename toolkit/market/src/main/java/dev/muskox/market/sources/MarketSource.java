package dev.muskox.market.sources;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.market.MarketData;
import dev.muskox.market.Quality;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.fetch.Connection;
import dev.muskox.market.internal.fetch.Downloader;
import dev.muskox.market.internal.fetch.EnergyChartsService;
import dev.muskox.market.internal.fetch.EntsoeService;
import dev.muskox.market.internal.fetch.Service;
import dev.muskox.market.internal.fetch.SmardService;
import dev.muskox.market.internal.fetch.Window;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.time.Gaps;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A service to download one bidding zone's market data from. Replies are cached, so a fetch that was interrupted
 * resumes. Those with gaps, or about recent weeks, expire. Gaps in what arrives are reported.
 *
 * {@snippet :
 * TimeTable table = entsoe("DE-LU").only(MarketData.PRICES, MarketData.FLOWS).fetch("2023-01-01", "2023-12-31");
 * }
 */
public final class MarketSource {
    private static final Map<String, Service> SERVICES = new TreeMap<>(Map.of(
            "entsoe", new EntsoeService(), "smard", new SmardService(), "energy-charts", new EnergyChartsService()));

    private final Service service;
    private final BiddingZone zone;
    private final Set<MarketData> kinds;
    private final Connection connection;

    private MarketSource(Service service, BiddingZone zone, Set<MarketData> kinds, Connection connection) {
        this.service = service;
        this.zone = zone;
        this.kinds = kinds;
        this.connection = connection;
    }

    /** The service is "entsoe", "smard" or "energy-charts". The zone is a code such as DE-LU or DK1, or an EIC. */
    public static MarketSource named(String service, String zone) {
        Service found = Optional.ofNullable(SERVICES.get(Text.lower(service)))
                .orElseThrow(() -> Suggestions.unknown("source", service, SERVICES.keySet()));
        BiddingZone area =
                zone.matches("\\d\\dY[A-Z\\d-]{13}") ? BiddingZone.findOrMake(zone) : BiddingZone.named(zone);
        if (found.offers(area).isEmpty()) {
            throw new MuskoxException(found.name() + " has no data for " + area.code() + ". Try another source.");
        }
        return new MarketSource(found, area, found.offers(area), Connection.DEFAULT);
    }

    /** SMARD for DE-LU, and Energy-Charts for other zones. */
    public static MarketSource withoutToken(String zone) {
        return named(BiddingZone.named(zone).equals(BiddingZone.DE_LU) ? "smard" : "energy-charts", zone);
    }

    /** By default everything that the service has for the zone is fetched. */
    public MarketSource only(MarketData... wanted) {
        if (List.of(wanted).contains(MarketData.PRICES) && !service.offers(zone).contains(MarketData.PRICES)) {
            zone.requirePriceZone();
        }
        if (wanted.length == 0 || !service.offers(zone).containsAll(List.of(wanted))) {
            throw new MuskoxException("For " + zone.code() + ", " + service.name() + " has "
                    + Text.lower(Text.list(service.offers(zone), 9)) + ". Choose among those.");
        }
        return new MarketSource(service, zone, EnumSet.copyOf(List.of(wanted)), connection);
    }

    /** Another address for the service, such as a proxy's. */
    public MarketSource endpoint(String url) {
        return with(connection.withBaseUrl(url));
    }

    /** ENTSO-E's token, in place of the one in ENTSOE_API_KEY. Keep it out of notebooks that you share. */
    public MarketSource token(String token) {
        return with(connection.withToken(token));
    }

    /** Asks again for everything, in place of any cached reply. */
    public MarketSource refresh() {
        return with(connection.refreshing());
    }

    /** How long the service may be silent; a minute by default. */
    public MarketSource timeout(Duration limit) {
        return with(connection.withPatience(connection.patience().withTimeout(limit)));
    }

    /** How often a request that fails in passing is tried again; five times by default. */
    public MarketSource retries(int count) {
        return with(connection.withPatience(connection.patience().withRetries(count)));
    }

    MarketSource with(Connection changed) {
        return new MarketSource(service, zone, kinds, changed);
    }

    /** Downloads these delivery days, both included. They are Central European days, as the coupled auction's are. */
    public TimeTable fetch(String from, String to) {
        Window days = Window.ofDays(from, to);
        var downloader = new Downloader(service, connection);
        List<Service.Job> jobs = service.jobs(downloader, zone, kinds, days);
        Contents[] replies = new Contents[jobs.size()];
        try (var progress = new Progress("Fetching from " + service.name(), jobs.size())) {
            Parallel.forEach(jobs.size(), service.connections(), index -> {
                replies[index] = jobs.get(index).download().get().between(days.start(), days.end());
                progress.advance(1);
            });
        }
        downloader.sayRemarks();
        if (zone.priceZone().isEmpty() && !kinds.contains(MarketData.PRICES)) {
            Warnings.note(zone.code() + " has several bidding zones, so it has no price of its own.");
        }
        TimeTable table = MarketReader.defaults().home(zone).assemble(List.of(replies));
        if (table.size() == 0) {
            throw new MuskoxException(service.name() + " has not published " + Text.lower(Text.list(kinds, 9)) + " for "
                    + zone.code() + " from " + from + " to " + to + ".");
        }
        Set<String> absent =
                new LinkedHashSet<>(jobs.stream().map(Service.Job::subject).toList());
        IntStream.range(0, jobs.size())
                .filter(index -> replies[index].readings().stream()
                        .anyMatch(reading -> !reading.series().isEmpty()))
                .forEach(index -> absent.remove(jobs.get(index).subject()));
        reportGaps(table, days, absent);
        return table;
    }

    private void reportGaps(TimeTable table, Window days, Set<String> absent) {
        if (!absent.isEmpty()) {
            Warnings.warn(service.name() + " has not published, for any of these days: " + Text.list(absent, 12) + ".");
        }
        List<String> gaps = new ArrayList<>();
        for (String column : table.columns()) {
            List<Quality.Span> missing = Gaps.of(table.series(column), days.start(), days.end());
            // Plants report their own consumption only while they have some.
            if (!missing.isEmpty() && !table.series(column).isEmpty() && !column.contains("_consumption_")) {
                gaps.add(column + " lacks "
                        + TimeText.length(missing.stream()
                                .mapToLong(gap -> gap.length().toSeconds())
                                .sum()) + " from " + missing.getFirst().start());
            }
        }
        if (!gaps.isEmpty()) {
            Warnings.warn(service.name() + " has not published everything: " + Text.list(gaps, 6)
                    + ". quality() lists all gaps.");
        }
    }

    @Override
    public String toString() {
        return service.name() + " for " + zone.code() + ": " + Text.lower(Text.list(kinds, 9));
    }
}
