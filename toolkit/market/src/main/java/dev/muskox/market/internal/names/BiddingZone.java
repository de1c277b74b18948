package dev.muskox.market.internal.names;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A bidding zone or a country, with the names that the portals give it. The list is in {@code zones.tsv}.
 *
 * @param auction the time zone of its delivery days, its gate closure and its time of results; "-" for the coupled auction's
 */
public record BiddingZone(
        String code,
        String eic,
        String country,
        ZoneId timeZone,
        List<String> neighbours,
        String auction,
        String place) {
    private static final Pattern OWN_AUCTION =
            Pattern.compile("(.+) \\(((\\S+) (?:[01]\\d|2[0-3]):[0-5]\\d (?:[01]\\d|2[0-3]):[0-5]\\d)\\)");
    private static final Map<String, BiddingZone> BY_NAME = new LinkedHashMap<>();
    private static final List<BiddingZone> ALL = new ArrayList<>();

    static {
        for (String[] row : Resources.rows("zones.tsv")) {
            var zone = new BiddingZone(
                    row[0],
                    row[1],
                    row[2],
                    ZoneId.of(row[3]),
                    row[4].equals("-") ? List.of() : List.of(row[4].split(" ", -1)),
                    row[6],
                    row[7]);
            ALL.add(zone);
            Stream.concat(Stream.of(row[0], row[1]), Stream.of(row[5].split(",", -1)))
                    .forEach(name -> BY_NAME.putIfAbsent(key(name), zone));
        }
        BY_NAME.remove("");
    }

    public static final BiddingZone DE_LU = named("DE-LU");

    /** By code, EIC, or English or German name; a prefix such as "BZN|" does not matter. */
    public static Optional<BiddingZone> find(String name) {
        Matcher own = OWN_AUCTION.matcher(name);
        return name.endsWith(")") && own.matches() && isTimeZone(own.group(3))
                ? Optional.of(findOrMake(own.group(1)).withAuction(own.group(2)))
                : Optional.ofNullable(BY_NAME.get(key(name)));
    }

    private static boolean isTimeZone(String id) {
        return ZoneId.getAvailableZoneIds().contains(id) || id.matches("Z|(UTC|GMT)?[+-](0\\d|1[0-4]):[0-5]\\d");
    }

    /** With a timetable of the user's own. It becomes part of the code, so that it goes wherever a table's zone does. */
    public BiddingZone withAuction(String timetable) {
        return new BiddingZone(
                plainCode() + " (" + timetable + ")", eic, country, timeZone, neighbours, timetable, place);
    }

    public double latitude() {
        return Double.parseDouble(place.split(" ", -1)[0]);
    }

    public double longitude() {
        return Double.parseDouble(place.split(" ", -1)[1]);
    }

    /** Without a timetable of the user's own. */
    public String plainCode() {
        return auction.equals("-") ? code : code.replace(" (" + auction + ")", "");
    }

    /** The zone whose day-ahead price holds here. A country of several zones has none. */
    public Optional<BiddingZone> priceZone() {
        return switch (code) {
            case "DE", "LU" -> Optional.of(DE_LU);
            case "DK", "IT", "NO", "SE" -> Optional.empty();
            default -> Optional.of(this);
        };
    }

    /** The same, or an error that lists the country's zones. */
    public BiddingZone requirePriceZone() {
        return priceZone()
                .orElseThrow(() ->
                        new MuskoxException(code + " has several bidding zones, each with its own price. Choose one of "
                                + Text.list(
                                        ALL.stream()
                                                .filter(zone -> zone.country.equals(country) && !zone.equals(this))
                                                .map(BiddingZone::code)
                                                .toList(),
                                        9)
                                + "."));
    }

    public boolean isListed() {
        return !country.isEmpty();
    }

    public static BiddingZone named(String name) {
        return find(name).orElseThrow(() -> Suggestions.unknown("bidding zone", name, codes()));
    }

    public static List<String> codes() {
        return ALL.stream().map(BiddingZone::code).toList();
    }

    /** Also takes an area that is not in the list, under the name that the file gives it. */
    public static BiddingZone findOrMake(String name) {
        return find(name)
                .orElseGet(() -> new BiddingZone(
                        name.substring(name.indexOf('|') + 1).strip(), name, "", DE_LU.timeZone, List.of(), "-", ""));
    }

    public static Optional<BiddingZone> inTimeZone(ZoneId timeZone) {
        return ALL.stream().filter(zone -> zone.timeZone.equals(timeZone)).findFirst();
    }

    /** A regular expression for any zone's part of a column name. */
    public static String slugPattern() {
        return ALL.stream().map(BiddingZone::slug).collect(Collectors.joining("|"));
    }

    private static String key(String name) {
        return Names.slug(name).replaceFirst("^(bzn|cta|cty|mba|sca)_", "").replace("_", "");
    }

    /** The zone's part of a column name, such as {@code dk1}. */
    public String slug() {
        return Names.slug(plainCode());
    }
}
