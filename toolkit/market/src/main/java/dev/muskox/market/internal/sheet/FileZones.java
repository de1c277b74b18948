package dev.muskox.market.internal.sheet;

import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.names.Names;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Time zones as files name them. "CET" means Central European time in summer too, as the portals use it. */
final class FileZones {
    private static final Pattern FIXED = Pattern.compile("(?:utc|gmt) ?([+-]\\d{1,2})(?::?(\\d\\d))?");
    private static final Pattern REGION = Pattern.compile("[A-Z][a-z]+/[A-Z]\\w+");
    private static final Set<String> SUMMER = Set.of("cest", "mesz", "eest", "west", "bst");
    private static final Map<String, ZoneId> BY_ABBREVIATION = new HashMap<>();

    static {
        Map.of(
                        "UTC",
                        "z utc gmt",
                        "Europe/Brussels",
                        "cet cest cet/cest mez mesz mez/mesz",
                        "Europe/Helsinki",
                        "eet eest eet/eest",
                        "Europe/Lisbon",
                        "wet west wet/west bst")
                .forEach((zone, names) ->
                        Stream.of(names.split(" ", -1)).forEach(name -> BY_ABBREVIATION.put(name, ZoneId.of(zone))));
    }

    /** Beside each time these are exact. In a heading, EST often stands for New York's clock all year. */
    private static final Map<String, Integer> OVERSEAS = Map.of(
            "est", -5, "edt", -4, "cst", -6, "cdt", -5, "mst", -7, "mdt", -6, "pst", -8, "pdt", -7, "aest", 10, "aedt",
            11);

    private static final Pattern FAR_AWAY = Pattern.compile("\\b([ECMP][SDP]T|AE[SD]T|JST|NZ[SD]T)\\b|_[ecp]pt\\b");
    private static final Pattern IN_TITLE = Pattern.compile("\\b(UTC|GMT|CES?T|MES?Z|EES?T|WET)\\b.*");

    private FileZones() {}

    static @Nullable Integer hoursOf(String abbreviation) {
        return OVERSEAS.get(abbreviation);
    }

    static Optional<String> overseasIn(String text) {
        return FAR_AWAY.matcher(text)
                .results()
                .map(found -> found.group().replace("_", ""))
                .findFirst();
    }

    /** A title has other words too, so only capitals count. */
    static Optional<ZoneId> inTitle(String title) {
        return IN_TITLE.matcher(title).results().findFirst().flatMap(found -> in(found.group()));
    }

    static boolean isAbbreviation(String word) {
        return BY_ABBREVIATION.containsKey(word) || OVERSEAS.containsKey(word) || word.equals("uhr");
    }

    static @Nullable ZoneId ofAbbreviation(String word) {
        return BY_ABBREVIATION.get(word);
    }

    static boolean isSummer(String abbreviation) {
        return SUMMER.contains(abbreviation);
    }

    /** The zone in a text such as "MTU (CET/CEST)", "utc_timestamp" or "Time (UTC+1)". */
    static Optional<ZoneId> in(String text) {
        Matcher fixed = FIXED.matcher(Text.lower(text));
        if (fixed.find() && Math.abs(Integer.parseInt(fixed.group(1))) <= 14) {
            int minutes = fixed.group(2) == null ? 0 : Integer.parseInt(fixed.group(2));
            return Optional.of(ZoneOffset.ofTotalSeconds(
                    Integer.parseInt(fixed.group(1)) * 3600 + (fixed.group(1).startsWith("-") ? -60 : 60) * minutes));
        }
        Matcher region = REGION.matcher(text);
        if (region.find() && ZoneId.getAvailableZoneIds().contains(region.group())) {
            return Optional.of(ZoneId.of(region.group()));
        }
        return Stream.of(Names.words(text).split("_", -1))
                .filter(word -> word.length() > 1)
                .map(word -> word.matches("\\w*(hour|time|date|stamp|minutes\\d*)(utc|gmt)") ? "utc" : word)
                .map(BY_ABBREVIATION::get)
                .filter(Objects::nonNull)
                .findFirst();
    }
}
