package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.results.WalkForward;
import dev.muskox.forecast.internal.score.Scored;
import dev.muskox.forecast.models.Naive;
import dev.muskox.forecast.models.Ridge;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HorizonTest {
    private final TimeTable table =
            Tables.clock("load_actual_mw", "load_forecast_mw", "gen_forecast_solar_mw", "outage");
    private final Features base = Features.of(table, "price");

    private static double[] on(Features features, String name) {
        return features.toTimeTable("2023-06-20", "2023-06-20").values(name);
    }

    private static DayForecast forecast(Features features, Forecaster model) {
        return new WalkForward(features, Schedule.DEFAULT.window("40d")).forecast(LocalDate.of(2023, 6, 20), model);
    }

    @Test
    void aLagThatIsNotOutIsTheSameTimeOnTheNewestKnownDay() {
        Features features = base.lags("1d", "7d").lagsOf("load_actual_mw", "2d").horizon(5);
        assertThat(on(features, "price_eur_mwh_lag_1d")).startsWith(1500, 1501);
        assertThat(on(features, "price_eur_mwh_lag_7d")).startsWith(1300, 1301);
        assertThat(on(features, "load_actual_mw_lag_2d")).containsSequence(1509, 1510, 1411, 1412);
        assertThat(features.toString()).contains("same time on the newest known day");
    }

    @Test
    void naiveIsTheNewestKnownDayOfTheSameWeekday() {
        double[] days = forecast(base.horizon(14), new Naive())
                .toTimeTable()
                .resample("1d")
                .values("forecast");
        assertThat(DoubleStream.of(days).mapToInt(mean -> (int) mean / 100))
                .containsExactly(13, 14, 15, 16, 17, 18, 19, 13, 14, 15, 16, 17, 18, 19);
    }

    @Test
    void trustCoversTheFirstDayAloneUnlessAColumnIsDeclared() {
        Features features = base.knownAhead("outage").columns("gen_forecast_solar_mw", "outage");
        assertThat(on(features, "gen_forecast_solar_mw")).startsWith(2000, 2001);
        assertThat(on(features.horizon(2), "outage")).startsWith(2000, 2001);
        Series solar = table.series("gen_forecast_solar_mw");
        long firstDay = Tables.BERLIN.start(LocalDate.of(2023, 6, 19));
        TimeTable other = table.with(
                "gen_forecast_solar_mw", solar.map(i -> solar.value(i) + (solar.start(i) >= firstDay ? 50 : 0)));
        assertThat(on(
                        Features.of(other, "price")
                                .columns("gen_forecast_solar_mw")
                                .horizon(2),
                        "gen_forecast_solar_mw"))
                .doesNotContain(Double.NaN)
                .isEqualTo(on(features.horizon(2), "gen_forecast_solar_mw"));
    }

    @Test
    void aWeekTakesThreeFitsWhoseRowsAreAsOldAsTheirHorizons() {
        List<Set<Integer>> fits = new java.util.concurrent.CopyOnWriteArrayList<>();
        Model spy = new Model() {
            @Override
            public String name() {
                return "spy";
            }

            @Override
            public Predictor fit(Inputs inputs, double[] targets) {
                double[] lags = inputs.values("price_eur_mwh_lag_1d");
                double[] horizons = inputs.names().contains("horizon_days") ? inputs.values("horizon_days") : null;
                Set<Integer> seen = new TreeSet<>();
                for (int row = 0; row < lags.length; row++) {
                    int horizon = horizons == null ? 1 : (int) horizons[row];
                    assertThat((int) lags[row] / 100)
                            .isEqualTo(inputs.day(row).minusDays(horizon).getDayOfMonth());
                    seen.add(horizon);
                }
                fits.add(seen);
                return Inputs::level;
            }
        };
        assertThat(forecast(base.lags("1d").horizon(7), spy).toTimeTable().size())
                .isEqualTo(7 * 24);
        assertThat(fits).containsExactly(Set.of(1), Set.of(2, 3), Set.of(4, 5, 6, 7));
    }

    @Test
    void theFirstDayDoesNotDependOnTheHorizon() {
        Features features = Oracle.market(_ -> 1).standard();
        Forecaster model = new Ridge().quantiles(0.1, 0.9);
        assertThat(forecast(features.horizon(3), model)
                        .toTimeTable()
                        .between("2023-06-20", "2023-06-20")
                        .toCsv())
                .isEqualTo(forecast(features, model).toTimeTable().toCsv());
    }

    @Test
    void publishedPricesArePassedOnAndNeverScored() {
        Features afternoon = base.lags("1d").issuedAt("13:00");
        TimeTable two = forecast(afternoon.horizon(2), new Naive()).toTimeTable();
        assertThat(two.values("forecast")).startsWith(2000, 2001).endsWith(1422, 1423);
        assertThat(two.resample("1d").values("published")).containsExactly(new double[] {1, 0}, within(1e-9));
        assertThat(on(afternoon.horizon(2), "price_eur_mwh_lag_1d")).startsWith(1900);
        assertThat(forecast(base.issuedAt("12:59"), new Naive()).toTimeTable().columns())
                .containsExactly("forecast");
        assertThat(Tables.backtest(afternoon.horizon(3), "2023-06-20", "2023-06-21", new Naive())
                        .horizons())
                .containsExactly(2, 3);
        assertRefused(
                () -> Tables.backtest(afternoon, "2023-06-20", "2023-06-21", new Naive()),
                "already published",
                "longer horizon");
    }

    @Test
    void errorsAndBandsAreByHorizon() {
        var random = new SplittableRandom(2);
        double[] level = {50};
        Series walk = Tables.series(
                "2022-01-01", "2023-12-31", 3600, _ -> level[0] = 50 + 0.998 * (level[0] - 50) + random.nextGaussian());
        Features features = Features.of(TimeTable.empty().with("price_eur_mwh", walk), "price")
                .latest("price")
                .horizon(5);
        Model newest = new Model() {
            @Override
            public String name() {
                return "newest";
            }

            @Override
            public Predictor fit(Inputs inputs, double[] targets) {
                return test -> test.values("price_eur_mwh_latest");
            }
        };
        Evaluation result = Tables.backtest(features, "2022-06-01", "2023-12-31", newest.quantiles(0.1, 0.9));
        double[] errors = result.errorsByHorizon().doubleColumn("newest").asDoubleArray();
        assertThat(errors).hasSize(5).isSorted();
        assertThat(result.scores().getFirst().mae())
                .isCloseTo(DoubleStream.of(errors).average().orElseThrow(), within(1e-9));
        for (int horizon = 1; horizon <= 5; horizon++) {
            assertThat(result.at(horizon).quantileScores().getFirst().coverage(0.8))
                    .isCloseTo(0.8, within(0.03));
        }
        assertThat(result.forecasts().columns())
                .startsWith("actual", "newest_h1")
                .endsWith("newest_h5");
        assertThat(result.at(2).forecasts().columns()).containsExactly("actual", "newest");
        assertRefused(() -> result.at(6), "horizons 1 to 5");
    }

    @Test
    void testsOfSignificanceAllowForOverlappingForecasts() {
        var random = new SplittableRandom(3);
        List<double[]> samples = Stream.generate(() -> {
                    double[] shocks = DoubleStream.generate(random::nextGaussian)
                            .limit(371)
                            .toArray();
                    return IntStream.range(0, 364)
                            .mapToDouble(
                                    day -> Arrays.stream(shocks, day, day + 7).sum())
                            .toArray();
                })
                .limit(1000)
                .toList();
        ToLongBiFunction<Integer, ToDoubleFunction<Comparison>> falseAlarms = (overlap, test) -> samples.stream()
                .filter(gains -> test.applyAsDouble(new Comparison(
                                new Scored.Days("a", new double[364]), new Scored.Days("b", gains), overlap))
                        < 0.05)
                .count();
        assertThat(falseAlarms.applyAsLong(7, Comparison::dieboldMariano)).isBetween(30L, 75L);
        assertThat(falseAlarms.applyAsLong(7, Comparison::giacominiWhite)).isBetween(5L, 60L);
        assertThat(falseAlarms.applyAsLong(1, Comparison::dieboldMariano)).isGreaterThan(200);
    }

    @Test
    void impossibleTermsAreRefused() {
        assertRefused(() -> base.horizon(15), "from 1 to 14");
        assertRefused(() -> base.horizon(0), "from 1 to 14");
        assertRefused(() -> base.issuedAt("25:00"), "like 09:30");
        assertRefused(
                () -> base.issuedAt("08:00").lagsOf("load_actual_mw", "37h"), "the issue time, 08:00", "41h or more");
        assertRefused(() -> forecast(base.standard(), new Ridge().using(features -> features.horizon(2))), "must keep");
        assertRefused(
                () -> Tables.backtest(base.standard().horizon(7), "2023-01-16", "2023-01-30", new Ridge()),
                "Start on 2023-01-21");
    }
}
