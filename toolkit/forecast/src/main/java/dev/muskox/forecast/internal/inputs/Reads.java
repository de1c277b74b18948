package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.market.Series;
import dev.muskox.market.TimeRow;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the lambda of a derived feature may ask for, and a trial run over the whole table that finds what it does ask for. */
final class Reads {
    private static final String WEATHER = "weather";
    private static final Pattern PAST = Pattern.compile("(.+)_(?:lag_(\\d+[a-z]+)|latest)");
    private static final int EXAMPLES = 16;

    private final FeatureSet set;
    private final Sources sources;
    private final List<Feature> offered;
    private final Periods periods;
    private final Map<FeatureList.Entry, double[]> found = new LinkedHashMap<>();
    private final Map<String, double[]> byName = new HashMap<>();

    /** {@code offered} are the features that can be read by their names. */
    Reads(FeatureSet set, List<Feature> offered) {
        this.set = set;
        sources = set.sources();
        this.offered = Stream.of(
                        offered,
                        CalendarFeatures.of(sources.holidays()),
                        CalendarFeatures.specialDays(sources.holidays()))
                .flatMap(List::stream)
                .toList();
        Series target = sources.table().series(sources.target());
        LocalDate first = sources.days().dayOf(target.start(0));
        LocalDate last = sources.days().dayOf(target.start(target.size() - 1));
        periods = new Periods(sources.days(), first, last.plusDays(1), Target.step(sources, first, last));
    }

    Derived trial(String name, ToDoubleFunction<TimeRow> code) {
        double[] results = periods.column(_ -> {
            Cancellation.check();
            return row -> Derived.evaluate(
                    name,
                    code,
                    new Derived.Row(
                            read -> byName.computeIfAbsent(read, this::values)[row],
                            periods.start(row),
                            periods.days.zone()));
        });
        int[] rising = IntStream.range(0, results.length)
                .filter(row -> !Double.isNaN(results[row]))
                .boxed()
                .sorted(Comparator.comparingDouble(row -> results[row]))
                .mapToInt(row -> row)
                .toArray();
        if (rising.length == 0) {
            throw new MuskoxException(
                    "Cannot derive " + Text.quote(name) + ". Its lambda gives no number in any period from "
                            + periods.firstDay + " to " + periods.lastDay + ".");
        }
        // Spread over the results and over time, so that a changed threshold or season shows.
        List<Derived.Example> examples = IntStream.rangeClosed(0, EXAMPLES)
                .flatMap(i -> IntStream.of(rising[(int) ((rising.length - 1L) * i / EXAMPLES)], (int)
                        (results.length * (i * 0.6180339887498949 % 1))))
                .distinct()
                .mapToObj(row -> new Derived.Example(
                        periods.start(row),
                        found.values().stream().map(column -> column[row]).toList(),
                        results[row]))
                .toList();
        return new Derived(name, List.copyOf(found.keySet()), examples, new Derived.Lambda(code));
    }

    /** The trial takes late inputs on trust, which is quicker than estimating them. No model sees its values. */
    private double[] values(String name) {
        FeatureList.Entry entry = entry(name);
        var trusting = new Recipes(sources.trusting(Trust.ALL), false);
        double[] values = feature(entry, trusting, set.derivedFeatures(trusting))
                .orElseThrow(() -> new MuskoxException(name + " needs weather that these features have left out."))
                .compute()
                .apply(periods);
        found.put(entry, values);
        return values;
    }

    private FeatureList.Entry entry(String name) {
        Matcher past = PAST.matcher(name);
        return offered.stream()
                // The target of one set of features may be an input to another.
                .filter(feature ->
                        feature.name().equals(name) && !sources.table().has(name))
                .findFirst()
                .or(() -> column(name).map(this::forDeliveryPeriod))
                .or(() -> past.matches()
                        ? column(past.group(1)).map(column -> earlier(column, past.group(2)))
                        : Optional.empty())
                .map(feature -> new FeatureList.Entry(name, feature.recipe(), feature.group(), feature.parts()))
                .or(() -> sources.weather().stream()
                        .filter(use -> !use.pointers()
                                && sources.columns().namesIn(use).contains(name))
                        .findFirst()
                        .map(use -> new FeatureList.Entry(
                                name,
                                new Feature.Recipe(WEATHER, 0, ""),
                                use.table().name(),
                                List.of())))
                .orElseThrow(() -> unknown(name));
    }

    private Optional<ColumnAsOf> column(String name) {
        return new Recipes(sources, false).columns(List.of(name)).stream().findFirst();
    }

    private Feature forDeliveryPeriod(ColumnAsOf column) {
        try {
            column.requireKnown(0, sources);
        } catch (MuskoxException e) {
            String known =
                    column.is(ColumnAsOf.Trait.DAILY) ? "_latest" : "_lag_" + TimeText.length(column.nearestLag(1));
            throw new MuskoxException(
                    e.getMessage() + " The newest that a lambda can read is r.get(\"" + column.name() + known + "\").",
                    e);
        }
        boolean estimated = column.is(ColumnAsOf.Trait.FORECAST) || column.is(ColumnAsOf.Trait.DECLARED);
        return new Recipes(sources, false).lag(estimated ? sources.completed(column) : column, 0);
    }

    private Feature earlier(ColumnAsOf column, @Nullable String lag) {
        var recipes = new Recipes(sources, false);
        if (lag == null) {
            return recipes.latest(column);
        }
        column.requireKnown(TimeText.seconds(lag), sources);
        return recipes.lag(column, TimeText.seconds(lag));
    }

    private MuskoxException unknown(String name) {
        List<String> weather = sources.weather().stream()
                .flatMap(use -> sources.columns().namesIn(use).stream())
                .toList();
        return set.names().contains(name)
                ? new MuskoxException(name
                        + " is made from the weather anew for each fit, so a lambda cannot read it. Read the weather's own columns: "
                        + Text.list(weather, 6) + ".")
                : Suggestions.unknown(
                        "column or feature",
                        name,
                        Stream.of(
                                        sources.table().columns(),
                                        weather,
                                        offered.stream().map(Feature::name).toList())
                                .flatMap(List::stream)
                                .distinct()
                                .toList());
    }

    /** The feature that the lambda asks for, under the present availability rules, which may be stricter than in the trial run. Empty if its weather is gone. */
    static Optional<Feature> feature(FeatureList.Entry read, Recipes recipes, Map<String, Feature> derived) {
        Sources sources = recipes.sources();
        return switch (read.recipe().kind()) {
            case Derived.KIND -> Optional.ofNullable(derived.get(read.name()));
            case Feature.CALENDAR ->
                Optional.of(CalendarFeatures.named(
                        read.name(),
                        sources.chosenHolidays()
                                .filter(place -> !place.equals(CalendarFeatures.NO_HOLIDAYS))
                                .orElse(read.recipe().detail())));
            case WEATHER ->
                sources.weather().stream()
                        .filter(use -> use.table().name().equals(read.source())
                                && use.table().columns().contains(read.name()))
                        .findFirst()
                        .map(use -> sources.columns()
                                .view(
                                        sources.columns().get(use, read.name()),
                                        StoredColumn.Values.CAPPED,
                                        Set.of(),
                                        sources::weatherLateness))
                        .map(column -> new Feature(
                                read.name(),
                                null,
                                Feature.Scale.OWN,
                                read.recipe(),
                                periods -> column.lagged(periods, 0)));
            default -> Optional.of(recipes.replay(read));
        };
    }
}
