package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.forecast.internal.models.NativeModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The forecasters whose native libraries load, and what to say of the others. A missing library costs only the models that need it. */
record UsableModels(List<Forecaster> models, List<String> remarks) {
    /** It is an error if none is left. */
    static UsableModels of(List<Forecaster> wanted) {
        List<String> remarks = new ArrayList<>();
        return new UsableModels(those(wanted, "This", remarks), remarks);
    }

    private static List<Forecaster> those(List<Forecaster> wanted, String whole, List<String> remarks) {
        List<Forecaster> usable = new ArrayList<>();
        Map<String, List<String>> byReason = new LinkedHashMap<>();
        for (Forecaster forecaster : wanted) {
            try {
                usable.add(loaded(forecaster, remarks));
            } catch (MuskoxException e) {
                Cancellation.check();
                byReason.computeIfAbsent(Objects.toString(e.getMessage()), _ -> new ArrayList<>())
                        .add(forecaster.name());
            }
        }
        if (usable.isEmpty()) {
            throw new MuskoxException(String.join(" ", byReason.keySet()));
        }
        byReason.forEach(
                (reason, names) -> remarks.add(whole + " runs without " + String.join(", ", names) + ". " + reason));
        return usable;
    }

    private static Forecaster loaded(Forecaster forecaster, List<String> remarks) {
        return switch (forecaster) {
            case Model model -> {
                if (Variant.of(model).base() instanceof NativeModel needing) {
                    needing.loadLibrary();
                }
                yield model;
            }
            case Ensemble ensemble ->
                ensemble.withMembers(
                        ensemble.membersAreOptional
                                ? those(ensemble.members, ensemble.name(), remarks)
                                : ensemble.members.stream()
                                        .map(member -> loaded(member, remarks))
                                        .toList());
            case Quantiles quantiles -> quantiles.around(loaded(quantiles.point, remarks));
            case Tuned tuned -> new Tuned(loaded(tuned.chosen(), remarks), tuned.lastValidationDay());
        };
    }
}
