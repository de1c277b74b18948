package dev.muskox.forecast.models;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.SharedData;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.Tables;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.results.WalkForward;
import dev.muskox.market.TimeTable;
import dev.muskox.market.sources.MarketReader;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LearTest {
    /** The price follows the load, and has a saw-tooth within each hour. Solar power is 0 at night. */
    private static Features market(long step) {
        var random = new SplittableRandom(1);
        Map<LocalDate, Double> levels = new HashMap<>();
        ToDoubleFunction<LocalDateTime> load = time ->
                levels.computeIfAbsent(time.toLocalDate(), _ -> random.nextGaussian(50, 5)) + 2 * time.getHour();
        TimeTable table = TimeTable.empty()
                .with(
                        "price_eur_mwh",
                        Tables.series(
                                "2023-01-01",
                                "2023-11-05",
                                step,
                                time -> load.applyAsDouble(time)
                                        - time.getMinute() / 5.0
                                        + random.nextGaussian(0, 0.05)))
                .with("load_forecast_mw", Tables.series("2023-01-01", "2023-11-05", step, load))
                .with(
                        "gen_forecast_solar_mw",
                        Tables.series(
                                "2023-01-01",
                                "2023-11-05",
                                step,
                                time -> time.getHour() / 8 == 1 ? random.nextDouble() : 0));
        return Features.of(table, "price").columns("load_forecast_mw", "gen_forecast_solar_mw");
    }

    @ParameterizedTest
    @CsvSource({"3600, 2023-03-26, 47", "3600, 2023-10-29, 49", "900, 2023-03-26, 188", "900, 2023-10-29, 196"})
    void clockChangesAndQuarterHoursKeepEachPeriodInItsPlace(long step, LocalDate day, int periods) {
        Evaluation result =
                Tables.backtest(market(step), day.toString(), day.plusDays(1).toString(), new Lear(84));
        assertThat(result.forecasts().values("lear:84"))
                .hasSize(periods)
                .containsExactly(result.forecasts().values("actual"), within(1.0));
    }

    @Test
    void anotherScheduleDoesNotWidenTheWindow() {
        LocalDate day = LocalDate.of(2023, 8, 1);
        Function<Schedule, double[]> forecast = schedule -> new WalkForward(market(3600), schedule)
                .forecast(day, new Lear(56))
                .toTimeTable()
                .values("forecast");
        assertThat(forecast.apply(Schedule.DEFAULT.window("200d"))).isEqualTo(forecast.apply(Schedule.DEFAULT));
    }

    @Test
    void aNamedWindowNeedsItsHistoryAndTheEnsembleSaysWhatItLacks() {
        assertRefused(
                () -> Tables.backtest(market(3600), "2023-06-01", "2023-06-01", new Lear(364)),
                "lear:364 needs 364 days",
                "Start on 2023-12-31");
        assertRefused(
                () -> Tables.backtest(market(3600), "2023-02-01", "2023-02-01", Lear.ensemble()), "lear needs 56 days");
        assertRefused(() -> new Lear(7), "at least 21");
        assertThat(Tables.backtest(market(3600), "2023-06-01", "2023-06-01", Lear.ensemble())
                        .notes())
                .contains("lear would learn from up to 1,456 days, but there are only 151 before 2023-06-01.");
    }

    @Test
    void gapsAndFlatPricesAreBorne() {
        TimeTable flat = TimeTable.empty()
                .with(
                        "price_eur_mwh",
                        Tables.series(
                                "2023-01-01",
                                "2023-04-30",
                                3600,
                                time -> time.getDayOfYear() % 17 == 0
                                                || (time.getDayOfYear() % 5 == 0 && time.getHour() < 3)
                                        ? Double.NaN
                                        : 42));
        assertThat(Tables.backtest(Features.of(flat, "price"), "2023-04-10", "2023-04-20", new Lear(56))
                        .forecasts()
                        .values("lear:56"))
                .containsOnly(42);
    }

    @ParameterizedTest
    @CsvSource({"DE, 2016-01-04", "FR, 2015-01-04", "NP, 2016-12-27"})
    void aSampleOfDaysMatchesThePublishedForecasts(String market, LocalDate first) {
        MarketReader reader = MarketReader.defaults().timeZone("UTC");
        TimeTable published = reader.read(List.of(SharedData.resolve("market/epf/published_" + market + ".csv")));
        Features features = Features.of(
                        reader.read(List.of(SharedData.resolve("market/epf/" + market + ".csv"))), "price")
                .knownAhead("all")
                .standard();
        Map<String, DoubleSummaryStatistics> distances = new HashMap<>();
        for (LocalDate day : List.of(first, first.plusDays(500))) {
            TimeTable ours = Tables.backtest(
                            features, day.toString(), day.plusDays(2).toString(), new Lear(1092), new Lear(1456))
                    .forecasts();
            for (String model : ours.drop("actual").columns()) {
                double[] theirs = published
                        .between(day.toString(), day.plusDays(2).toString())
                        .values(model);
                double[] values = ours.values(model);
                IntStream.range(0, theirs.length)
                        .forEach(row -> distances
                                .computeIfAbsent(model, _ -> new DoubleSummaryStatistics())
                                .accept(Math.abs(values[row] - theirs[row])));
            }
        }
        assertThat(distances.values()).hasSize(2).allMatch(distance -> distance.getAverage() < 0.1);
    }
}
