package dev.muskox.market.internal.layout;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.names.Names;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a file says about one column of values.
 *
 * @param keys in a file with a row for each time and kind, the cells that tell this series from the others
 * @param step the seconds between rows
 */
public record Heading(String text, String slug, Map<Key, String> keys, long step) {
    /** The kinds of column that tell series apart. */
    public enum Key {
        AREA("area|zone|bidding_zone|country|mapcode|areaname"),
        FROM_AREA("out_area"),
        TO_AREA("in_area"),
        SEQUENCE("sequence"),
        TYPE("production_type|productiontype|type|psr_type|variable|series"),
        /** Any other key, such as a node or a provider. These headings are keys even where no time repeats. */
        NAME("(unique|item|series)_id|ticker|symbol|(p?node|hub|location|market|region)(_?(name|id))?"),
        UNIT("(\\w+_)?(currency|units?|uom|einheit|wahrung)"),
        RESOLUTION("\\w*resolution(_?code)?");

        private final String headings;

        Key(String headings) {
            this.headings = headings;
        }
    }

    private static final String UNITS =
            "(?:eur|euro|gbp|pln|chf|usd|ct|cent)_(?:per_)?(?:[km]wh|t|tco2)|[kmg]wh?|eur|percent|c|k|m_s|km_h|w_m2|mm|hpa|t";
    private static final Pattern UNIT_CELL = Pattern.compile(
            "(?:(?:in|power|leistung|energy|energie|price|preis|unit|share|anteil)_)?(" + UNITS + ")(?:_eur_tco2)?");
    private static final Pattern CODE = Pattern.compile(
            "(\\w+_)?(id|ptid|code|nr|number|version|revision|pos|position|group|index|flag|status|sequence)|\\w*(node|region|area|zone|location)id");
    private static final Pattern HAS_UNIT = Pattern.compile(".*_([kmg]wh?)(_.*)?");

    public static Heading of(String text) {
        return new Heading(text.strip(), Names.slug(text.strip()), Map.of(), TimeText.HOUR);
    }

    /** A name with the cell below it, from a row of units. */
    public static Heading withUnit(String name, String unitCell) {
        if (unitCell.matches(".*[£$¢].*")) {
            return of(name + " [" + unitCell + "]");
        }
        Matcher known = UNIT_CELL.matcher(Names.slug(unitCell));
        String unit = known.matches() ? known.group(1) : Names.slug(unitCell);
        if (unitCell.toLowerCase(Locale.ROOT).contains("tco2")
                && Names.slug(name).contains("co2")) {
            unit = "eur_tco2";
        }
        return unit.isEmpty() || ("_" + Names.slug(name) + "_").contains("_" + unit + "_")
                ? of(name)
                : of(name + " [" + unit + "]");
    }

    public static boolean isUnit(String cell) {
        return UNIT_CELL.matcher(Names.slug(cell)).matches() || isMoney(cell);
    }

    private static boolean isMoney(String cell) {
        return PriceUnit.in(cell).isMoney() && PriceUnit.wordsBeside(cell).isEmpty();
    }

    public Heading with(Map<Key, String> cells, long rowStep) {
        return new Heading(text, slug, cells, rowStep);
    }

    /** Whether a cell names a bidding zone or a country that the list has. */
    public static boolean isZone(String cell) {
        return GeneralLayout.zone(cell).isListed();
    }

    /** Which kind of key this column would be, going by its name. */
    public Optional<Key> key() {
        return Stream.of(Key.values()).filter(key -> slug.matches(key.headings)).findFirst();
    }

    /** The cell of that kind, or empty. */
    public String cell(Key key) {
        return keys.getOrDefault(key, "");
    }

    public boolean hasUnit() {
        return HAS_UNIT.matcher(slug).matches();
    }

    /** Whether its numbers would be codes, which name something and measure nothing. */
    public boolean isCode() {
        return CODE.matcher(Names.words(text)).matches();
    }

    public boolean isRowNumber() {
        return slug.matches("index|unnamed_0|index_level_0");
    }
}
