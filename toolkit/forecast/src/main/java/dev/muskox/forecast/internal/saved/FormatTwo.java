package dev.muskox.forecast.internal.saved;

import dev.muskox.forecast.internal.combine.QuantileRule;
import dev.muskox.forecast.internal.inputs.FeatureList;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.run.Fitted;
import dev.muskox.forecast.internal.run.RowPredictor;
import dev.muskox.market.internal.numbers.Pca;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The index of a saved model. The names of these records' components, and of those that they hold, are part of the format.
 *
 * @param horizons a stage for each delivery day
 */
record FormatTwo(
        String format,
        int version,
        Origin origin,
        List<Member> members,
        List<Stage> horizons,
        @Nullable Stage withoutLateInputs) {
    static final String FORMAT = "muskox-model";
    static final int VERSION = 2;

    record Origin(
            String target, @Nullable String biddingZone, long stepSeconds, String firstDay, List<String> labels) {}

    record Stage(Node model, @Nullable QuantileRule quantiles) {}

    /** Either the number of a member, or a weighted mean of parts. */
    @SuppressWarnings("ArrayRecordComponent")
    record Node(String name, @Nullable Integer member, List<Node> parts, double[] weights) {}

    /** {@code state} is the number of the entry that holds its fit. */
    record Member(
            String name,
            String kind,
            boolean stabilised,
            Horizons range,
            FeatureList features,
            List<String> used,
            Map<String, Double> typical,
            Map<String, Pca> axes,
            int state) {}

    /** {@code singles} are the stages' fits, each once. Their states are numbered in that order. */
    static FormatTwo of(FittedStages stages, List<Fitted.Single> singles) {
        FittedStages.Origin origin = stages.origin();
        Function<FittedStages.Stage, Stage> write =
                stage -> new Stage(node(stage.fitted(), singles), stage.rule().orElse(null));
        return new FormatTwo(
                FORMAT,
                VERSION,
                new Origin(
                        origin.target(),
                        origin.biddingZone().orElse(null),
                        origin.stepSeconds(),
                        origin.firstDay().toString(),
                        origin.labels()),
                singles.stream()
                        .map(each -> new Member(
                                each.name(),
                                each.kind(),
                                each.stabilised(),
                                each.range(),
                                each.features(),
                                each.used(),
                                each.typical(),
                                each.axes(),
                                singles.indexOf(each)))
                        .toList(),
                stages.byHorizon().stream().map(write).toList(),
                stages.withoutLateInputs().map(write).orElse(null));
    }

    private static Node node(Fitted fitted, List<Fitted.Single> singles) {
        return switch (fitted) {
            case Fitted.Blend blend ->
                new Node(
                        blend.name(),
                        null,
                        blend.parts().stream().map(part -> node(part, singles)).toList(),
                        blend.weights());
            case Fitted.Single single -> new Node(single.name(), singles.indexOf(single), List.of(), new double[0]);
        };
    }

    FittedStages restore(Function<Member, RowPredictor> predictors) {
        List<Fitted.Single> singles = members.stream()
                .map(each -> new Fitted.Single(
                        each.name(),
                        each.kind(),
                        each.stabilised(),
                        each.range(),
                        each.features(),
                        each.used(),
                        each.typical(),
                        each.axes(),
                        predictors.apply(each)))
                .toList();
        Function<Stage, FittedStages.Stage> read =
                stage -> new FittedStages.Stage(fitted(stage.model(), singles), Optional.ofNullable(stage.quantiles()));
        return new FittedStages(
                new FittedStages.Origin(
                        origin.target(),
                        Optional.ofNullable(origin.biddingZone()),
                        origin.stepSeconds(),
                        LocalDate.parse(origin.firstDay()),
                        List.copyOf(origin.labels())),
                horizons.stream().map(read).toList(),
                Optional.ofNullable(withoutLateInputs).map(read));
    }

    private static Fitted fitted(Node node, List<Fitted.Single> singles) {
        return node.member() != null
                ? singles.get(node.member())
                : new Fitted.Blend(
                        node.name(),
                        node.parts().stream().map(part -> fitted(part, singles)).toList(),
                        node.weights());
    }
}
