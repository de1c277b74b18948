package dev.muskox.forecast.internal.run;

import dev.muskox.core.backends.Backend;
import dev.muskox.forecast.internal.inputs.FeatureList;
import dev.muskox.forecast.internal.inputs.Frame;
import dev.muskox.forecast.internal.inputs.Rows;
import dev.muskox.forecast.internal.inputs.Shuffle;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.inputs.WeatherUse;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.io.Serial;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** One model's fits on one frame, as work for a back end. Another process gets the tables, and computes the frame once for itself. */
record Fits(RowModel model, Frame frame) implements Backend.Work<Fold, Fits.Done> {
    /** A fold's forecasts under each shuffle, one horizon after another. */
    @SuppressWarnings("ArrayRecordComponent")
    record Done(double[][] forecasts, long nanos) implements Serializable {}

    /** A fit, and the rows that it forecast at each horizon. */
    record Kept(Fitted fitted, Map<Integer, Rows> inputs) {}

    @Override
    public Done run(Fold fold) {
        return run(fold, List.of(Shuffle.NONE), _ -> {});
    }

    /** {@code keep} is offered the fit. */
    Done run(Fold fold, List<Shuffle> shuffles, Consumer<Supplier<Kept>> keep) {
        long started = System.nanoTime();
        int[] rows = frame.trainingRows(fold.training());
        Frame.View view = frame.view(fold.training(), rows);
        Rows training = view.training(rows);
        List<String> used = training.columns().stream().map(Rows.Column::name).toList();
        RowPredictor predictor = model.fit(training, frame.answers(fold.training(), rows));
        keep.accept(() -> new Kept(
                new Fitted.Single(
                        model.name(),
                        model.base().name(),
                        model.stabilised(),
                        frame.range,
                        FeatureList.of(frame.features, frame.range).only(used),
                        used,
                        frame.typical(training),
                        view.axes,
                        predictor),
                frame.range.stream()
                        .boxed()
                        .collect(Collectors.toMap(
                                horizon -> horizon,
                                horizon -> view.toForecast(
                                        fold.testRows(frame.target(horizon)), horizon, used, Shuffle.NONE)))));
        double[][] forecasts = shuffles.stream()
                .map(shuffle -> frame.range.stream()
                        .mapToObj(horizon ->
                                view.toForecast(fold.testRows(frame.target(horizon)), horizon, used, shuffle))
                        .flatMapToDouble(test -> DoubleStream.of(predictor.predict(model.name(), test)))
                        .toArray())
                .toArray(double[][]::new);
        return new Done(forecasts, System.nanoTime() - started);
    }

    @Serial
    private Object writeReplace() {
        Sources sources = frame.features.sources();
        FeatureList list = FeatureList.of(frame.features, frame.range);
        return new Packed(
                model,
                sources.given()
                        .select(Stream.of(
                                        Stream.of(sources.target()),
                                        list.columns(),
                                        sources.weather().stream()
                                                .flatMap(use -> use.table().columns().stream())
                                                .filter(sources.given()::has))
                                .flatMap(names -> names)
                                .toArray(String[]::new)),
                sources.target(),
                list,
                sources.weather().stream().map(WeatherUse::table).toList(),
                frame.range,
                List.of(frame.periods.firstDay, frame.periods.lastDay),
                frame.periods.step);
    }

    private record Packed(
            RowModel model,
            TimeTable market,
            String target,
            FeatureList list,
            List<IssuedTable> weather,
            Horizons range,
            List<LocalDate> days,
            long step)
            implements Serializable {
        @Serial
        private Object readResolve() {
            Sources sources = list.sources(market, target, weather);
            var periods = new Periods(sources.days(), days.getFirst(), days.getLast(), step);
            return new Fits(model, new Frame(list.on(sources), range, Target.byHorizon(sources, periods)));
        }
    }
}
