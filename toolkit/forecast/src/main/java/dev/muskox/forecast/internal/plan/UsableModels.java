package dev.muskox.forecast.internal.plan;

import dev.muskox.core.internal.process.MissingLibraryException;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Model;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The forecasters whose native libraries load, and what to say of the others. A missing library costs only the models that need it. */
public record UsableModels(List<ModelTree> models, List<String> remarks) {
    /** It is an error if none is left. */
    public static UsableModels of(List<Forecaster> wanted) {
        List<String> remarks = new ArrayList<>();
        return new UsableModels(those(ModelTree.of(wanted), "This", remarks), remarks);
    }

    private static List<ModelTree> those(List<ModelTree> wanted, String whole, List<String> remarks) {
        List<ModelTree> usable = new ArrayList<>();
        Map<String, List<String>> byReason = new LinkedHashMap<>();
        for (ModelTree forecaster : wanted) {
            try {
                usable.add(loaded(forecaster, remarks));
            } catch (MissingLibraryException e) {
                Cancellation.check();
                byReason.computeIfAbsent(Objects.toString(e.getMessage()), _ -> new ArrayList<>())
                        .add(forecaster.name());
            }
        }
        if (usable.isEmpty()) {
            throw new MissingLibraryException(String.join(" ", byReason.keySet()));
        }
        byReason.forEach(
                (reason, names) -> remarks.add(whole + " runs without " + String.join(", ", names) + ". " + reason));
        return usable;
    }

    private static ModelTree loaded(ModelTree tree, List<String> remarks) {
        return switch (tree) {
            case ModelTree.Leaf(Model model) -> {
                if (Variant.of(model).base() instanceof NativeModel needing) {
                    needing.loadLibrary();
                }
                yield tree;
            }
            case ModelTree.Mean mean ->
                new ModelTree.Mean(
                        mean.name(),
                        mean.membersAreOptional()
                                ? those(mean.members(), mean.name(), remarks)
                                : mean.members().stream()
                                        .map(member -> loaded(member, remarks))
                                        .toList(),
                        mean.memoryDays(),
                        mean.membersAreOptional());
            case ModelTree.Bands bands ->
                new ModelTree.Bands(loaded(bands.point(), remarks), bands.levels(), bands.regression());
            case ModelTree.Winner winner ->
                new ModelTree.Winner(loaded(winner.chosen(), remarks), winner.lastValidationDay());
        };
    }
}
