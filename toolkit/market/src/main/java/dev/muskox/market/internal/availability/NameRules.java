package dev.muskox.market.internal.availability;

import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.Names;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rule that a column has by its name: for certain if the name is one of ours, and else by its words. */
public final class NameRules {
    private static final String ZONE = "(?<zone>_(" + BiddingZone.slugPattern() + "))?";
    private static final Pattern OUR_PRICE =
            Pattern.compile("price(?<auction>_neighbours|_exaa)?" + ZONE + "_(" + Names.CURRENCIES + ")_mwh");
    private static final Pattern OUR_LOAD_FORECAST = Pattern.compile("load_forecast" + ZONE + "_mw");
    private static final Pattern OUR_GENERATION_FORECAST =
            Pattern.compile("(gen_forecast|residual_load_forecast)(_\\w+)?_mw");
    private static final Pattern OUR_MEASUREMENT =
            Pattern.compile("(\\w+_actual|(scheduled_)?flow|gen_intraday|gen_current)(_\\w+)?_mw");

    /** Whatever else the name says, these are known only afterwards, or at no fixed time. */
    private static final Pattern AFTERWARDS = words(
            "\\w*actuals?|reali[sz]ed|realisiert\\w*|ist|real|realtime|rt|rtm|observed|measured|metered|outturn|errors?|deviation|bias|diff|delta"
                    + "|\\w*intraday\\w*|id[a13]?\\d?|current|recent|latest|nowcast|\\w*imbalance\\w*|\\w*balancing\\w*|rebap|[am]?frr|fcr|reserve|regulat\\w+|settlement|sbp|ssp|buy|sell");

    private static final Pattern FORECAST = words(
            "\\w*forecast(s|ed)?(mwh?)?|forecasted\\w+|fc|fcs?t|pred|predicted|predictions?|expected|\\w*prognos\\w*|prognoz\\w*|\\w*vorhersage|previs\\w+|prevue?|ennuste|voorspelling");
    private static final Pattern DAY_AHEAD = words("\\w*day_?ahead\\w*|da|dam|d_1|j_1");
    private static final Pattern PRICE = words(
            "\\w*(price|preis)\\w*|prix|precios?|prezz[oi]|precos?|\\w*pris|\\w*prijs|cena|hinta|\\w*spot|lb?mp|mcp|smp|pun|rrp|rce|ptf|hoep|epex|omie|n2ex|("
                    + Names.CURRENCIES + "|euro|ct)_(per_)?[mk]wh");
    private static final Pattern FUEL = words(
            "(natural|nat|erd)?gas\\w*|gaz|ttf|nbp|lng|coal\\w*|\\w*kohle\\w*|api2|carbon\\w*|co2\\w*|eua\\w*|ets|emissions?|oil\\w*|brent|wti|fuel\\w*|close|futures?");
    private static final Pattern LOAD = words(
            "\\w*load\\w*|\\w*demand[ae]?|\\w*consumption\\w*|consommation|consumo|\\w*verbrauch\\w*|(netz)?last(prognose)?|forbruk|carico");
    private static final Pattern GENERATION =
            words("\\w*(wind|solar|residual)\\w*|pv|net|gen|generation|production|renewables?|eolien\\w*|solaire");

    private NameRules() {}

    private static Pattern words(String choices) {
        return Pattern.compile("(^|_)(" + choices + ")(_|$)");
    }

    /** The rule of a name that the readers give, such as {@code load_forecast_mw}. These are all that 0.1.0 knew. */
    public static Optional<Rule> ours(String name) {
        if (OUR_PRICE.matcher(name).matches()) {
            return Optional.of(Rule.AUCTION);
        }
        if (OUR_LOAD_FORECAST.matcher(name).matches()) {
            return Optional.of(Rule.LOAD_FORECAST);
        }
        if (OUR_GENERATION_FORECAST.matcher(name).matches()) {
            return Optional.of(Rule.EVENING_FORECAST);
        }
        return OUR_MEASUREMENT.matcher(name).matches() ? Optional.of(Rule.ACTUAL) : Optional.empty();
    }

    /** Ours, or the likeliest by the name's words. Where a forecast's time is in doubt, it is the later one. */
    public static Optional<Rule> find(String name) {
        return ours(name).or(() -> {
            if (AFTERWARDS.matcher(name).find()) {
                return Optional.of(Rule.ACTUAL);
            }
            boolean price = PRICE.matcher(name).find();
            boolean generation = GENERATION.matcher(name).find();
            boolean dayAhead = DAY_AHEAD.matcher(name).find();
            if (FORECAST.matcher(name).find() || (dayAhead && !price && (generation || isLoad(name)))) {
                return Optional.of(isLoad(name) ? Rule.LOAD_FORECAST : Rule.EVENING_FORECAST);
            }
            return (price || dayAhead) && !FUEL.matcher(name).find() ? Optional.of(Rule.AUCTION) : Optional.empty();
        });
    }

    public static boolean namesPrice(String name) {
        return PRICE.matcher(name).find();
    }

    /** Whether it is the whole load, which never comes near zero. */
    public static boolean isLoad(String name) {
        return LOAD.matcher(name).find()
                && Stream.of(GENERATION, PRICE)
                        .noneMatch(words -> words.matcher(name).find());
    }

    /** Whether our name for the column says that it is another zone's. */
    public static boolean isAbroad(String name) {
        Matcher price = OUR_PRICE.matcher(name);
        Matcher load = OUR_LOAD_FORECAST.matcher(name);
        return price.matches()
                ? price.group("zone") != null || price.group("auction") != null
                : load.matches() && load.group("zone") != null;
    }
}
