package dev.muskox.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.forecast.internal.results.FittedForecaster;
import dev.muskox.forecast.internal.results.WalkForward;
import dev.muskox.forecast.models.Boosted;
import dev.muskox.forecast.models.Naive;
import dev.muskox.forecast.models.Ridge;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.Vintages;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LateInputsTest {
    private static final LocalDate DAY = LocalDate.of(2023, 9, 20);
    private static final String WIND = "gen_forecast_wind_onshore_mw";

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] state = {0};
    private final Series speed = Tables.series(
            "2023-01-01", "2023-12-31", 3600, _ -> 7 + (state[0] = 0.95 * state[0] + random.nextGaussian()));
    private final Series wind = speed.map(i -> 1000 * Math.pow(Math.clamp(speed.value(i), 0, 12), 2) / 5);
    private final TimeTable table = TimeTable.empty()
            .with("price_eur_mwh", wind.map(i -> 120 - wind.value(i) / 300 + random.nextGaussian()))
            .with("load_forecast_mw", wind.map(_ -> random.nextGaussian(50_000, 1000)))
            .with(WIND, wind);
    private final IssuedTable weather = IssuedTable.of(
            "weather",
            List.of("speed"),
            IntStream.range(0, speed.size())
                    .mapToObj(i -> new IssuedTable.Row(
                            speed.start(i), speed.start(i) - 5 * 86_400, new float[] {(float) speed.value(i)}))
                    .toList());

    private static DayForecast forecast(TimeTable table) {
        return new WalkForward(Features.of(table, "price").standard(), Schedule.DEFAULT.window("90d"))
                .forecast(DAY, new Ridge());
    }

    private TimeTable changed(String column, LocalDate day, DoubleBinaryOperator ofHourAndValue) {
        Series all = table.series(column);
        return table.with(
                column,
                all.map(i -> Tables.BERLIN.dayOf(all.start(i)).equals(day)
                        ? ofHourAndValue.applyAsDouble(
                                Tables.BERLIN.local(all.start(i)).getHour(), all.value(i))
                        : all.value(i)));
    }

    private static double distance(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(i -> Math.abs(one[i] - other[i]))
                .average()
                .orElseThrow();
    }

    @Test
    void whatIsNotOutIsEstimatedFromTheWeatherThatIs() {
        Features strict = Features.of(table, "price").standard().strict();
        double[] truth = table.between("2023-09", "2023-10").values(WIND);
        ToDoubleFunction<Features> error =
                features -> distance(features.toTimeTable("2023-09", "2023-10").values(WIND + "_estimate"), truth);
        assertThat(error.applyAsDouble(strict.with(weather))).isLessThan(error.applyAsDouble(strict) / 6);
        assertThat(error.applyAsDouble(strict.with(weather).horizon(3))).isLessThan(error.applyAsDouble(strict) / 6);
        assertThat(strict.names()).contains(WIND + "_lag_1d").doesNotContain(WIND);
        assertThat(Features.of(table, "price")
                        .lagsOf(WIND, "1d")
                        .columns(WIND)
                        .strict()
                        .names())
                .containsExactly(WIND + "_lag_1d");
    }

    @Test
    void aResultSaysWhichLateInputsItUsedAndHowToDropThem() {
        assertThat(forecast(table).onTrust()).containsExactly(WIND);
        assertThat(forecast(table).notes())
                .contains("This uses late inputs, which were not out at 12:00 on the day before: " + WIND
                        + ". To drop them, pass --strict or call strict().");
        Features features = Features.of(table, "price").standard();
        Function<Features, List<String>> onTrust = each ->
                Tables.backtest(each, "2023-03-01", "2023-03-01", new Naive()).onTrust();
        assertThat(onTrust.apply(features.issuedAt("09:59"))).containsExactly(WIND, "load_forecast_mw");
        assertThat(onTrust.apply(features.issuedAt("10:00"))).containsExactly(WIND);
        assertThat(onTrust.apply(features.strict())).isEmpty();
    }

    @Test
    void aDayOfABacktestThatLacksThemComesFromAFitWithout() {
        TimeTable lacking = changed(WIND, DAY, (_, _) -> Double.NaN);
        BiFunction<Features, String, String> quantiles =
                (features, day) -> Tables.backtest(features, "2023-09-15", "2023-09-22", new Ridge().quantiles(0.5))
                        .forecasts()
                        .between(day, day)
                        .toCsv();
        Features features = Features.of(lacking, "price").standard();
        assertThat(quantiles.apply(features, "2023-09-20")).isEqualTo(quantiles.apply(features.strict(), "2023-09-20"));
        assertThat(quantiles.apply(features, "2023-09-19"))
                .isEqualTo(quantiles.apply(Features.of(table, "price").standard(), "2023-09-19"));
    }

    @Test
    void aSavedModelNeedsNoColumnForThem() {
        FittedForecaster fitted = new WalkForward(Features.of(table, "price").standard(), Schedule.DEFAULT)
                .fit(DAY, new Boosted().trees(30));
        DayForecast without = fitted.forecast(table.drop(WIND), DAY, List.of());
        double usual = DoubleStream.of(table.values("price")).average().orElseThrow();
        assertThat(DoubleStream.of(without.toTimeTable().values("forecast")).boxed())
                .hasSize(24)
                .allMatch(price -> Math.abs(price - usual) < 30);
        assertThat(without.notes()).anyMatch(note -> note.startsWith("The late inputs are missing"));
    }

    @Test
    void theTargetsRuleAndEveryGuessAreStated() {
        TimeTable foreign = TimeTable.empty()
                .with("Zonal price", table.series("price"))
                .with("total load forecast", table.series("load_forecast_mw"))
                .with("x", wind);
        Features features = Features.of(foreign, "zonal_price").standard();
        assertThat(features.names()).contains("zonal_price_lag_1d", "total_load_forecast", "x_lag_2d");
        assertThat(String.join(
                        " ",
                        Tables.backtest(features, "2023-03-01", "2023-03-01", new Naive())
                                .notes()))
                .contains(
                        "The target zonal_price is available with the auction's results",
                        "total_load_forecast 2h before gate closure",
                        "x 1h after the period",
                        "bidding zone is not known");
        Features told = Features.of(foreign.available("x", "D-1 09:00"), "zonal_price")
                .standard()
                .strict();
        assertThat(told.names()).contains("x");
        assertThat(String.join(
                        " ",
                        Tables.backtest(told, "2023-03-01", "2023-03-01", new Naive())
                                .notes()))
                .doesNotContain("x 1h after");
    }

    @Test
    void badValuesAreNamedAndKeptFromDrivingTheForecast() {
        double[] clean = forecast(table).toTimeTable().values("forecast");
        Series prices = table.series("price");
        double[] twoDaysBefore = table.between("2023-09-18", "2023-09-18").values("price");
        Map.of(
                        "load_forecast_mw is 50000000 on 2023-09-20 at 07:00",
                                changed("load_forecast_mw", DAY, (hour, value) -> hour == 7 ? 5e7 : value),
                        "load_forecast_mw is 0 on 2023-09-20 at 20:00",
                                changed("load_forecast_mw", DAY, (hour, value) -> hour >= 20 ? 0 : value),
                        "price_eur_mwh is 0 for all of 2023-09-19",
                                changed("price_eur_mwh", DAY.minusDays(1), (_, _) -> 0),
                        "price_eur_mwh on 2023-09-19 is a copy",
                                changed("price_eur_mwh", DAY.minusDays(1), (hour, _) -> twoDaysBefore[(int) hour]),
                        "Implausible: price_eur_mwh is",
                                changed("price_eur_mwh", DAY.minusDays(1), (_, value) -> 1000 * value),
                        "A spike: price_eur_mwh is 3000",
                                changed("price_eur_mwh", DAY.minusDays(1), (hour, value) -> hour == 18 ? 3000 : value),
                        "so these are stale: price_eur_mwh",
                                table.with("price_eur_mwh", prices.between(0, Tables.BERLIN.start(DAY.minusDays(2)))))
                .forEach((note, faulty) -> {
                    DayForecast forecast = forecast(faulty);
                    assertThat(String.join(" ", forecast.notes())).contains(note);
                    assertThat(distance(forecast.toTimeTable().values("forecast"), clean))
                            .as(note)
                            .isLessThan(12);
                });
    }

    @Test
    void negativePricesAndALastingRiseAreNoFault() {
        for (DoubleBinaryOperator change :
                List.<DoubleBinaryOperator>of((hour, value) -> hour == 13 ? -80 : value, (_, value) -> 5 * value)) {
            assertThat(forecast(changed("price_eur_mwh", DAY.minusDays(1), change))
                            .notes())
                    .isEqualTo(forecast(table).notes());
        }
        assertThat(String.join(" ", forecast(table).notes())).doesNotContain("Implausible", "spike", "stale");
    }

    @Test
    void laterQuarterHoursLeaveAnEarlierBacktestHourly() {
        TimeTable later = table.merge(TimeTable.empty()
                .with("price_eur_mwh", Tables.series("2024-01-01", "2024-01-10", 900, LocalDateTime::getMinute)));
        Function<TimeTable, String> forecasts =
                each -> Tables.backtest(Features.of(each, "price").standard(), "2023-12-30", "2023-12-31", new Ridge())
                        .forecasts()
                        .toCsv();
        assertThat(forecasts.apply(later)).isEqualTo(forecasts.apply(table));
        assertThat(forecast(later).toTimeTable().size()).isEqualTo(24);
        assertThat(Tables.backtest(Features.of(later, "price"), "2023-12-30", "2024-01-02", new Naive())
                        .notes())
                .anyMatch(note -> note.contains("resolution of price_eur_mwh changes"));
    }

    @Test
    void aRevisedTargetIsLearntAsItStoodThen() {
        Series load = table.series("load_forecast_mw");
        Function<Double, double[]> forecast = revision -> {
            var versions = new Vintages.Builder();
            for (int i = 0; i < load.size(); i++) {
                long revised = load.end(i) + 10 * 86_400;
                versions.add(load.start(i), load.end(i), load.end(i) + 3600, load.value(i));
                versions.add(
                        load.start(i),
                        load.end(i),
                        revised,
                        load.value(i) + (revised > Tables.BERLIN.start(DAY) - 43_200 ? revision : 9));
            }
            Features features = Features.of(
                            TimeTable.empty().with("demand", versions.build().toSeries()), "demand")
                    .standard();
            return new WalkForward(features, Schedule.DEFAULT.window("60d"))
                    .forecast(DAY, new Ridge().quantiles(0.9))
                    .toTimeTable()
                    .values("q90");
        };
        assertThat(forecast.apply(500.0)).doesNotContain(Double.NaN).isEqualTo(forecast.apply(-500.0));
    }
}
