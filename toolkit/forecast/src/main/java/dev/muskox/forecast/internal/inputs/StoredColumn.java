package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.periods.Issue;
import dev.muskox.forecast.internal.periods.Snapshot;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.Screening;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A table's column under its timing. It alone holds values, and hands them out only as of an issue time. */
public final class StoredColumn {
    /** What is used of a column although it was not yet available. */
    public enum Lateness {
        NONE,
        /** Whatever came out before its period began. */
        FORECASTS,
        ANYTHING
    }

    /** How to treat suspect values. */
    public enum Values {
        RAW,
        PLAUSIBLE,
        CAPPED
    }

    /** No clocks change within a month of it. */
    private static final LocalDate ORDINARY_DAY = LocalDate.of(2023, 6, 15);

    private static final int SAMPLED_DAYS = 27;

    public final String name;
    public final Timing timing;
    final boolean isPrice;
    public final boolean isForecast;

    /** By the weather and the holidays that they go by. */
    final Map<List<?>, Estimates> estimates = new ConcurrentHashMap<>();

    private final Issue issue;
    private final MarketDays days;
    private final Supplier<Vintages> source;
    private final boolean screened;
    private final Map<Values, Vintages> versions = new EnumMap<>(Values.class);
    private final Map<Integer, Long> shortestLags = new ConcurrentHashMap<>();
    private List<Screening.Finding> findings = List.of();

    StoredColumn(String name, Timing timing, Supplier<Vintages> source, Issue issue, boolean screened) {
        this.name = name;
        this.timing = timing;
        this.source = source;
        this.issue = issue;
        this.screened = screened;
        days = issue.market().days();
        isPrice = Timings.isPrice(name, timing);
        isForecast = timing.isForecast() && !isPrice;
    }

    public synchronized Vintages versions(Values kind) {
        if (versions.isEmpty()) {
            Vintages raw = source.get();
            Stream.of(Values.values()).forEach(each -> versions.put(each, raw));
            if (screened) {
                var screening = new Screening(name, raw, isPrice, days);
                findings = screening.findings();
                versions.put(Values.PLAUSIBLE, screening.plausible());
                versions.put(Values.CAPPED, screening.capped());
            }
        }
        return Objects.requireNonNull(versions.get(kind));
    }

    public synchronized List<Screening.Finding> findings() {
        versions(Values.RAW);
        return findings;
    }

    /** How far the end of an ordinary delivery day lies beyond what is usually available, in seconds. */
    long shortestLag(int horizon) {
        return shortestLags.computeIfAbsent(horizon, _ -> {
            if (timing instanceof Rule rule) {
                long end = days.end(ORDINARY_DAY);
                return end - rule.dueUntil(issue.of(ORDINARY_DAY, horizon), issue.market(), end);
            }
            // The column's first weeks decide, so that later data cannot change an earlier forecast's features.
            Vintages all = versions(Values.RAW);
            long[] lags = all.size() == 0
                    ? new long[0]
                    : days.dayOf(all.start(0))
                            .datesUntil(days.dayOf(all.end(all.size() - 1)).plusDays(horizon + 2L))
                            .mapToLong(day -> lagOn(day, horizon))
                            .filter(lag -> lag >= 0)
                            .limit(SAMPLED_DAYS)
                            .sorted()
                            .toArray();
            return lags.length == 0 ? (horizon + 1) * TimeText.DAY : lags[lags.length / 2];
        });
    }

    private long lagOn(LocalDate day, int horizon) {
        long newest = at(day, horizon, days.end(day), Lateness.NONE, Values.RAW).newestEnd();
        return newest == Long.MIN_VALUE ? -1 : Math.max(0, days.end(day) - newest);
    }

    /** Whether the value for this moment came out only after the issue time. */
    public boolean isLate(long moment, LocalDate day, int horizon, Lateness allowed) {
        Vintages all = versions(Values.CAPPED);
        int period = all.countEndedBy(moment);
        long issuedAt = issue.of(day, horizon);
        int version = period < all.size() && all.start(period) <= moment
                ? all.versionAsOf(period, cutOff(issuedAt, moment, allowed))
                : -1;
        return version >= 0 && all.availableAt(version) > issuedAt;
    }

    private long cutOff(long issuedAt, long start, Lateness allowed) {
        return switch (allowed) {
            case NONE -> issuedAt;
            case FORECASTS -> timing instanceof Rule ? Long.MAX_VALUE : Math.max(issuedAt, start);
            case ANYTHING -> Long.MAX_VALUE;
        };
    }

    /** As of the forecast in which the day is number {@code horizon}, and without the periods beyond {@code limit}. */
    Snapshot at(LocalDate day, int horizon, long limit, Lateness allowed, Values kind) {
        Vintages all = versions(kind);
        long issuedAt = issue.of(day, horizon);
        boolean ahead = isForecast || allowed != Lateness.NONE;
        long due = allowed == Lateness.NONE && timing instanceof Rule rule
                ? rule.dueUntil(issuedAt, issue.market(), limit)
                : limit;
        int ended = all.countEndedBy(due);
        // A forecast for a period that runs on past midnight came out with the rest of its day.
        int count = ahead && ended < all.size() && all.start(ended) < due ? ended + 1 : ended;
        long oldest = Math.min(due, days.start(day.minusDays(horizon - 1L))) - Snapshot.STALE;
        return new Snapshot() {
            @Override
            public double mean(long from, long to) {
                return count > 0 && to <= all.end(count - 1)
                        ? all.meanAsOf(from, to, cutOff(issuedAt, from, allowed))
                        : Double.NaN;
            }

            @Override
            public long dueUntil() {
                if (timing instanceof Rule || allowed != Lateness.NONE) {
                    return due;
                }
                long newest = newestEnd();
                return newest == Long.MIN_VALUE ? oldest : Math.min(due, newest);
            }

            @Override
            public long newestEnd() {
                for (int i = count - 1; i >= 0 && all.end(i) > oldest; i--) {
                    if (all.versionAsOf(i, cutOff(issuedAt, all.start(i), allowed)) >= 0) {
                        return all.end(i);
                    }
                }
                return Long.MIN_VALUE;
            }

            @Override
            public void periods(long from, long to, PeriodConsumer each) {
                int end = to >= due ? count : all.countEndedBy(to);
                for (int i = all.countEndedBy(from); i < end; i++) {
                    each.accept(all.start(i), all.end(i));
                }
            }
        };
    }
}
