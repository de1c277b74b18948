package dev.muskox.forecast.internal.plan;

import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Model;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** What a {@link Forecaster} is made of. */
public sealed interface ModelTree {
    /** A single model. */
    record Leaf(Model model) implements ModelTree {}

    /**
     * An ensemble.
     *
     * @param memoryDays 0 for equal weights
     * @param membersAreOptional whether it does without a member whose native library is missing
     */
    record Mean(String name, List<ModelTree> members, int memoryDays, boolean membersAreOptional)
            implements ModelTree {}

    /** Quantiles at these levels, around a point forecast. */
    @SuppressWarnings("ArrayRecordComponent")
    record Bands(ModelTree point, double[] levels, boolean regression) implements ModelTree {}

    /** The winner of a search. */
    record Winner(ModelTree chosen, LocalDate lastValidationDay) implements ModelTree {}

    static ModelTree of(Forecaster forecaster) {
        return forecaster instanceof Model model
                ? new Leaf(model)
                : (ModelTree) Wrappers.unwrap((Wrapper<?>) forecaster);
    }

    static List<ModelTree> of(List<Forecaster> forecasters) {
        return forecasters.stream().map(ModelTree::of).toList();
    }

    static List<Model> models(List<ModelTree> trees) {
        return trees.stream().flatMap(ModelTree::models).toList();
    }

    default Stream<Model> models() {
        return switch (this) {
            case Leaf leaf -> Stream.of(leaf.model());
            case Mean mean -> mean.members().stream().flatMap(ModelTree::models);
            case Bands bands -> bands.point().models();
            case Winner winner -> winner.chosen().models();
        };
    }

    default String name() {
        return switch (this) {
            case Leaf leaf -> leaf.model().name();
            case Mean mean -> mean.name();
            case Bands bands -> bands.point().name();
            case Winner winner -> winner.chosen().name();
        };
    }

    default boolean hasQuantiles() {
        return this instanceof Bands
                || (this instanceof Winner winner && winner.chosen().hasQuantiles());
    }
}
