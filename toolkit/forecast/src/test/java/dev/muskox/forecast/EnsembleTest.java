package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.results.WalkForward;
import dev.muskox.forecast.models.Ridge;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class EnsembleTest {
    private final Features features = Oracle.market(_ -> 1);

    @Test
    void weightsCancelOppositeErrors() {
        Ensemble ensemble = Ensemble.of(List.of(Oracle.biased("high", 30), Oracle.biased("low", -10)));
        Evaluation result = Tables.backtest(
                features,
                "2023-06-01",
                "2023-06-07",
                ensemble,
                ensemble.equalWeights().named("equal"));
        assertThat(DoubleStream.of(result.weights("ensemble").values("low")).boxed())
                .allMatch(weight -> Math.abs(weight - 0.75) < 0.02);
        assertThat(result.scores().getFirst().mae()).isLessThan(1);
        assertThat(result.scores().getLast().mae()).isCloseTo(10, within(0.3));
    }

    @Test
    void weightsFollowAChangeOnlyOnceItIsKnown() {
        LocalDate change = LocalDate.of(2023, 6, 1);
        Ensemble ensemble = Ensemble.of(List.of(
                        new Oracle("early", (day, value) -> day.isBefore(change) ? value : value + 20),
                        new Oracle("late", (day, value) -> day.isBefore(change) ? value + 20 : value)))
                .learningOver("14d");
        double[] late = Tables.backtest(features, "2023-05-31", "2023-06-20", ensemble)
                .weights("ensemble")
                .resample("1d")
                .values("late");
        assertThat(late[1]).isLessThan(0.15).isCloseTo(late[0], within(0.01));
        assertThat(late[20]).isGreaterThan(0.85);
    }

    @Test
    void aMemberWithoutAForecastIsLeftOut() {
        Ensemble ensemble = Ensemble.of(List.of(Oracle.biased("none", Double.NaN), Oracle.biased("some", 0)));
        Evaluation result = Tables.backtest(features, "2023-01-15", "2023-01-16", ensemble, Oracle.biased("alone", 0));
        assertThat(result.forecasts().values("ensemble"))
                .isEqualTo(result.forecasts().values("alone"));
    }

    @Test
    void eachMemberKeepsItsOwnScheduleUnlessTheBacktestSetsOne() {
        Set<Integer> sizes = ConcurrentHashMap.newKeySet();
        Model spy = new Model() {
            @Override
            public String name() {
                return "spy";
            }

            @Override
            public Predictor fit(Inputs inputs, double[] targets) {
                sizes.add(inputs.size() / 24);
                return Inputs::level;
            }
        };
        Ensemble both = Ensemble.of(List.of(
                spy.scheduled(Schedule.DEFAULT.window("20d")),
                spy.scheduled(Schedule.DEFAULT.window("30d")).named("longer")));
        LocalDate day = LocalDate.of(2023, 9, 1);
        new WalkForward(features, Schedule.DEFAULT).forecast(day, both);
        assertThat(sizes).containsOnly(20, 30);
        sizes.clear();
        new WalkForward(features, Schedule.DEFAULT.window("25d")).forecast(day, both);
        assertThat(sizes).containsOnly(25);
    }

    @Test
    void badEnsemblesAreRefused() {
        assertRefused(() -> Ensemble.of(List.of()), "at least one");
        assertRefused(() -> Ensemble.of(List.of(new Ridge(), new Ridge())), "is taken");
        assertRefused(() -> Ensemble.of(List.of(new Ridge().quantiles())), "not on its members");
    }
}
