package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Features computed for a run of days, from which each fit takes its rows. */
final class Frame {
    private static final long WEEK = 7 * TimeText.DAY;

    final Features features;
    final Slots slots;
    final List<Feature> kept;
    final List<double[]> columns;
    final List<WeatherBlock> weather;
    /** What happened. It is the answer to learn and to score against, and never an input. */
    final double[] actual;

    final double[] weekEarlier;
    final double[] level;

    Frame(Features features, LocalDate firstDay, LocalDate lastDay) {
        this.features = features;
        Sources sources = features.sources();
        Series target = sources.table().series(sources.target());
        if (target.step() > TimeText.DAY) {
            throw new MuskoxException(sources.target() + " has a value every " + TimeText.length(target.step())
                    + ", but a day-ahead forecast needs at least one a day.");
        }
        slots = new Slots(sources.days(), firstDay, lastDay, target.step());
        kept = features.kept();
        columns = Parallel.map(kept.size(), index -> kept.get(index).compute().apply(slots));
        weather = features.weather().stream()
                .map(table -> new WeatherBlock(table, sources, slots, features.isStrict()))
                .toList();
        actual = slots.column(_ -> slot -> target.mean(slots.start(slot), slots.end(slot)));
        Known past = sources.get(sources.target());
        weekEarlier = past.lagged(slots, WEEK);
        level = sources.sameTime() ? new double[slots.size()] : past.rolling(slots, WEEK, Statistic.MEAN::of);
    }

    /** Fits on the fold's training rows and forecasts its test rows. */
    double[] forecast(Model model, Fold fold) {
        List<Inputs.Column> fitted =
                weather.stream().flatMap(block -> block.columns(fold).stream()).toList();
        Inputs training = inputs(fold.training, fitted);
        // A column that does not vary teaches nothing, and its later values would be extrapolated blindly.
        int[] useful = IntStream.range(0, training.names().size())
                .filter(column -> training.varies(column)
                        && !fold.without.contains(training.names().get(column)))
                .toArray();
        double[] forecasts;
        try (Predictor predictor = model.fit(training.select(useful), take(actual, fold.training))) {
            forecasts = predictor.predict(inputs(fold.test, fitted).select(useful));
        }
        if (forecasts.length != fold.test.length || DoubleStream.of(forecasts).anyMatch(Double::isInfinite)) {
            throw new MuskoxException("The model " + model.name() + " must return " + fold.test.length
                    + " forecasts, one for each row, and none infinite.");
        }
        return forecasts;
    }

    private Inputs inputs(int[] rows, List<Inputs.Column> fitted) {
        List<Inputs.Column> chosen = new ArrayList<>();
        for (int i = 0; i < kept.size(); i++) {
            chosen.add(new Inputs.Column(kept.get(i).name(), kept.get(i).followsTarget(), take(columns.get(i), rows)));
        }
        fitted.forEach(column -> chosen.add(new Inputs.Column(column.name(), false, take(column.values(), rows))));
        return new Inputs(
                IntStream.of(rows).mapToLong(slots::start).toArray(),
                chosen,
                take(level, rows),
                take(weekEarlier, rows));
    }

    TimeTable toTimeTable() {
        int[] rows = IntStream.range(0, slots.size()).toArray();
        Map<String, double[]> all = new LinkedHashMap<>(Map.of(features.target(), actual));
        IntStream.range(0, kept.size()).forEach(i -> all.put(kept.get(i).name(), columns.get(i)));
        weather.forEach(block -> IntStream.range(0, block.columns.length)
                .forEach(i -> all.put(block.table.columns().get(i), block.columns[i])));
        return table(rows, all);
    }

    /** A table with a row for each of these slots, even where all its values are missing. */
    TimeTable table(int[] rows, Map<String, double[]> values) {
        long[] starts = IntStream.of(rows).mapToLong(slots::start).toArray();
        long[] ends = IntStream.of(rows).mapToLong(slots::end).toArray();
        TimeTable table = TimeTable.empty()
                .timeZone(slots.days.zone())
                .labelled(features.labels())
                .with("rows", Series.of(starts, ends, new double[rows.length]))
                .drop("rows");
        for (var column : values.entrySet()) {
            table = table.with(column.getKey(), Series.of(starts, ends, column.getValue()));
        }
        return table;
    }

    static double[] take(double[] column, int[] rows) {
        double[] taken = new double[rows.length];
        Arrays.setAll(taken, i -> column[rows[i]]);
        return taken;
    }
}
