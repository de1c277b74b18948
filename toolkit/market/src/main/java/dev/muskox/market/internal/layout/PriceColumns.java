package dev.muskox.market.internal.layout;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.read.Quantity;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells which columns are prices and in which unit, from their headings, a column of units, the titles and the user's word. */
final class PriceColumns {
    static final Pattern PHRASE = Pattern.compile(
            "(day_ahead_(prices?|auction|auktion)|prices?|preis|strompreis|(spot|market)_?price)(_exaa)?");
    private static final Pattern ANY_WORDS = Pattern.compile(
            "|values?|column_\\d+|valor|wert|prix|precio|prezzo|pris|prijs|cena|(el)?spot|settlement_point_price|"
                    + PHRASE);
    private static final Pattern TITLE = Pattern.compile("(?i).*(price|preis|prix|preci|prezz|pris|prijs|cen[ay]).*");

    private final Setting setting;
    private final PriceUnit titled;
    private final boolean titleNamesPrices;

    PriceColumns(Setting setting) {
        this.setting = setting;
        titleNamesPrices = setting.titles().stream().anyMatch(TITLE.asMatchPredicate());
        List<PriceUnit> units = setting.titles().stream()
                .filter(title -> TITLE.matcher(title).matches() || title.matches("(?i).*(currency|unit|wh\\b).*"))
                .map(PriceUnit::in)
                .filter(PriceUnit::isMoney)
                .distinct()
                .toList();
        titled = units.stream().map(PriceUnit::currency).distinct().count() == 1
                ? units.stream().reduce(PriceUnit.NONE, PriceUnit::or)
                : PriceUnit.NONE;
    }

    private PriceUnit unitOf(Heading heading) {
        PriceUnit own = PriceUnit.in(heading.text()).or(PriceUnit.in(heading.cell(Heading.Key.UNIT)));

        return filledIn(filledIn(own, titled), PriceUnit.in(setting.priceUnit()));
    }

    /** Another text's unit of energy goes with its own money. */
    private static PriceUnit filledIn(PriceUnit own, PriceUnit other) {
        return !own.currency().isEmpty() && !own.isVague() && !own.currency().equals(other.currency())
                ? own
                : own.or(other);
    }

    /** {@code name} makes the column's name from a currency. */
    Meaning meaning(Heading heading, UnaryOperator<String> name, @Nullable BiddingZone zone) {
        PriceUnit unit = unitOf(heading);
        BiddingZone place = zone != null && zone.isListed() ? zone : setting.home();
        String currency = unit.likelyCurrency(place != null && place.isListed() ? place.timeZone() : setting.clock());
        // The euro's auctions have hours and quarter-hours. Other lengths are Britain's, America's or Australia's.
        if (!unit.isMoney()
                && (heading.step() == TimeText.HOUR / 2 || heading.step() == 300)
                && (place == null || !place.isListed())) {
            currency = "";
        }
        String shown = currency.toUpperCase(Locale.ROOT) + "/MWh";
        boolean assumed = !unit.currency().equals(currency) || (unit.energy().isEmpty() && !currency.isEmpty());
        String said = currency.isEmpty()
                ? "not stated"
                : shown
                        + (assumed ? ", assumed" : "")
                        + (unit.factor() == 1 ? "" : ", times " + CsvText.number(unit.factor()));
        String doubt = currency.isEmpty()
                ? Text.quote(heading.text()) + " names no currency, so its numbers stay as they are"
                : unit.isVague() && unit.isComplete()
                        ? "its " + unit.currency() + "s are read as " + currency.toUpperCase(Locale.ROOT)
                        : assumed
                                ? Text.quote(heading.text()) + " does not give its whole unit, and is read as "
                                        + (unit.hundredths() ? "hundredths of " : "")
                                        + (unit.energy().equals("kwh") ? shown.replace("MWh", "kWh") : shown)
                                : "";
        return new Meaning(
                        Quantity.named(name.apply(currency).replace("__mwh", ""))
                                .in(zone),
                        currency.isEmpty() ? 1 : unit.factor(),
                        false,
                        false)
                .noted(
                        said,
                        doubt.isEmpty()
                                ? ""
                                : doubt
                                        + ". To state it, pass --unit, such as GBP/MWh or ct/kWh (in Java, marketReader().priceUnit(...)).");
    }

    /** The price that a column in its own words holds, with the currency and MWh in its name; empty if it is no price. */
    Optional<Meaning> ofOwnWords(Heading heading, @Nullable BiddingZone zone) {
        PriceUnit unit = unitOf(heading);
        String words = PriceUnit.wordsBeside(heading.text());
        Optional<BiddingZone> named = BiddingZone.find(words.replaceFirst("^price_|_price$", ""));
        boolean generic = ANY_WORDS.matcher(words).matches();
        boolean ownUnit = PriceUnit.in(heading.text()).isComplete();
        boolean worded = NameRules.namesPrice(words);
        boolean isPrice = unit.isMoney()
                && (ownUnit
                        || worded
                        || ((generic || named.isPresent() || words.matches("sys(tem)?|values?_\\w+"))
                                && PriceUnit.in(heading.text()).energy().isEmpty()
                                && (unit.isComplete()
                                        || titleNamesPrices
                                        || !heading.cell(Heading.Key.UNIT).isEmpty())));
        // A fuel's price is for each tonne, barrel or therm.
        if (!isPrice
                || (unit.energy().isEmpty()
                        && (heading.step() >= 23 * TimeText.HOUR || !(generic || named.isPresent())))) {
            return Optional.empty();
        }
        String stem = generic || named.isPresent() ? "price" : worded || ownUnit ? words : "price_" + words;
        return Optional.of(meaning(heading, currency -> stem + "_" + currency + "_mwh", named.orElse(zone)));
    }
}
