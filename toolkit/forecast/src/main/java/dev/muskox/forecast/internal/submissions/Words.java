package dev.muskox.forecast.internal.submissions;

import dev.muskox.market.internal.names.Names;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a column's name says. Teams write "Price (EUR/MWh)", "solar_pred" or "yhat" for the truth's long names. */
record Words(String slug, List<String> all) {
    private static final Pattern FORECAST = Pattern.compile(
            "forecasts?|forecasted|pred|preds|predicted|predictions?|yhat|ypred|hat|fc|fcst|prognose|vorhersage|estimated?|fit|fitted");
    private static final Pattern TRUTH =
            Pattern.compile("actuals?|true|truth|observed|obs|real|realised|realized|ist|label|target|y|test");
    private static final Pattern PLAIN_TRUTH = Pattern.compile("actuals?|true|truth|observed");
    private static final Pattern FILLER = Pattern.compile(
            "|gen|generation|aggregated|total|power|day|ahead|da|spot|value|wert|point|mean|eur|euro|per|in|mwh?");
    private static final Pattern BY_THE_WAY = Pattern.compile(
            "(.*_)?(lower|upper|lo|hi|low|high|std|sd|error|err|residuals?)(_\\d+)?|hour|minute|day|weekday|dayofweek|week|month|year|fold|lead_?times?");
    private static final Set<String> QUANTITIES =
            Set.of("price", "load", "solar", "wind", "onshore", "offshore", "flow", "temperature", "consumption");
    private static final Map<String, String> SYNONYMS = Map.of(
            "prices",
            "price",
            "preis",
            "price",
            "strompreis",
            "price",
            "pv",
            "solar",
            "demand",
            "load",
            "photovoltaik",
            "solar");

    static Words of(String name) {
        String slug = Names.slug(name);
        return new Words(
                slug,
                Arrays.stream(Names.slug(name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu}\\p{Ll})", " "))
                                .split("_", -1))
                        .map(word -> SYNONYMS.getOrDefault(word, word))
                        .toList());
    }

    /** The words that tell one quantity from another: "solar" of gen_actual_solar_actual_aggregated_mw. */
    Set<String> core() {
        return all.stream()
                .filter(word -> !FORECAST.matcher(word).matches()
                        && !TRUTH.matcher(word).matches()
                        && !FILLER.matcher(word).matches())
                .collect(Collectors.toSet());
    }

    boolean saysForecast() {
        return all.stream().anyMatch(FORECAST.asMatchPredicate());
    }

    /** Beside other words only the plainest count: a model may be called "test 2". */
    boolean saysTruth() {
        Pattern words = core().isEmpty() ? TRUTH : PLAIN_TRUTH;
        return !saysForecast() && all.stream().anyMatch(words.asMatchPredicate());
    }

    /** Such as a band's edge, an error or the hour. */
    boolean isByTheWay() {
        return BY_THE_WAY.matcher(slug).matches();
    }

    /** Whether this is the target's name, or short for it. */
    boolean names(Words target) {
        return slug.equals(target.slug) || (!core().isEmpty() && target.core().containsAll(core()));
    }

    /** Whether it names a quantity or a unit that is plainly not the target's. */
    boolean isOtherThan(Words target) {
        String unit = Names.unit(slug);
        return (!unit.isEmpty() && !Names.unit(target.slug).isEmpty() && !unit.equals(Names.unit(target.slug)))
                || (!Collections.disjoint(target.core(), QUANTITIES)
                        && core().stream()
                                .anyMatch(word -> QUANTITIES.contains(word)
                                        && !target.core().contains(word)));
    }

    boolean hasQuantity() {
        return !Collections.disjoint(core(), QUANTITIES);
    }
}
