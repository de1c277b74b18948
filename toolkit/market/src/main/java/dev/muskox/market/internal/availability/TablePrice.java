package dev.muskox.market.internal.availability;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.Names;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Which of a table's columns "price" stands for: the own zone's day-ahead price, in whatever currency and words. */
public final class TablePrice {
    private static final Pattern ZONE = Pattern.compile("(^|_)(" + BiddingZone.slugPattern() + ")(_|$)");

    private TablePrice() {}

    /** The column that a name means. A price with no known currency also answers to {@code price_eur_mwh}, as in 0.1.0. */
    public static String find(String text, Collection<String> columns, Optional<String> zone) {
        String name = Names.slug(text);
        if (name.equals(Names.PRICE) && !columns.contains(name) && columns.contains("price")) {
            return "price";
        }
        List<String> found = name.matches("prices?") && !columns.contains(name) ? candidates(columns, zone) : List.of();
        if (found.size() > 1) {
            throw new MuskoxException("The table has several prices: " + Text.list(found, 12)
                    + ". Name the one that you mean; on the command line, with --target.");
        }
        return found.isEmpty() ? Names.find(text, columns) : found.getFirst();
    }

    public static List<String> candidates(Collection<String> columns, Optional<String> zone) {
        String home = zone.map(code -> BiddingZone.findOrMake(code).slug()).orElse("");
        List<String> prices = columns.stream()
                .filter(name -> (NameRules.find(name).filter(Rule::isAuction).isPresent() && NameRules.namesPrice(name))
                        || name.startsWith("settlement_point_price"))
                .filter(name -> !NameRules.isAbroad(name))
                .filter(name -> home.isEmpty() || hasWord(name, home) || !namesZone(name))
                .toList();
        for (Predicate<String> better : List.<Predicate<String>>of(
                name -> NameRules.ours(name).isPresent(),
                name -> hasWord(name, home),
                name -> !name.matches(".*(cost|loss|congestion|volume|kwh).*"),
                name -> name.contains("eur"))) {
            prices = prices.stream().anyMatch(better)
                    ? prices.stream().filter(better).toList()
                    : prices;
        }
        List<String> left = prices;
        // Another node's column has the own one's name, and more.
        return left.stream()
                .filter(name -> left.stream()
                        .noneMatch(other -> words(name).containsAll(words(other))
                                && words(name).size() > words(other).size()))
                .toList();
    }

    /** In "precio_de_mercado", "de" is a word. A zone comes first, last or before the unit. */
    private static boolean namesZone(String name) {
        String bare = name.replaceFirst("_[a-z]{3}_[mk]wh$", "");
        return ZONE.matcher(bare).results().anyMatch(found -> found.start() == 0 || found.end() == bare.length());
    }

    private static boolean hasWord(String name, String word) {
        return ("_" + name + "_").contains("_" + word + "_");
    }

    private static List<String> words(String name) {
        return List.of(name.split("_", -1));
    }
}
