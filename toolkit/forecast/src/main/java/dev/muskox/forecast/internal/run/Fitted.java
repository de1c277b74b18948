package dev.muskox.forecast.internal.run;

import dev.muskox.forecast.internal.inputs.FeatureList;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.market.internal.numbers.Pca;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A fitted forecaster for one horizon: one model's fit, or a weighted mean of several. */
public sealed interface Fitted {
    String name();

    /**
     * The horizons of a range share one.
     *
     * @param kind the name of the model that can restore the predictor
     * @param used the features that it was given
     * @param typical their means in training, which an explanation starts from
     * @param axes the principal axes of each weather table that has some
     */
    record Single(
            String name,
            String kind,
            boolean stabilised,
            Horizons range,
            FeatureList features,
            List<String> used,
            Map<String, Double> typical,
            Map<String, Pca> axes,
            RowPredictor predictor)
            implements Fitted {}

    /** Its weights sum to 1. */
    @SuppressWarnings("ArrayRecordComponent")
    record Blend(String name, List<Fitted> parts, double[] weights) implements Fitted {}

    default Stream<Single> singles() {
        return switch (this) {
            case Single single -> Stream.of(single);
            case Blend blend -> blend.parts().stream().flatMap(Fitted::singles);
        };
    }
}
