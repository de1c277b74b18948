package dev.muskox.market.internal.names;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Column names: lower-case words joined by underscores, which are safe in CSV, spreadsheets and HTML. */
public final class Names {
    public static final String PRICE = "price_eur_mwh";

    /** Those of electricity markets, as a regular expression. */
    public static final String CURRENCIES =
            "eur|gbp|pln|chf|ron|bgn|uah|dkk|nok|sek|czk|huf|try|rsd|mkd|usd|cad|aud|nzd|jpy|sgd|inr|brl|mxn";

    /** The heading of the column that says when a row's values came out. */
    public static final String AVAILABLE_AT = "available_at";

    private static final Pattern ALREADY_SLUG = Pattern.compile("[a-z0-9]+(?:_[a-z0-9]+){0,30}");
    private static final Pattern ACCENTS = Pattern.compile("(?<=\\p{IsLatin})\\p{M}+");
    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}\\p{M}]+");
    private static final Pattern CAPITAL =
            Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\d)(?=\\p{Lu}{2})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})(?!.wh)");
    private static final Pattern END_UNDERSCORES = Pattern.compile("^_|_$");

    /** The key under which a Parquet file has a table's labels. */
    public static final String PARQUET_LABELS = "muskox.labels";

    private Names() {}

    public static String slug(String text) {
        if (ALREADY_SLUG.matcher(text).matches()) {
            return text;
        }
        String plain = ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("");
        String words = Text.lower(Normalizer.normalize(plain, Normalizer.Form.NFC))
                .replace("ß", "ss")
                .replace("€", " eur ")
                .replace("%", " percent ");
        return END_UNDERSCORES
                .matcher(SEPARATORS.matcher(words).replaceAll("_"))
                .replaceAll("");
    }

    /** The same, with words also parted where a capital starts one, as in "SpotPriceEUR". */
    public static String words(String text) {
        return slug(CAPITAL.matcher(text.replaceAll("(?i)([kmg])wh", "$1wh")).replaceAll(" "));
    }

    public static String ofColumn(String text) {
        String name = slug(text);
        if (name.isEmpty() || name.equals("timestamp")) {
            throw new MuskoxException(
                    Text.quote(text) + " cannot name a column. Use letters or digits, and not \"timestamp\".");
        }
        return name;
    }

    /** The known name that the user means. */
    public static String find(String text, Collection<String> known) {
        String name = slug(text);
        if (known.contains(name)) {
            return name;
        }

        throw Suggestions.unknown("column", text, known);
    }

    /** The unit that a name ends with, for an axis or a heading; empty if it has none. */
    public static String unit(String column) {
        Matcher price = Pattern.compile(".*_([a-z]{3})_mwh").matcher(column);
        if (price.matches() && column.contains("price")) {
            return price.group(1).toUpperCase(Locale.ROOT) + "/MWh";
        }
        return column.endsWith("_mw") ? "MW" : "";
    }
}
