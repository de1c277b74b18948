package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.market.internal.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Questions about a forecaster and all that it holds. */
final class Forecasters {
    private Forecasters() {}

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

    /** The most days before the first that are forecast only for their errors. */
    static int warmUpDays(List<Forecaster> forecasters) {
        return forecasters.stream()
                .mapToInt(forecaster -> switch (forecaster) {
                    case Model _ -> 0;
                    case Ensemble ensemble -> Math.max(ensemble.memoryDays, warmUpDays(ensemble.members));
                    case Quantiles quantiles ->
                        Math.max(Calibration.WARM_UP_DAYS, warmUpDays(List.of(quantiles.point)));
                    case Tuned tuned -> warmUpDays(List.of(tuned.chosen()));
                })
                .max()
                .orElse(0);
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
