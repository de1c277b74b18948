package dev.muskox.forecast;

import dev.muskox.core.backends.Backend;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.io.Serial;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** One model's fits on one frame, as work for a back end. Another process gets the tables, and computes the frame once for itself. */
record Fits(Model model, Frame frame) implements Backend.Work<Fold, Fits.Done> {
    /** A fold's forecasts under each shuffle. */
    @SuppressWarnings("ArrayRecordComponent")
    record Done(double[][] forecasts, long nanos) implements Serializable {}

    @Override
    public Done run(Fold fold) {
        return run(model, frame, fold, Set.of(), List.of(Shuffle.NONE), _ -> {});
    }

    static Done run(
            Model model,
            Frame frame,
            Fold fold,
            Set<String> without,
            List<Shuffle> shuffles,
            Consumer<Frame.Fit> fitted) {
        long started = System.nanoTime();
        Frame.View view = frame.view(fold);
        Frame.Fit fit = view.fit(model, fold, without);
        fitted.accept(fit);
        return new Done(
                view.predict(model.name(), fit, frame.target.testRows(fold), shuffles), System.nanoTime() - started);
    }

    @Serial
    private Object writeReplace() {
        Variant variant = Variant.of(model);
        Features features = frame.features;
        return new Packed(
                variant.base(),
                model.name(),
                variant.isStabilised(),
                features.sources().table(),
                features.target(),
                FeatureList.of(features),
                features.weather().stream().map(WeatherBlock.Use::table).toList(),
                frame.slots.firstDay,
                frame.slots.lastDay,
                frame.slots.step);
    }

    private record Packed(
            Model base,
            String name,
            boolean stabilised,
            TimeTable market,
            String target,
            FeatureList list,
            List<IssuedTable> weather,
            LocalDate firstDay,
            LocalDate lastDay,
            long step)
            implements Serializable {
        @Serial
        private Object readResolve() {
            Features features = list.on(
                    market,
                    target,
                    weather,
                    list.features().stream().map(FeatureList.Entry::name).toList());
            return new Fits(
                    (stabilised ? base.stabilised() : base).named(name),
                    new Frame(features, new Target(features.sources(), firstDay, lastDay, step)));
        }
    }
}
