package dev.muskox.market.internal.table;

import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.names.Names;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The order in which a wide table's columns are shown, so that the price is not the fortieth. */
public final class Prominence {
    /** This many fit on a screen, and stay in their own order. */
    public static final int FEW = 8;

    private static final int OWN_COLUMNS = 1;

    /** A column goes with the first that matches. The empty pattern keeps the place of the user's own. */
    private static final List<Pattern> KINDS = List.of(
                    Names.PRICE + "|price|price_(" + Names.CURRENCIES + ")_mwh",
                    "",
                    "load_(actual|forecast)_mw",
                    "gen_actual_(wind|solar).*_aggregated_mw",
                    "gen_forecast_(wind_o[a-z]+|wind|solar)_mw",
                    "residual_load_\\w+|flow_net_mw",
                    "(?!gen_|price_|(scheduled_)?flow_).*",
                    "gen_.*",
                    "price_.*",
                    ".*")
            .stream()
            .map(Pattern::compile)
            .toList();

    private Prominence() {}

    /** The price, derived columns, load, wind and solar power, and last other zones' prices, flows and empty columns. */
    public static List<String> columns(TimeTable table) {
        List<String> names = table.columns();
        if (names.size() <= FEW) {
            return names;
        }
        Map<String, Integer> ranks = new HashMap<>();
        for (String name : names) {
            int kind = IntStream.range(0, KINDS.size())
                    .filter(i -> KINDS.get(i).matcher(name).matches())
                    .findFirst()
                    .orElse(KINDS.size());
            boolean isOwn = kind > OWN_COLUMNS
                    && SeriesData.of(table.series(name)).timing().isPresent()
                    && NameRules.ours(name).isEmpty();
            ranks.put(name, isOwn ? OWN_COLUMNS : table.series(name).isEmpty() ? KINDS.size() : kind);
        }
        return names.stream()
                .sorted(Comparator.comparingInt(name -> ranks.getOrDefault(name, 0)))
                .toList();
    }

    /** The named columns, or else all. */
    public static List<String> chosen(TimeTable table, String... wanted) {
        return wanted.length == 0
                ? columns(table)
                : List.of(wanted).stream().map(table::columnName).distinct().toList();
    }
}
