package dev.muskox.forecast.internal.saved;

import dev.muskox.forecast.internal.combine.QuantileRule;
import dev.muskox.forecast.internal.run.Fitted;
import dev.muskox.forecast.internal.run.Forecasts;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A forecaster that has been fitted, with its features, weights and calibration. None of them changes any more.
 *
 * @param byHorizon from the first delivery day on
 * @param withoutLateInputs for a first delivery day that lacks them, if it uses any
 */
public record FittedStages(Origin origin, List<Stage> byHorizon, Optional<Stage> withoutLateInputs) {
    /** {@code firstDay} is the first delivery day that it did not learn from, and {@code labels} are its data's. */
    public record Origin(
            String target, Optional<String> biddingZone, long stepSeconds, LocalDate firstDay, List<String> labels) {}

    /** What forecasts one horizon. */
    public record Stage(Fitted fitted, Optional<QuantileRule> rule) {
        public static Stage of(Forecasts forecasts) {
            return new Stage(forecasts.fitted().orElseThrow(), forecasts.rule());
        }
    }

    public String name() {
        return byHorizon.getFirst().fitted().name();
    }

    public Stream<Fitted.Single> singles() {
        return Stream.concat(byHorizon.stream(), withoutLateInputs.stream())
                .flatMap(stage -> stage.fitted().singles());
    }
}
