package dev.muskox.forecast;

import dev.muskox.core.internal.TimeText;
import dev.muskox.market.Availability;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Pca;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One weather table's values for each slot. Its principal components are fitted anew for each set of training rows. */
final class WeatherBlock {
    final IssuedTable table;
    final double[][] columns;
    /** Slots with any weather, and those of them whose weather was issued after gate closure. */
    final BitSet covered = new BitSet();

    final BitSet late = new BitSet();
    /** Every model of a backtest asks for the same fits. */
    private final Map<Fold, Pca> fits = new ConcurrentHashMap<>();

    WeatherBlock(IssuedTable table, Slots slots, boolean strict) {
        this.table = table;
        TimeTable chosen = strict ? table.knownAtGateClosure(slots.days) : table.shortestLead();
        columns = table.columns().stream()
                .map(name -> new Known(name, chosen.series(name), Availability.FORECAST, Set.of()).lagged(slots, 0))
                .toArray(double[][]::new);
        Series leads = table.leadHours();
        for (int slot = 0; slot < slots.size(); slot++) {
            int at = slot;
            covered.set(slot, Stream.of(columns).anyMatch(column -> !Double.isNaN(column[at])));
            int state = leads.countEndedBy(slots.start(slot));
            late.set(
                    slot,
                    !strict
                            && covered.get(slot)
                            && (double) leads.start(state) - leads.value(state) * TimeText.HOUR
                                    >= (double) slots.days.gateClosure(slots.day(slot)));
        }
    }

    static List<String> names(IssuedTable table) {
        return table.components().isEmpty()
                ? table.columns()
                : IntStream.rangeClosed(1, table.components().getAsInt())
                        .mapToObj(k -> table.name() + "_pc" + k)
                        .toList();
    }

    /** The columns that a model sees at these rows. */
    double[][] at(int[] rows, Fold fold) {
        if (table.components().isEmpty()) {
            return take(rows);
        }
        Pca pca = fits.get(fold);
        if (pca == null) {
            pca = Pca.fit(
                    take(IntStream.of(fold.training).filter(covered::get).toArray()),
                    table.components().getAsInt());
            fits.put(fold, pca);
        }
        return pca.scores(take(rows));
    }

    private double[][] take(int[] rows) {
        return Stream.of(columns).map(column -> Frame.take(column, rows)).toArray(double[][]::new);
    }
}
