package dev.muskox.market.internal.table;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.names.BiddingZone;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of several bidding zones. Its own zone's columns have plain names, and each other's have the zone before the unit, as
 * in {@code price_fr_eur_mwh}.
 */
public final class ZoneColumns {
    private static final Pattern UNIT = Pattern.compile("(_[a-z]{3}_mwh|_mw)?$");
    /** The shortest quantity wins, so that "de_lu" is not taken for Luxembourg. */
    private static final Pattern ZONED =
            Pattern.compile("(.+?)_(" + BiddingZone.slugPattern() + ")(_[a-z]{3}_mwh|_mw)?");
    /** Flows are named from the table's own zone, and the other two are no zone's day-ahead price. */
    private static final Pattern ONLY_AT_HOME = Pattern.compile("(scheduled_)?flow_.*|price_(neighbours|exaa)_.*");

    /** A column of another zone, and the name that it has there. */
    public record Foreign(String name, BiddingZone zone, String plainName) {}

    private final TimeTable table;
    private final Optional<BiddingZone> home;
    private final Map<String, Foreign> foreign = new LinkedHashMap<>();

    public ZoneColumns(TimeTable table) {
        this.table = table;
        home = table.biddingZone().map(BiddingZone::findOrMake);
        List<Foreign> all = table.columns().stream()
                .flatMap(name -> parse(name).stream())
                .filter(column -> home.filter(
                                own -> own.slug().equals(column.zone().slug()))
                        .isEmpty())
                .toList();
        // Words such as "no" and "at" end other names too, so a zone must have a price or a load.
        Set<BiddingZone> zones = all.stream()
                .filter(column -> NameRules.namesPrice(column.plainName()) || NameRules.isLoad(column.plainName()))
                .map(Foreign::zone)
                .collect(Collectors.toSet());
        all.stream()
                .filter(column -> zones.contains(column.zone()))
                .forEach(column -> foreign.put(column.name(), column));
    }

    /** By the name alone. */
    public static Optional<Foreign> parse(String name) {
        Matcher parts = ZONED.matcher(name);
        return parts.matches() && !ONLY_AT_HOME.matcher(name).matches()
                ? Optional.of(new Foreign(
                        name,
                        BiddingZone.named(parts.group(2)),
                        parts.group(1) + Objects.requireNonNullElse(parts.group(3), "")))
                : Optional.empty();
    }

    /** The name that a zone's column has in another zone's table. */
    public static String abroad(String plainName, BiddingZone zone) {
        return UNIT.matcher(plainName).replaceFirst("_" + zone.slug() + "$0");
    }

    public Optional<Foreign> foreign(String name) {
        return Optional.ofNullable(foreign.get(name));
    }

    public Collection<Foreign> foreign() {
        return foreign.values();
    }

    /** The table's own comes first. */
    public List<BiddingZone> zones() {
        return Stream.concat(home.stream(), foreign.values().stream().map(Foreign::zone))
                .distinct()
                .toList();
    }

    public BiddingZone zone(String name) {
        String slug = BiddingZone.findOrMake(name).slug();
        List<String> codes = zones().stream().map(BiddingZone::code).toList();
        return zones().stream()
                .filter(zone -> zone.slug().equals(slug))
                .findFirst()
                .orElseThrow(() -> codes.isEmpty()
                        ? new MuskoxException("The table does not say which bidding zones it has, so "
                                + Text.quote(name) + " is not among them. Give its files a column named zone.")
                        : Suggestions.unknown("bidding zone in this table named", name, codes));
    }

    /** Where a zone stands among these codes, under any of its names. */
    public static int indexOf(String zone, List<String> codes) {
        String slug = BiddingZone.findOrMake(zone).slug();
        return IntStream.range(0, codes.size())
                .filter(i -> BiddingZone.findOrMake(codes.get(i)).slug().equals(slug))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown("forecast zone", zone, codes));
    }

    public boolean isHome(BiddingZone zone) {
        return home.filter(zone::equals).isPresent();
    }

    /** The columns under the names and rules that they have in the zone's own table. Those of no zone, such as a fuel's price, stay. */
    public Map<String, Series> seenFrom(BiddingZone zone) {
        Set<String> zoned = foreign.values().stream().map(Foreign::plainName).collect(Collectors.toSet());
        Map<String, Series> own = new LinkedHashMap<>();
        Map<String, Series> others = new LinkedHashMap<>();
        for (String name : table.columns()) {
            Foreign column = foreign.get(name);
            if (column != null && column.zone().equals(zone)) {
                own.put(column.plainName(), table.series(name));
            } else if (column == null
                    && (zoned.contains(name) || NameRules.ours(name).isPresent())) {
                if (!ONLY_AT_HOME.matcher(name).matches()) {
                    String renamed = abroad(
                            name,
                            home.orElseThrow(() -> new MuskoxException("The table does not say which zone " + name
                                    + " is of. Name it with --zone, or marketReader().biddingZone(...).")));
                    others.put(renamed, keepingTimes(name, renamed, zone));
                }
            } else if (!ONLY_AT_HOME.matcher(name).matches()) {
                others.put(name, keepingTimes(name, name, zone));
            }
        }
        others.forEach(own::putIfAbsent);
        return own;
    }

    /** A rule that counts from the auction would move with it, to a zone whose auction is at another time. */
    private Series keepingTimes(String name, String renamed, BiddingZone zone) {
        Series series = table.series(name);
        Timings here = Timings.of(table);
        var there = new Timings(Optional.of(zone.code()), table.timeZone());
        if (there.market().equals(here.market())
                || !(here.of(name, series) instanceof Rule rule)
                || (SeriesData.of(series).timing().isEmpty()
                        && NameRules.ours(renamed).isPresent())) {
            return series;
        }
        return rule.equals(Rule.AUCTION) && here.market().equals(MarketRules.COUPLED)
                ? new Series(series, Rule.COUPLED_AUCTION)
                : rule.isAuction() || rule.kind() == Rule.Kind.AFTER_PERIOD || rule.equals(Rule.ALWAYS)
                        ? series
                        : new Series(series, here.vintages(name, series));
    }

    /** The names, with other zones' columns counted rather than listed where they are many. */
    public static List<String> brief(Collection<String> names) {
        List<Foreign> abroad =
                names.stream().flatMap(name -> parse(name).stream()).toList();
        if (abroad.size() <= 6) {
            return List.copyOf(names);
        }
        return Stream.concat(
                        names.stream().filter(name -> parse(name).isEmpty()),
                        Stream.of(abroad.size() + " columns of "
                                + Text.count(
                                        abroad.stream()
                                                .map(Foreign::zone)
                                                .distinct()
                                                .count(),
                                        "other zone")))
                .toList();
    }
}
