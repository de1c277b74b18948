package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.forecast.internal.inputs.FeatureSet;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.run.Plan;
import dev.muskox.market.internal.Names;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Settles what users' forecasters leave open, for a run to follow. */
final class Plans {
    private Plans() {}

    /** {@code from} is the first day to forecast. */
    static Plan of(Forecaster forecaster, Features features, Schedule schedule, LocalDate from) {
        return switch (forecaster) {
            case Model model -> {
                Schedule own = schedule.or(model.preferredSchedule());
                yield new Plan.Single(
                        ModelAdapter.of(model),
                        adapted(model, features),
                        new Plan.Refits(own.windowDays(), own.refitDays(), model.minimumDays(), own.backend()));
            }
            case Ensemble ensemble ->
                new Plan.Blend(
                        ensemble.name(),
                        ensemble.members.stream()
                                .map(member -> of(member, features, schedule, from))
                                .toList(),
                        ensemble.memoryDays);
            case Quantiles quantiles
            when quantiles.point instanceof Model model && !model.ownQuantiles().isEmpty() ->
                new Plan.Calibrated(
                        new Plan.Blend(
                                model.name(),
                                Stream.concat(Stream.of(model), Variant.of(model).ownQuantiles().stream())
                                        .map(member -> of(member, features, schedule, from))
                                        .toList(),
                                Plan.Blend.FIRST_ALONE),
                        quantiles.levels,
                        true);
            case Quantiles quantiles ->
                new Plan.Calibrated(
                        of(quantiles.point, features, schedule, from), quantiles.levels, quantiles.regression);
            case Tuned tuned -> {
                tuned.requireUnseen(from);
                yield of(tuned.chosen(), features, schedule, from);
            }
        };
    }

    private static FeatureSet adapted(Model model, Features features) {
        Sources given = features.set().sources();
        FeatureSet adapted = model.adapt(features).set();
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

    static List<Model> models(List<Forecaster> forecasters) {
        return forecasters.stream()
                .flatMap(forecaster -> switch (forecaster) {
                    case Model model -> Stream.of(model);
                    case Ensemble ensemble -> models(ensemble.members).stream();
                    case Quantiles quantiles -> models(List.of(quantiles.point)).stream();
                    case Tuned tuned -> models(List.of(tuned.chosen())).stream();
                })
                .toList();
    }

    static Forecaster bare(Forecaster forecaster) {
        return forecaster instanceof Tuned tuned ? bare(tuned.chosen()) : forecaster;
    }

    static void requireDistinct(List<Forecaster> forecasters) {
        if (forecasters.isEmpty()) {
            throw new MuskoxException("Name at least one model, such as ridge().");
        }
        Set<String> taken = new HashSet<>(Set.of(Evaluation.ACTUAL));
        for (Forecaster forecaster : forecasters) {
            if (!taken.add(Names.ofColumn(forecaster.name()))) {
                throw new MuskoxException("The name " + Text.quote(forecaster.name())
                        + " is taken. Use each model once, or rename one with named(\"...\").");
            }
        }
    }
}
