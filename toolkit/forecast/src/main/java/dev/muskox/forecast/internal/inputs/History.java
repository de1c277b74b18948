package dev.muskox.forecast.internal.inputs;

import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.Snapshot;
import dev.muskox.market.internal.availability.IssuedData;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whole series as of an issue time, for models that read a sequence and not a row. It has the columns behind the rows' features. */
public final class History {
    /** More series cost time in proportion, and add little. */
    static final int MOST_COVARIATES = 8;

    /**
     * The target first, and then the others, over the same periods. NaN is unknown.
     *
     * @param names for each series, a feature that is made from it
     * @param starts the start of each period
     * @param past how many periods there are up to the target's last known one
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Window(List<String> names, long[] starts, float[][] values, int past) {}

    private final Frame frame;
    private final List<String> used;
    private final int horizon;
    private final Shuffle shuffle;

    History(Frame frame, List<String> used, int horizon, Shuffle shuffle) {
        this.frame = frame;
        this.used = used;
        this.horizon = horizon;
        this.shuffle = shuffle;
    }

    /** A feature for each series. Forecasts come first, since they say something of the days ahead. */
    static List<Feature> features(Recipes recipes, List<ColumnAsOf> columns) {
        Sources sources = recipes.sources();
        ColumnAsOf target = sources.get(sources.target());
        return Stream.concat(
                        Stream.of(recipes.lag(target, target.nearestLag(1))),
                        columns.stream()
                                .filter(column -> !column.name().equals(target.name())
                                        && sources.table().has(column.name()))
                                .sorted(Comparator.comparing(column -> !column.is(ColumnAsOf.Trait.FORECAST)))
                                .limit(MOST_COVARIATES)
                                .map(column -> !column.is(ColumnAsOf.Trait.FORECAST)
                                        ? recipes.newest(column)
                                        : sources.hasWeather()
                                                ? recipes.lag(sources.completed(column), 0)
                                                : recipes.lag(column, column.nearestLag(1))))
                .toList();
    }

    /** The delivery days of each forecast. */
    public int days() {
        return frame.features.sources().horizon();
    }

    /** By a feature's name. Weather counts where it has a few named variables, and not hundreds of latent ones. */
    private Map<String, ColumnAsOf> series() {
        Sources sources = frame.features.sources();
        Map<String, ColumnAsOf> series = new LinkedHashMap<>();
        for (Feature feature : frame.kept) {
            ColumnAsOf source = feature.source();
            if (source != null && source.name().equals(sources.target())) {
                series.put(feature.name(), source);
            }
        }
        if (series.isEmpty()) {
            series.put(sources.target(), sources.get(sources.target()));
        }
        frame.kept.stream()
                .filter(feature -> used.contains(feature.name()))
                .forEach(feature -> Optional.ofNullable(feature.source())
                        .ifPresent(source -> series.putIfAbsent(feature.name(), source)));
        frame.weather.stream()
                .filter(block -> !block.isPointers()
                        && IssuedData.of(block.table).components().isEmpty()
                        && block.names.size() <= MOST_COVARIATES)
                .forEach(block -> block.names.stream()
                        .filter(used::contains)
                        .forEach(name -> series.putIfAbsent(
                                name,
                                sources.columns()
                                        .view(
                                                block.stored(name),
                                                StoredColumn.Values.CAPPED,
                                                Set.of(),
                                                sources::weatherLateness))));
        return series;
    }

    /** For the forecast that the row is part of: {@code length} periods of the past, and those ahead to the end of so many days. */
    public Window at(int row, int length, int days) {
        Periods periods = frame.periods;
        LocalDate first = periods.day(row).minusDays(horizon - 1L);
        int reach = Math.max(days, horizon);
        long[] edges = edges(first, length, reach);
        Map<String, ColumnAsOf> series = series();
        int lender = shuffle.lender(row);
        float[][] values = series.values().stream()
                .map(column -> {
                    if (!column.name().equals(shuffle.group)) {
                        return values(column, first, reach, edges);
                    }
                    LocalDate other = periods.day(lender).minusDays(horizon - 1L);
                    float[] lent = values(column, other, reach, edges(other, length, reach));
                    double[] level = frame.target(horizon).level;
                    double shift =
                            column.name().equals(frame.features.sources().target()) ? level[row] - level[lender] : 0;
                    float[] own = new float[edges.length - 1];
                    IntStream.range(0, own.length)
                            .forEach(i -> own[i] = i < lent.length ? (float) (lent[i] + shift) : Float.NaN);
                    return own;
                })
                .toArray(float[][]::new);
        // An actual is known only until the morning before, and a price may be out for the first day already.
        int known = IntStream.range(0, values[0].length)
                        .filter(i -> !Float.isNaN(values[0][i]))
                        .max()
                        .orElse(-1)
                + 1;
        int past = Math.clamp(
                known, lead(length) - spare(), Arrays.binarySearch(edges, periods.days.start(periods.day(row))));
        int from = Math.max(0, past - length);
        return new Window(
                List.copyOf(series.keySet()),
                Arrays.copyOfRange(edges, from, edges.length - 1),
                Stream.of(values)
                        .map(each -> Arrays.copyOfRange(each, from, each.length))
                        .toArray(float[][]::new),
                past - from);
    }

    private int spare() {
        return 2 * frame.periods.perDay;
    }

    private int lead(int length) {
        return length + spare();
    }

    private long[] edges(LocalDate first, int length, int days) {
        Periods periods = frame.periods;
        long[] all = periods.days.edges(
                periods.days.start(first.minusDays(lead(length) / periods.perDay + 2L)),
                periods.days.end(first.plusDays(days - 1L)),
                periods.step);
        return Arrays.copyOfRange(all, Arrays.binarySearch(all, periods.days.start(first)) - lead(length), all.length);
    }

    /** Each day ahead as its own horizon sees it, since only the first may use late inputs. */
    private float[] values(ColumnAsOf column, LocalDate first, int days, long[] edges) {
        boolean isTarget = column.name().equals(frame.features.sources().target());
        float[] values = new float[edges.length - 1];
        int i = 0;
        for (int ahead = 1; ahead <= days; ahead++) {
            int seenFrom = isTarget ? days : ahead;
            Snapshot known = column.snapshots().apply(first.plusDays(seenFrom - 1L), seenFrom);
            for (long end = frame.periods.days.end(first.plusDays(ahead - 1L));
                    i < values.length && edges[i] < end;
                    i++) {
                values[i] = (float) known.mean(edges[i], edges[i + 1]);
            }
        }
        return values;
    }
}
