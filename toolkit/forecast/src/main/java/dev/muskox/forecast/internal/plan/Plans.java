package dev.muskox.forecast.internal.plan;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.internal.inputs.FeatureSet;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.run.Plan;
import dev.muskox.market.internal.names.Names;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Settles what users' forecasters leave open, for a run to follow. */
public final class Plans {
    /** The target's column in a result, which no model may be named. */
    public static final String ACTUAL = "actual";

    private Plans() {}

    /** {@code from} is the first day to forecast. */
    public static Plan of(ModelTree tree, Features features, Schedule schedule, LocalDate from) {
        Function<ModelTree, Plan> planned = part -> of(part, features, schedule, from);
        return switch (tree) {
            case ModelTree.Leaf(Model model) -> {
                ScheduleSettings own = ScheduleSettings.of(schedule).or(model.preferredSchedule());
                yield new Plan.Single(
                        ModelAdapter.of(model),
                        adapted(model, features),
                        new Plan.Refits(own.windowDays(), own.refitDays(), model.minimumDays(), own.backend()));
            }
            case ModelTree.Mean mean ->
                new Plan.Blend(mean.name(), mean.members().stream().map(planned).toList(), mean.memoryDays());
            case ModelTree.Bands bands
            when bands.point() instanceof ModelTree.Leaf(Model model)
                    && !Variant.of(model).ownQuantiles().isEmpty() ->
                new Plan.Calibrated(
                        new Plan.Blend(
                                model.name(),
                                Stream.concat(Stream.of(model), Variant.of(model).ownQuantiles().stream())
                                        .map(ModelTree.Leaf::new)
                                        .map(planned)
                                        .toList(),
                                Plan.Blend.FIRST_ALONE),
                        bands.levels(),
                        true);
            case ModelTree.Bands bands ->
                new Plan.Calibrated(planned.apply(bands.point()), bands.levels(), bands.regression());
            case ModelTree.Winner(ModelTree chosen, LocalDate last) -> {
                if (!from.isAfter(last)) {
                    throw new MuskoxException(chosen.name() + " was tuned on days up to " + last + ", so a test from "
                            + from + " would flatter it. Start on " + last.plusDays(1) + " or later.");
                }
                yield planned.apply(chosen);
            }
        };
    }

    private static FeatureSet adapted(Model model, Features features) {
        Sources given = FeatureSets.only(features).sources();
        FeatureSet adapted = FeatureSets.only(model.adapt(features));
        if (!adapted.sources().target().equals(given.target())) {
            throw new MuskoxException("The model " + model.name() + " must keep the target " + given.target() + ".");
        }
        if (!adapted.sources().issue().equals(given.issue())
                || adapted.sources().horizon() != given.horizon()) {
            throw new MuskoxException(
                    "The model " + model.name()
                            + " must keep the market, the issue time and the horizon. To compare those, run a backtest for each.");
        }
        return adapted;
    }

    public static void requireDistinct(List<Forecaster> forecasters) {
        if (forecasters.isEmpty()) {
            throw new MuskoxException("Name at least one model, such as ridge().");
        }
        Set<String> taken = new HashSet<>(Set.of(ACTUAL));
        for (Forecaster forecaster : forecasters) {
            if (!taken.add(Names.ofColumn(forecaster.name()))) {
                throw new MuskoxException("The name " + Text.quote(forecaster.name())
                        + " is taken. Use each model once, or rename one with named(\"...\").");
            }
        }
    }
}
