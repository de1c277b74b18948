package dev.muskox.market.internal.availability;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Finds a column's timing, and carries it through changes of a table. */
public final class Timings {
    /** The days at a column's start that show whether it only repeats one value a day. */
    private static final int PROBE_DAYS = 14;

    private static final int FEWEST_CHANGES = 4;

    private final MarketRules market;
    private final boolean zoneIsKnown;

    public Timings(Optional<String> biddingZone, ZoneId clock) {
        Optional<MarketRules> rules = MarketRules.ofZone(biddingZone);
        market = rules.orElseGet(() -> MarketRules.onClock(clock));
        zoneIsKnown = rules.isPresent();
    }

    public static Timings of(TimeTable table) {
        return new Timings(table.biddingZone(), table.timeZone());
    }

    public MarketRules market() {
        return market;
    }

    /** The series' own timing, or else that of its name. */
    public Timing of(String name, Series series) {
        return SeriesData.of(series).timing().orElseGet(() -> byName(name, series));
    }

    public Rule byName(String name, Series series) {
        Rule rule = NameRules.find(name).orElse(Rule.ACTUAL);
        if (NameRules.ours(name).isPresent()) {
            if (!zoneIsKnown || market.equals(MarketRules.COUPLED) || !NameRules.isAbroad(name)) {
                return rule;
            }
            return rule.isAuction() ? Rule.COUPLED_AUCTION : new Rule(Rule.Kind.ON_THE_CLOCK, -1, 10 * TimeText.HOUR);
        }
        if (rule.isForecast() || series.isEmpty()) {
            return rule;
        }
        // One price a day is more likely a fuel's close than an auction's result.
        if (series.end(0) - series.start(0) >= 23 * TimeText.HOUR) {
            return Rule.ACTUAL;
        }
        return repeatsThroughTheDay(series) ? Rule.DAILY_CLOSE : rule;
    }

    /** As a daily quote does that was filled forward, by pandas for example. */
    private static boolean repeatsThroughTheDay(Series series) {
        long lastChange = Long.MIN_VALUE / 2;
        int changes = 0;
        for (int i = 1; i < series.size() && series.start(i) < series.start(0) + PROBE_DAYS * TimeText.DAY; i++) {
            if (series.value(i) != series.value(i - 1)) {
                if (series.start(i) - lastChange < 23 * TimeText.HOUR) {
                    return false;
                }
                lastChange = series.start(i);
                changes++;
            }
        }
        return changes >= FEWEST_CHANGES;
    }

    /** Whether the column is an auction's results, which are never used before they are out. */
    public static boolean isPrice(String name, Timing timing) {
        return (timing instanceof Rule rule && rule.isAuction())
                || (timing.isForecast()
                        && NameRules.find(name).filter(Rule::isAuction).isPresent()
                        && !timing.equals(Rule.ALWAYS));
    }

    public Vintages vintages(String name, Series series) {
        return vintages(of(name, series), series, market);
    }

    public static Vintages vintages(Timing timing, Series series, MarketRules market) {
        return switch (timing) {
            case Vintages own -> own;
            case Rule rule -> Vintages.of(series, rule.times(series, market));
        };
    }

    /** A new name keeps the timing, unless it is one of ours or the old name said nothing. */
    public Series renamed(String from, String to, Series series) {
        Rule rule = byName(from, series);
        boolean keeps = SeriesData.of(series).timing().isEmpty()
                && NameRules.find(from).isPresent()
                && NameRules.ours(to).isEmpty()
                && !rule.equals(byName(to, series));
        return keeps ? new Series(series, rule) : series;
    }

    /** Values that are under the original's rule. It is spelt out if the name no longer gives it, as when it was guessed from the values. */
    public Series part(String name, Series original, Series part) {
        Timing timing = of(name, original);
        return SeriesData.of(original).timing().isEmpty() && timing.equals(byName(name, part))
                ? part
                : new Series(part, timing);
    }

    /** The original in other periods. These keep their own times only where its rule would make them known too soon. */
    public Series recut(String name, Series original, Vintages versions) {
        Timing timing = of(name, original);
        Series plain = versions.newest();
        if (timing instanceof Rule rule && versions.hasTimes(rule.times(plain, market), 0)) {
            return part(name, original, plain);
        }
        return isPrice(name, timing) ? asPrice(name, versions) : new Series(plain, versions);
    }

    /** Prices with times of their own look like forecasts, unless their name tells. */
    public Series asPrice(String name, Vintages versions) {
        return NameRules.find(name).filter(Rule::isAuction).isPresent()
                ? versions.toSeries()
                : neverOnTrust(versions, true);
    }

    /**
     * Values that come out before their period would pass for forecasts, which are used early on trust. They get the soonest
     * rule that is never trusted and that none of them misses.
     */
    Series neverOnTrust(Vintages versions, boolean fromPrice) {
        if (!versions.hasEarlyVersion()) {
            return versions.toSeries();
        }
        Series plain = versions.newest();
        Rule base = fromPrice ? Rule.AUCTION : new Rule(Rule.Kind.AFTER_PERIOD, 0, 0);
        long[] due = base.times(plain, market);
        long delay = IntStream.range(0, due.length)
                .mapToLong(i -> versions.lastChange(plain.start(i), plain.end(i)) - due[i])
                .reduce(0, Math::max);
        // A rule's text has five digits for the number.
        long unit = delay > 60 * TimeText.DAY ? TimeText.DAY : 60;
        return new Series(
                plain,
                delay == 0
                        ? base
                        : new Rule(
                                fromPrice ? Rule.Kind.AFTER_AUCTION : Rule.Kind.AFTER_PERIOD,
                                0,
                                Math.ceilDiv(delay, unit) * unit));
    }

    /** A value that fills a gap is as late as the newest one before it, and never earlier than any that it could copy. */
    public static Series filled(Series original, Series filled) {
        Timing timing = SeriesData.of(original).timing().orElse(null);
        if (!(timing instanceof Vintages own)) {
            return timing == null ? filled : new Series(filled, timing);
        }
        var built = new Vintages.Builder();
        long latest = Vintages.ALWAYS;
        long lastStart = 0;
        for (int i = 0; i < filled.size(); i++) {
            int period = own.countEndedBy(filled.start(i));
            int newest = period < own.size() && own.start(period) == filled.start(i)
                    ? own.versionAsOf(period, Long.MAX_VALUE)
                    : -1;
            if (newest < 0) {
                built.add(filled.start(i), filled.end(i), latest + filled.start(i) - lastStart, filled.value(i));
                continue;
            }
            for (int version = own.firstVersion(period); version <= newest; version++) {
                built.add(filled.start(i), filled.end(i), own.availableAt(version), own.value(version));
            }
            latest = Math.max(latest, own.availableAt(newest));
            lastStart = filled.start(i);
        }
        return built.build().toSeries();
    }

    /**
     * Joins two series of one quantity. With different timings they become versions of each other, and a value that states
     * its time wins over one that a rule gives the same time.
     */
    public Series merge(String name, Series first, Series last, Conflicts conflicts, UnaryOperator<String> message) {
        List<Timing> own = Stream.concat(SeriesData.of(first).timing().stream(), SeriesData.of(last).timing().stream())
                .distinct()
                .toList();
        if (own.isEmpty() || (own.size() == 1 && own.getFirst() instanceof Rule)) {
            Series merged = Overlaps.merge(first, last, conflicts, message);
            return own.isEmpty() ? merged : new Series(merged, own.getFirst());
        }
        boolean firstIsStamped = of(name, first) instanceof Vintages;
        Conflicts ties = firstIsStamped == of(name, last) instanceof Vintages
                ? conflicts
                : firstIsStamped ? Conflicts.KEEP_FIRST : Conflicts.KEEP_LAST;
        Vintages both = interleave(List.of(vintages(name, first), vintages(name, last)), ties, message);
        return isPrice(name, of(name, first)) || isPrice(name, of(name, last)) ? asPrice(name, both) : both.toSeries();
    }

    private static Vintages interleave(List<Vintages> both, Conflicts ties, UnaryOperator<String> message) {
        long[] edges = both.stream()
                .flatMapToLong(each -> IntStream.range(0, each.size())
                        .boxed()
                        .flatMapToLong(i -> LongStream.of(each.start(i), each.end(i))))
                .sorted()
                .distinct()
                .toArray();
        var built = new Vintages.Builder();
        for (int i = 0; i + 1 < edges.length; i++) {
            long start = edges[i];
            long end = edges[i + 1];
            SortedMap<Long, Double> versions = new TreeMap<>();
            for (Vintages each : both) {
                int period = each.countEndedBy(start);
                if (period < each.size() && each.start(period) <= start) {
                    IntStream.range(each.firstVersion(period), each.firstVersion(period + 1))
                            .filter(version -> !Double.isNaN(each.value(version)))
                            .forEach(version -> versions.merge(
                                    each.availableAt(version),
                                    each.value(version),
                                    (one, other) -> Overlaps.settle(start, one, other, ties, message) ? one : other));
                }
            }
            versions.forEach((time, value) -> built.add(start, end, time, value));
        }
        return built.build();
    }
}
