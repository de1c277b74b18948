package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.results.SameTimeSplit;
import dev.muskox.forecast.internal.results.WalkForward;
import dev.muskox.forecast.internal.score.Scored;
import dev.muskox.forecast.models.Naive;
import dev.muskox.forecast.models.Ridge;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WalkForwardTest {
    private final Features features = Features.of(Tables.clock("load_actual_mw", "load_forecast_mw"), "price")
            .standard();

    /** Forecasts zero, and records the first and last time that each fit learnt from. */
    private record Spy(String name, Set<String> spans) implements Model {
        Spy() {
            this("spy", ConcurrentHashMap.newKeySet());
        }

        @Override
        public Predictor fit(Inputs inputs, double[] targets) {
            spans.add(Tables.BERLIN.local(inputs.timestamps().getFirst().getEpochSecond()) + " "
                    + Tables.BERLIN.local(inputs.timestamps().getLast().getEpochSecond()));
            return test -> new double[test.size()];
        }
    }

    private static Evaluation backtest(
            Features features, Schedule schedule, String from, String to, Forecaster... models) {
        return new WalkForward(features, schedule)
                .backtest(LocalDate.parse(from), LocalDate.parse(to), List.of(models));
    }

    @Test
    void theWindowAndTheRefitIntervalDecideWhatIsLearnt() {
        var spy = new Spy();
        Evaluation result =
                backtest(features, Schedule.DEFAULT.window("20d").refitEvery("5d"), "2023-10-25", "2023-10-31", spy);
        assertThat(spy.spans()).containsOnly("2023-10-05T00:00 2023-10-24T23:00", "2023-10-10T00:00 2023-10-29T23:00");
        assertThat(result.forecasts().size()).isEqualTo(7 * 24 + 1);
    }

    @Test
    void anActualIsLearntOnlyUpToEleven() {
        var spy = new Spy();
        backtest(
                Features.of(Tables.clock("load_actual_mw"), "load_actual_mw").standard(),
                Schedule.DEFAULT.window("20d"),
                "2023-06-21",
                "2023-06-21",
                spy);
        assertThat(spy.spans()).containsOnly("2023-06-01T00:00 2023-06-20T10:00");
    }

    @Test
    void scoresFollowTheirDefinitions() {
        Score score = new Score(new Scored.Points(
                "m",
                new double[] {10, -10, 0, 5},
                new double[] {14, 10, 0, 5},
                new double[] {18, 30, 0, Double.NaN},
                24,
                0));
        assertThat(score.mae()).isEqualTo(6);
        assertThat(score.rmse()).isEqualTo(Math.sqrt(104));
        assertThat(score.smape()).isCloseTo(100 * (1 / 3.0 + 2) / 4, within(1e-12));
        assertThat(score.rmae()).isEqualTo(0.5);
        assertThat(score.mape()).isCloseTo(80, within(1e-12));
        assertThat(score.mase()).isEqualTo(0.25);
        assertThat(backtest(features, Schedule.DEFAULT, "2023-01-29", "2023-02-01", new Naive())
                        .scores()
                        .getFirst()
                        .mase())
                .isEqualTo((3 * 700 + 2400) / 4.0 / 700);
        Score naive = backtest(features, Schedule.DEFAULT, "2023-06-10", "2023-06-12", new Naive())
                .scores()
                .getFirst();
        assertThat(List.of(naive.mae(), naive.rmae())).containsExactly(700.0, 1.0);
    }

    @Test
    void quarterHoursAreForecastAsQuarterHours() {
        TimeTable table = TimeTable.empty()
                .with("price_eur_mwh", Tables.series("2025-10-01", "2025-10-25", 900, LocalDateTime::getMinute));
        DayForecast forecast = new WalkForward(Features.of(table, "price").standard(), Schedule.DEFAULT)
                .forecast(LocalDate.of(2025, 10, 26), new Naive());
        assertThat(forecast.toTimeTable().values("forecast")).hasSize(100).startsWith(0, 15, 30, 45, 0);
    }

    @Test
    void tomorrowNamesItsMissingInputs() {
        DayForecast forecast = new WalkForward(features, Schedule.DEFAULT.window("30d"))
                .forecast(LocalDate.of(2024, 1, 1), new Ridge());
        assertThat(forecast.notes()).contains("Inputs are missing for 2024-01-01: load_forecast_mw.");
        assertThat(forecast.toTimeTable().series("forecast").size()).isEqualTo(24);
    }

    @Test
    void impossibleRequestsAreExplained() {
        Schedule usual = Schedule.DEFAULT;
        assertRefused(
                () -> backtest(features, usual, "2023-01-05", "2023-01-31", new Ridge()),
                "Too little history",
                "Start on 2023-01-15");
        assertRefused(
                () -> backtest(features, usual, "2025-01-01", "2025-01-31", new Ridge()),
                "nothing to score",
                "2023-01-01 to 2023-12-31");
        assertRefused(() -> backtest(features, usual, "2023-06-02", "2023-06-01", new Ridge()), "before it starts");
        assertRefused(
                () -> backtest(features, usual.window("5d"), "2023-06-01", "2023-06-01", new Ridge()), "too short");
        assertRefused(() -> backtest(features, usual, "2023-06-01", "2023-06-01", new Ridge(), new Ridge()), "named(");
        assertRefused(
                () -> backtest(Features.of(Tables.clock(), "price"), usual, "2023-06-01", "2023-06-01", new Ridge()),
                "no features");
        assertRefused(
                () -> new WalkForward(features, usual).forecast(LocalDate.of(2024, 3, 1), new Naive()),
                "in the week before");
        IssuedTable elsewhere = IssuedTable.of("w", List.of("a"), List.of(new IssuedTable.Row(0, 0, new float[] {1})));
        assertRefused(
                () -> backtest(features.with(elsewhere), usual, "2023-06-01", "2023-06-01", new Ridge()),
                "weather does not overlap");
    }

    @Test
    void sameTimeModeTrainsOnceOnTheEarlierDays() {
        TimeTable table = Tables.clock("load_actual_mw");
        Series load = table.series("load_actual_mw");
        IssuedTable weather = IssuedTable.of(
                "w",
                List.of("a"),
                IntStream.range(0, 100 * 24)
                        .mapToObj(i ->
                                new IssuedTable.Row(load.start(i), load.start(i), new float[] {(float) load.value(i)}))
                        .toList());
        var spy = new Spy();
        Evaluation result = SameTimeSplit.of(SameTime.of(table, "load_actual_mw", weather))
                .evaluate(List.of(spy, new Ridge().penalty(1e-9)))
                .getFirst();
        assertThat(spy.spans()).containsOnly("2023-01-01T00:00 2023-03-21T23:00");
        assertThat(result.scores().getLast().mae()).isLessThan(0.01);
        assertThat(result.title()).startsWith("Same-time");
        assertRefused(() -> SameTime.of(table, "price", weather).columns("price"), "is the target");
    }
}
