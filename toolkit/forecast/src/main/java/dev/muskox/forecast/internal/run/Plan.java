package dev.muskox.forecast.internal.run;

import dev.muskox.core.backends.Backend;
import dev.muskox.forecast.internal.combine.Calibration;
import dev.muskox.forecast.internal.inputs.FeatureSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A forecaster with all its settings settled: a model, a weighted mean of plans, or quantiles around one. */
public sealed interface Plan {
    String name();

    /** How a model walks forward. Its fits run on this process's cores unless there is a back end. */
    record Refits(int windowDays, int refitDays, int minimumDays, Optional<Backend> backend) {}

    /** One model on its own features. */
    record Single(RowModel model, FeatureSet features, Refits refits) implements Plan {
        @Override
        public String name() {
            return model.name();
        }
    }

    /** {@code memoryDays} is 0 for equal weights. */
    record Blend(String name, List<Plan> members, int memoryDays) implements Plan {
        /** In place of days: the other members are there only for the quantiles to learn from. */
        public static final int FIRST_ALONE = -1;
    }

    /** Quantiles at rising levels. */
    @SuppressWarnings("ArrayRecordComponent")
    record Calibrated(Plan point, double[] levels, boolean regression) implements Plan {
        @Override
        public String name() {
            return point.name();
        }
    }

    default Stream<Single> singles() {
        return switch (this) {
            case Single single -> Stream.of(single);
            case Blend blend -> blend.members().stream().flatMap(Plan::singles);
            case Calibrated calibrated -> calibrated.point().singles();
        };
    }

    /** The days before the first that are forecast only for their errors. */
    default int warmUpDays() {
        return switch (this) {
            case Single _ -> 0;
            case Blend blend ->
                blend.members().stream().mapToInt(Plan::warmUpDays).reduce(Math.max(0, blend.memoryDays()), Math::max);
            case Calibrated calibrated ->
                Math.max(Calibration.WARM_UP_DAYS, calibrated.point().warmUpDays());
        };
    }

    /** The same for a morning on which the operators' late forecasts are not out. */
    default Plan withoutLateColumns() {
        return switch (this) {
            case Single single ->
                new Single(
                        single.model(),
                        single.features().withoutLateColumns().orElse(single.features()),
                        single.refits());
            case Blend blend ->
                new Blend(
                        blend.name(),
                        blend.members().stream().map(Plan::withoutLateColumns).toList(),
                        blend.memoryDays());
            case Calibrated calibrated ->
                new Calibrated(calibrated.point().withoutLateColumns(), calibrated.levels(), calibrated.regression());
        };
    }
}
