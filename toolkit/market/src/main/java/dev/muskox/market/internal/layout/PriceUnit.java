package dev.muskox.market.internal.layout;

import dev.muskox.market.internal.names.Names;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The unit of a price, as far as some text gives it. Currencies are named, never converted.
 *
 * @param currency its ISO code in lower case, {@code dollar} or {@code crown} if the text leaves the country open, or empty
 * @param hundredths whether it is in cents, pence or öre
 * @param energy mwh, kwh or empty
 */
public record PriceUnit(String currency, boolean hundredths, String energy) {
    public static final PriceUnit NONE = new PriceUnit("", false, "");

    private static final String ENERGY = "(?:per_)?(?:(?<energy>[mk])wh[re]?|megawatt_hour)";
    private static final String MONEY = Names.CURRENCIES
            + "|euros?|euro_?cents?|pounds?|dollars?|zl|zł|kc|lei|tl|yen|kr|cts?|cents?|snt|pence|ore|øre|currency";
    /** A lone p or c is money only right before its unit of energy. */
    private static final Pattern UNIT = Pattern.compile("(?:^|_)(?:in_)?(?:(?<money>" + MONEY
            + "|[pc](?=_(?:per_)?kwh))" + "(?:_" + ENERGY + ")?|" + ENERGY.replace("<energy>", "<alone>") + ")(?=_|$)");

    public static PriceUnit in(String text) {
        PriceUnit found = NONE;
        for (Matcher unit = UNIT.matcher(spelt(text)); unit.find(); ) {
            String money = Objects.requireNonNullElse(unit.group("money"), "");
            String scale = unit.group("energy") != null ? unit.group("energy") : unit.group("alone");
            found = found.or(new PriceUnit(
                    currency(money),
                    money.matches("euro_?cents?|cts?|cents?|snt|c|pence|p|ore|øre"),
                    scale != null ? scale + "wh" : unit.group().endsWith("hour") ? "mwh" : ""));
        }
        return found;
    }

    /** The text's words without those of the unit. */
    static String wordsBeside(String text) {
        return Names.slug(UNIT.matcher(spelt(text)).replaceAll(""));
    }

    private static String spelt(String text) {
        return Names.words(text.replaceAll("\\b(AU?|NZ|CA?|US)\\$", " $1D ")
                .replaceAll(" ([AC])D ", " $1$1D ")
                .replace(" AAD ", " AUD ")
                .replace(" CCD ", " CAD ")
                .replace("£", " gbp ")
                .replace("$", " dollar ")
                .replace("¢", " ct ")
                .replaceAll("[¥円]", " jpy "));
    }

    private static String currency(String money) {
        return switch (money) {
            case "pound", "pounds", "pence", "p" -> "gbp";
            case "dollar", "dollars" -> "dollar";
            case "kr", "ore", "øre" -> "crown";
            case "zl", "zł" -> "pln";
            case "kc" -> "czk";
            case "lei" -> "ron";
            case "tl" -> "try";
            case "yen" -> "jpy";
            default -> money.matches("eur.*|snt") ? "eur" : money.matches(Names.CURRENCIES) ? money : "";
        };
    }

    /** Fills in what this leaves open. */
    public PriceUnit or(PriceUnit other) {
        boolean sameMoney = currency.isEmpty() || (isVague() && !other.currency.isEmpty());
        return new PriceUnit(
                sameMoney ? other.currency : currency,
                hundredths || (!isMoney() && other.hundredths && (energy.isEmpty() || energy.equals(other.energy))),
                energy.isEmpty() ? other.energy : energy);
    }

    public boolean isMoney() {
        return hundredths || !currency.isEmpty();
    }

    public boolean isComplete() {
        return isMoney() && !energy.isEmpty();
    }

    boolean isVague() {
        return currency.matches("dollar|crown");
    }

    /** To whole money for each MWh. */
    double factor() {
        return (energy.equals("kwh") ? 1000 : 1) / (hundredths ? 100.0 : 1);
    }

    /** The ISO code that a vague or absent currency most likely has on this clock, or empty if that would be a wild guess. */
    String likelyCurrency(ZoneId clock) {
        String place = clock.getId();
        if (currency.equals("crown")) {
            return place.endsWith("Stockholm")
                    ? "sek"
                    : place.endsWith("Oslo") ? "nok" : place.endsWith("Copenhagen") ? "dkk" : "";
        }
        if (currency.equals("dollar") || (currency.isEmpty() && hundredths && !isEuropean(clock))) {
            return place.startsWith("Australia/") || place.matches(".*\\+10:00|Etc/GMT-10")
                    ? "aud"
                    : place.endsWith("Auckland")
                            ? "nzd"
                            : place.matches("Canada/.*|America/(Toronto|Edmonton|Vancouver|Montreal)")
                                    ? "cad"
                                    : place.endsWith("Singapore") ? "sgd" : "usd";
        }
        return !currency.isEmpty()
                ? currency
                : isEuropean(clock) && !place.matches("Europe/(London|Istanbul|Kyiv|Kiev)|GB") ? "eur" : "";
    }

    private static boolean isEuropean(ZoneId clock) {
        int hours = clock.getRules()
                        .getStandardOffset(Instant.EPOCH.plus(Duration.ofDays(20_000)))
                        .getTotalSeconds()
                / 3600;
        return hours >= -1 && hours <= 3 && !clock.getId().startsWith("Africa/");
    }
}
