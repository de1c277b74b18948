package dev.muskox.weather;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.names.CsvText;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A box on the globe, in degrees north and east. It runs eastward from {@code west}, so both -5 to 10 and 355 to 10
 * cross the 0 meridian.
 */
public record Region(double south, double north, double west, double east) implements Serializable {
    public static final Region GERMANY = new Region(47, 55, 6, 15);
    public static final Region FRANCE = new Region(42, 51, -5, 8);
    public static final Region IBERIA = new Region(36, 44, -10, 4);
    public static final Region NORDICS = new Region(55, 71, 4, 32);
    public static final Region EUROPE = new Region(35, 71, -11, 32);
    /** Open ocean, as a control: its weather should not help a European forecast. */
    public static final Region PACIFIC = new Region(-10, 10, -160, -140);

    public static final Region GLOBE = new Region(-90, 90, 0, 360);

    private static final Map<String, Region> BY_NAME = new TreeMap<>(Map.of(
            "germany", GERMANY, "france", FRANCE, "iberia", IBERIA, "nordics", NORDICS, "europe", EUROPE, "pacific",
            PACIFIC, "globe", GLOBE));

    public Region {
        if (!(south >= -90
                && south <= north
                && north <= 90
                && west >= -180
                && west <= 360
                && east >= -180
                && east <= 360)) {
            throw new MuskoxException(Text.format(
                    "%s,%s,%s,%s is not a region. Give south, north, west, east: latitudes rising from -90 to 90, longitudes from -180 to 360.",
                    south, north, west, east));
        }
    }

    /** A name such as "germany", or south, north, west and east such as "47,55,6,15". */
    public static Region parse(String text) {
        if (!text.contains(",")) {
            return Optional.ofNullable(BY_NAME.get(Text.lower(text.strip())))
                    .orElseThrow(() -> Suggestions.unknown("region", text, BY_NAME.keySet()));
        }
        String[] parts = text.split(",", -1);
        if (parts.length != 4 || !Stream.of(parts).allMatch(part -> part.strip().matches("[+-]?\\d+(\\.\\d+)?"))) {
            throw new MuskoxException(Text.quote(text)
                    + " is not a region. Give four numbers: south, north, west, east, like 47,55,6,15.");
        }
        double[] edges = Stream.of(parts).mapToDouble(Double::parseDouble).toArray();
        return new Region(edges[0], edges[1], edges[2], edges[3]);
    }

    @Override
    public String toString() {
        return Text.format(
                "%s to %s N, %s to %s E",
                CsvText.number(south), CsvText.number(north), CsvText.number(west), CsvText.number(east));
    }
}
