package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.CacheFolder;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Parallel;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Pca;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Features computed for a run of days, from which each fit takes its rows. */
final class Frame {
    /** A predictor, the features that it was given, and the principal axes of each weather table that has some. */
    record Fit(Predictor predictor, List<String> used, Map<String, Pca> axes) {}

    final Features features;
    final Target target;
    final Slots slots;
    final List<Feature> kept;
    final List<double[]> columns;
    final List<WeatherBlock> weather;

    Frame(Features features, Target target) {
        this.features = features;
        this.target = target;
        slots = target.slots;
        kept = features.kept();
        columns = Parallel.map(kept.size(), index -> kept.get(index).compute().apply(slots));
        weather = features.weather().stream()
                .map(use -> new WeatherBlock(use, features.sources(), slots, features.isStrict()))
                .toList();
    }

    /** The columns under the principal axes of the fold's training rows. */
    View view(Fold fold) {
        Map<String, Pca> axes = new TreeMap<>();
        weather.forEach(block -> block.axes(fold, target).ifPresent(pca -> axes.put(block.table.name(), pca)));
        return new View(axes);
    }

    View view(Map<String, Pca> axes) {
        return new View(axes);
    }

    /** Every column under one set of principal axes. Weather is costly to derive, so a fit and its forecasts share one. */
    final class View {
        private final Map<String, Pca> axes;
        private final List<Inputs.Column> all = new ArrayList<>();

        private View(Map<String, Pca> axes) {
            this.axes = axes;
            for (int i = 0; i < kept.size(); i++) {
                Feature feature = kept.get(i);
                all.add(new Inputs.Column(feature.name(), feature.group(), feature.tie(), columns.get(i)));
            }
            weather.forEach(block -> all.addAll(block.columns(axes.get(block.table.name()))));
        }

        /** Fits on the fold's training rows, without the named features. */
        Fit fit(Model model, Fold fold, Set<String> without) {
            int[] rows = target.trainingRows(fold);
            // A column that does not vary teaches nothing, and its later values would be extrapolated blindly.
            List<Inputs.Column> useful = all.stream()
                    .filter(column -> !without.contains(column.name()) && varies(column.values(), rows))
                    .toList();
            Predictor predictor = model.fit(inputs(useful, rows, Shuffle.NONE), take(target.actual, rows));
            return new Fit(predictor, useful.stream().map(Inputs.Column::name).toList(), axes);
        }

        /** The forecasts for these rows under each shuffle. */
        double[][] predict(String model, Fit fit, int[] rows, List<Shuffle> shuffles) {
            Set<String> used = Set.copyOf(fit.used());
            List<Inputs.Column> chosen =
                    all.stream().filter(column -> used.contains(column.name())).toList();
            return shuffles.stream()
                    .map(shuffle -> {
                        Cancellation.check();
                        double[] forecasts = fit.predictor().predict(inputs(chosen, rows, shuffle));
                        if (forecasts.length != rows.length
                                || DoubleStream.of(forecasts).anyMatch(Double::isInfinite)) {
                            throw new MuskoxException("The model " + model + " must return " + rows.length
                                    + " forecasts, one for each row, and none infinite.");
                        }
                        return forecasts;
                    })
                    .toArray(double[][]::new);
        }
    }

    private Inputs inputs(List<Inputs.Column> chosen, int[] rows, Shuffle shuffle) {
        return new Inputs(
                slots,
                rows,
                chosen.stream()
                        .map(column -> column.with(shuffle.take(column, rows, target.level)))
                        .toList(),
                take(target.level, rows),
                take(target.spread, rows),
                shuffle.take(
                        new Inputs.Column(target.name, target.name, Feature.Tie.LEVEL, target.weekEarlier),
                        rows,
                        target.level));
    }

    private static boolean varies(double[] values, int[] rows) {
        double first = Double.NaN;
        for (int row : rows) {
            if (Math.abs(values[row] - first) > 0) {
                return true;
            }
            first = Double.isNaN(first) ? values[row] : first;
        }
        return false;
    }

    /** Differs between any two frames that could give a model different rows. */
    String digest() {
        List<String> parts = new ArrayList<>(features.names());
        parts.add(slots.days.zone() + " " + slots.start(0) + " " + slots.periods
                + kept.stream().map(Feature::tie).toList());
        Stream.of(
                        List.of(target.actual, target.weekEarlier, target.level, target.spread),
                        columns,
                        weather.stream()
                                .flatMap(block -> Stream.of(block.columns))
                                .toList())
                .flatMap(List::stream)
                .map(CacheFolder::key)
                .forEach(parts::add);
        return CacheFolder.key(parts.toArray(String[]::new));
    }

    TimeTable toTimeTable() {
        Map<String, double[]> all = new LinkedHashMap<>(Map.of(features.target(), target.actual));
        IntStream.range(0, kept.size()).forEach(i -> all.put(kept.get(i).name(), columns.get(i)));
        weather.forEach(block -> IntStream.range(0, block.columns.length)
                .forEach(i -> all.put(block.table.columns().get(i), block.columns[i])));
        return slots.table(IntStream.range(0, slots.size()).toArray(), all).labelled(features.labels());
    }

    static double[] take(double[] column, int[] rows) {
        double[] taken = new double[rows.length];
        for (int i = 0; i < taken.length; i++) {
            taken[i] = column[rows[i]];
        }
        return taken;
    }
}
