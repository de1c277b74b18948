package dev.muskox.forecast;

import dev.muskox.core.internal.TimeText;
import dev.muskox.market.Availability;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Pca;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One weather table's values for each slot. Its principal components are fitted anew for each set of training rows. */
final class WeatherBlock {
    private static final int MOST_WITH_CONTEXT = 32;

    /** With {@code pointers}, values are taken as they are at the start of each slot. */
    record Use(IssuedTable table, boolean pointers) {}

    final IssuedTable table;
    final double[][] columns;
    /** Slots with any weather, and those of them whose weather was issued after gate closure. */
    final BitSet covered = new BitSet();

    final BitSet late = new BitSet();
    /** Every model of a backtest asks for the same fits. */
    private final Map<Fold, Pca> fits = new ConcurrentHashMap<>();

    private final Use use;
    private final Sources sources;
    private final Slots slots;

    WeatherBlock(Use use, Sources sources, Slots slots, boolean strict) {
        this.use = use;
        table = use.table();
        this.sources = sources;
        this.slots = slots;
        TimeTable chosen = strict ? table.knownAtGateClosure(slots.days) : table.shortestLead();
        columns = table.columns().stream()
                .map(name -> use.pointers()
                        ? atStarts(chosen.series(name), slots)
                        : new Known(name, chosen.series(name), Availability.FORECAST, Set.of()).lagged(slots, 0))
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

    private static double[] atStarts(Series series, Slots slots) {
        return slots.column(_ -> slot -> series.mean(slots.start(slot), slots.start(slot) + 1));
    }

    static List<String> names(Use use, Sources sources) {
        Series none = Series.of(new long[0], new long[0], new double[0]);
        return features(use, sources, _ -> none).stream().map(Feature::name).toList();
    }

    /** What a model sees, for every slot. */
    List<Inputs.Column> columns(@Nullable Pca axes) {
        double[][] values = axes == null ? columns : axes.scores(columns);
        return features(use, sources, column -> slots.series(values[column])).stream()
                .map(feature -> new Inputs.Column(
                        feature.name(),
                        table.name(),
                        Feature.Tie.NONE,
                        feature.compute().apply(slots)))
                .toList();
    }

    private static List<Feature> features(Use use, Sources sources, IntFunction<Series> values) {
        IssuedTable table = use.table();
        int count = table.components().orElse(table.columns().size());
        var recipes = new Recipes(sources);
        List<Feature> features = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String name = table.components().isEmpty() ? table.columns().get(i) : table.name() + "_pc" + (i + 1);
            var column = new Known(name, values.apply(i), Availability.FORECAST, Set.of());
            features.addAll(
                    count > MOST_WITH_CONTEXT || sources.sameTime() || use.pointers()
                            ? List.of(recipes.lag(column, 0))
                            : StandardFeatures.ofForecast(recipes, column));
        }
        return features;
    }

    /** The principal axes of the fold's training rows, if the table asks for any. */
    Optional<Pca> axes(Fold fold, Target target) {
        if (table.components().isEmpty()) {
            return Optional.empty();
        }
        Pca pca = fits.get(fold);
        if (pca == null) {
            int[] rows =
                    IntStream.of(target.trainingRows(fold)).filter(covered::get).toArray();
            pca = Pca.fit(
                    Stream.of(columns).map(column -> Frame.take(column, rows)).toArray(double[][]::new),
                    table.components().getAsInt());
            fits.put(fold, pca);
        }
        return Optional.of(pca);
    }
}
