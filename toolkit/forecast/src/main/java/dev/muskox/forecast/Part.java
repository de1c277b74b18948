package dev.muskox.forecast;

import java.util.List;
import java.util.stream.Stream;

/** A fitted forecaster: one model's fit, or a weighted mean of parts. */
sealed interface Part {
    String name();

    /** {@code kind} is the name of the model that can restore the predictor. */
    record Single(String name, String kind, boolean stabilised, FeatureList features, Frame.Fit fit) implements Part {}

    @SuppressWarnings("ArrayRecordComponent")
    record Blend(String name, List<Part> parts, double[] weights) implements Part {}

    default Stream<Single> singles() {
        return switch (this) {
            case Single single -> Stream.of(single);
            case Blend blend -> blend.parts().stream().flatMap(Part::singles);
        };
    }
}
