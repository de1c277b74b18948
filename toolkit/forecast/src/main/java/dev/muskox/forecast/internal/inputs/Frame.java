package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.TrainingWindow;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.numbers.Pca;
import java.lang.ref.SoftReference;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Features computed for a run of days at a range of horizons, from which each fit takes its rows. */
public final class Frame {
    /** The feature that tells the horizons of a range apart. */
    static final String HORIZON = "horizon_days";
    /** An input must have values on this many training days, or on half of them. */
    private static final int ENOUGH_DAYS = 60;

    public final FeatureSet features;
    public final Horizons range;
    public final Periods periods;
    public final List<Feature> kept;
    public final List<WeatherBlock> weather;

    private final IntFunction<Target> targets;
    /** A result keeps its frames, and those of a continent would fill the heap. They can be made again. */
    private final Map<Integer, SoftReference<List<Rows.Column>>> columns = new HashMap<>();
    /** For each period, the horizon from which training sees it. */
    private final int[] trainingHorizons;
    /** For each column or weather table, the periods in which it gives a value. */
    private @Nullable Map<String, BitSet> presence;

    /** {@code targets} has the target for each horizon of the range. */
    public Frame(FeatureSet features, Horizons range, IntFunction<Target> targets) {
        this.features = features;
        this.range = range;
        this.targets = targets;
        periods = targets.apply(range.first()).periods;
        kept = features.at(range);
        weather = features.sources().weather().stream()
                .map(use -> new WeatherBlock(use, features.sources(), periods, range))
                .filter(block -> !block.names.isEmpty())
                .toList();
        trainingHorizons = IntStream.range(0, periods.size())
                .map(row -> range.pick(
                        features.isOfWholeDays()
                                ? periods.day(row).toEpochDay()
                                : periods.day(row).toEpochDay() * (periods.perDay + 1) + periods.period(row)))
                .toArray();
    }

    /** Computes the features on first use. The user's own frame may serve only for notes, if every model adapts it. */
    private synchronized Map<String, BitSet> presence() {
        if (presence != null) {
            return presence;
        }
        range.stream().forEach(this::columns);
        Map<String, BitSet> found = new LinkedHashMap<>();
        for (Rows.Column column : columns(range.first())) {
            BitSet present = found.computeIfAbsent(column.group(), _ -> new BitSet());
            IntStream.range(0, periods.size())
                    .filter(row -> !Double.isNaN(column.values()[row]))
                    .forEach(present::set);
        }
        weather.stream().filter(block -> !block.isPointers()).forEach(block -> {
            BitSet present = found.computeIfAbsent(block.table.name(), _ -> new BitSet());
            IntStream.range(0, periods.size())
                    .filter(row -> block.covers(row, range.first()))
                    .forEach(present::set);
        });
        presence = found;
        return found;
    }

    public Target target(int horizon) {
        return targets.apply(horizon);
    }

    private synchronized List<Rows.Column> columns(int horizon) {
        List<Rows.Column> made = Optional.ofNullable(columns.get(horizon))
                .map(SoftReference::get)
                .orElseGet(() -> Parallel.map(kept.size(), index -> {
                    Feature feature = kept.get(index);
                    return new Rows.Column(
                            feature.name(),
                            feature.group(),
                            feature.scale(),
                            feature.compute().apply(periods.at(horizon)));
                }));
        columns.put(horizon, new SoftReference<>(made));
        return made;
    }

    /** The window's periods that have a level, and whose target was known. */
    public int[] trainingRows(TrainingWindow window) {
        Target[] byHorizon = range.stream().mapToObj(targets).toArray(Target[]::new);
        int[] rows = new int[Math.max(0, window.end() - window.first())];
        int count = 0;
        for (int row = window.first(); row < window.end(); row++) {
            Target target = byHorizon[trainingHorizons[row] - range.first()];
            rows[count] = row;
            count += target.askable.get(row) && target.isKnown(row, window.fittedAt()) ? 1 : 0;
        }
        return Arrays.copyOf(rows, count);
    }

    /** The number of days on which these rows lie, of those that pass the test. */
    public int countDays(int[] rows, IntPredicate counts) {
        int days = 0;
        LocalDate last = LocalDate.MIN;
        for (int row : rows) {
            if (!periods.day(row).equals(last) && counts.test(row)) {
                last = periods.day(row);
                days++;
            }
        }
        return days;
    }

    /** The inputs that begin too late, or have too many gaps, to learn from. */
    public Set<String> tooShort(int[] trainingRows) {
        int needed = Math.min(ENOUGH_DAYS, Math.ceilDiv(countDays(trainingRows, _ -> true), 2));
        return presence().entrySet().stream()
                .filter(group -> trainingRows.length > 0
                        && group.getValue().nextClearBit(trainingRows[0]) <= trainingRows[trainingRows.length - 1]
                        && countDays(trainingRows, group.getValue()::get) < needed)
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The columns under the principal axes of the window's rows. */
    public View view(TrainingWindow window, int[] trainingRows) {
        Map<String, Pca> axes = new TreeMap<>();
        weather.forEach(block -> block.axes(window, trainingRows).ifPresent(pca -> axes.put(block.table.name(), pca)));
        return new View(axes);
    }

    public View view(Map<String, Pca> axes) {
        return new View(axes);
    }

    /** The columns under axes that are the same for any days. */
    public View withFixedAxes() {
        Map<String, Pca> axes = new TreeMap<>();
        weather.forEach(block -> block.fixedAxes().ifPresent(pca -> axes.put(block.table.name(), pca)));
        return new View(axes);
    }

    /** The mean of each column, measured from the level if it follows the target. A pointer into a store has none. */
    public Map<String, Double> typical(Rows training) {
        Map<String, Double> means = new LinkedHashMap<>();
        training.columns().stream()
                .filter(column -> weather.stream()
                        .noneMatch(block ->
                                block.isPointers() && block.table.name().equals(column.group())))
                .forEach(column -> means.put(
                        column.name(),
                        IntStream.range(0, column.values().length)
                                .mapToDouble(row -> column.values()[row]
                                        - (column.scale() == Feature.Scale.TARGET_LEVEL ? training.level()[row] : 0))
                                .filter(Double::isFinite)
                                .average()
                                .orElse(Double.NaN)));
        return means;
    }

    /** Every column under one set of principal axes. Weather is costly to derive, so a fit and its forecasts share one. */
    public final class View {
        public final Map<String, Pca> axes;

        private final Map<Integer, List<Rows.Column>> all = new HashMap<>();

        private View(Map<String, Pca> axes) {
            this.axes = axes;
        }

        private List<Rows.Column> at(int horizon) {
            return all.computeIfAbsent(horizon, _ -> {
                List<Rows.Column> found = new ArrayList<>(columns(horizon));
                weather.forEach(block -> found.addAll(block.columns(axes.get(block.table.name()), horizon)));
                if (range.size() > 1) {
                    found.add(
                            new Rows.Column(HORIZON, Feature.CALENDAR, Feature.Scale.OWN, periods.daily(_ -> horizon)));
                }
                return found;
            });
        }

        /** Each row as of its own issue time, by the code that builds the rows to forecast. */
        public Rows training(int[] rows) {
            Set<String> tooShort = tooShort(rows);
            List<Rows.Column> first = at(range.first());
            List<Rows.Column> useful = IntStream.range(0, first.size())
                    .filter(c -> !tooShort.contains(first.get(c).group()))
                    .mapToObj(c -> first.get(c)
                            .with(gather(rows, horizon -> at(horizon).get(c).values())))
                    // A column that does not vary teaches nothing, and its later values would be extrapolated blindly.
                    .filter(column -> varies(column.values()))
                    .toList();
            return new Rows(
                    periods,
                    rows,
                    useful,
                    gather(rows, horizon -> target(horizon).level),
                    gather(rows, horizon -> target(horizon).spread),
                    gather(rows, horizon -> target(horizon).weekEarlier),
                    new History(
                            Frame.this, useful.stream().map(Rows.Column::name).toList(), range.first(), Shuffle.NONE));
        }

        /** Also the columns that a fit would leave out. */
        public Rows everything(int[] rows, int horizon) {
            return toForecast(
                    rows, horizon, at(horizon).stream().map(Rows.Column::name).toList(), Shuffle.NONE);
        }

        public Rows toForecast(int[] rows, int horizon, List<String> used, Shuffle shuffle) {
            Set<String> wanted = Set.copyOf(used);
            Target target = target(horizon);
            return new Rows(
                    periods,
                    rows,
                    at(horizon).stream()
                            .filter(column -> wanted.contains(column.name()))
                            .map(column -> column.with(shuffle.take(column, rows, target.level)))
                            .toList(),
                    ArrayMath.take(target.level, rows),
                    ArrayMath.take(target.spread, rows),
                    shuffle.take(
                            new Rows.Column(target.name, target.name, Feature.Scale.TARGET_LEVEL, target.weekEarlier),
                            rows,
                            target.level),
                    new History(Frame.this, used, horizon, shuffle));
        }
    }

    /** The targets of these rows, as they stood at the time of the fit. */
    public double[] answers(TrainingWindow window, int[] rows) {
        Target target = target(range.first());
        return IntStream.of(rows)
                .mapToDouble(row -> target.known(row, window.fittedAt()))
                .toArray();
    }

    private double[] gather(int[] rows, IntFunction<double[]> ofHorizon) {
        double[][] byHorizon = range.stream().mapToObj(ofHorizon).toArray(double[][]::new);
        double[] values = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            values[i] = byHorizon[trainingHorizons[rows[i]] - range.first()][rows[i]];
        }
        return values;
    }

    private static boolean varies(double[] values) {
        double first = Double.NaN;
        for (double value : values) {
            if (Math.abs(value - first) > 0) {
                return true;
            }
            first = Double.isNaN(first) ? value : first;
        }
        return false;
    }

    /** Differs between any two frames that could give a model different rows. */
    public String digest() {
        List<String> parts = new ArrayList<>(features.names());
        parts.add(periods.days.zone() + " " + periods.start(0) + " " + periods.perDay + " " + range
                + features.isOfWholeDays() + kept.stream().map(Feature::scale).toList());
        Stream.of(
                        range.stream()
                                .mapToObj(targets)
                                .flatMap(each -> Stream.of(
                                        each.actual, each.firstPublished, each.weekEarlier, each.level, each.spread)),
                        range.stream()
                                .mapToObj(this::columns)
                                .flatMap(List::stream)
                                .map(Rows.Column::values),
                        weather.stream().flatMap(WeatherBlock::allValues))
                .flatMap(each -> each)
                .map(CacheFolder::key)
                .forEach(parts::add);
        return CacheFolder.key(parts.toArray(String[]::new));
    }

    /** The target and the inputs at the range's last horizon. Weather is shown before any PCA. */
    public TimeTable toTimeTable() {
        Target target = target(range.last());
        Map<String, double[]> all = new LinkedHashMap<>(Map.of(target.name, target.actual));
        columns(range.last()).forEach(column -> all.put(column.name(), column.values()));
        weather.forEach(block -> IntStream.range(0, block.names.size())
                .forEach(i -> all.put(block.names.get(i), block.values(range.last())[i])));
        return periods.table(periods.rows(periods.firstDay, periods.lastDay), all)
                .labelled(features.sources().labels());
    }
}
