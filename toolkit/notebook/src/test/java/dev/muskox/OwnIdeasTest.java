package dev.muskox;

import static dev.muskox.Muskox.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.forecast.FeatureMatrix;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.RowFormula;
import dev.muskox.forecast.models.Regressor;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import smile.data.formula.Formula;
import smile.data.formula.Terms;
import smile.math.kernel.GaussianKernel;
import smile.regression.GaussianProcessRegression;
import smile.regression.OLS;
import smile.regression.RandomForest;
import smile.regression.RegressionTree;
import smile.regression.SVM;

/** Features from lambdas, the matrix, Smile's regressors, and several targets. */
class OwnIdeasTest {
    private static final String PRICE = "price_eur_mwh";
    private static final String LOAD = "load_forecast_mw";
    private static final String SOLAR = "gen_forecast_solar_mw";
    private static final String DAY = "2023-10-02";
    private static final TimeTable MARKET = generated();
    private static final RowFormula SQUARE = r -> Math.pow(r.get(LOAD) / 1000 - 50, 2);

    @TempDir
    Path folder;

    /** The price is a parabola in the load, which a straight line cannot follow. */
    private static TimeTable generated() {
        var random = new SplittableRandom(5);
        long start = Instant.parse("2023-07-31T22:00:00Z").getEpochSecond();
        long[] starts =
                LongStream.range(0, 75 * 24).map(hour -> start + 3600 * hour).toArray();
        Function<double[], Series> series = values ->
                Series.of(starts, LongStream.of(starts).map(time -> time + 3600).toArray(), values);
        double[] load = random.doubles(starts.length, 40_000, 60_000).toArray();
        return TimeTable.empty()
                .with(
                        PRICE,
                        series.apply(DoubleStream.of(load)
                                .map(mw -> 50 + Math.pow(mw / 1000 - 50, 2) + random.nextGaussian())
                                .toArray()))
                .with(LOAD, series.apply(load))
                .with(
                        "load_actual_mw",
                        series.apply(DoubleStream.of(load)
                                .map(mw -> mw + random.nextGaussian(0, 300))
                                .toArray()))
                .with(
                        SOLAR,
                        series.apply(random.doubles(starts.length, 1000, 9000).toArray()));
    }

    private static IssuedTable weather() {
        var random = new SplittableRandom(6);
        double[] load = MARKET.values(LOAD);
        List<Instant> times = MARKET.timestamps();
        return IssuedTable.of(
                "weather",
                List.of("cold", "wind"),
                IntStream.range(0, load.length)
                        .mapToObj(i -> new IssuedTable.Row(
                                times.get(i).getEpochSecond(),
                                times.get(i).getEpochSecond() - 4 * 86_400,
                                new float[] {(float) load[i] / 1000, random.nextFloat()}))
                        .toList());
    }

    private static Features plain() {
        return features(MARKET, PRICE).columns(LOAD);
    }

    private static double[] values(Forecast forecast) {
        return forecast.toTimeTable().values("forecast");
    }

    @Test
    void aDerivedFeatureReachesEveryKindOfModel() {
        for (Forecaster model : List.of(ridge(), lear(56))) {
            ToDoubleFunction<Features> error = data -> backtest(data, "2023-10-01", "2023-10-07", model)
                    .scores()
                    .getFirst()
                    .mae();
            assertThat(error.applyAsDouble(plain().derive("square", SQUARE)))
                    .isLessThan(0.6 * error.applyAsDouble(plain()));
        }
    }

    @Test
    void aLambdaReadsFeaturesPastValuesWeatherAndTheClock() {
        Features data = plain().with(weather())
                .rolling("1d")
                .derive(
                        "a",
                        r -> r.get(PRICE + "_lag_2d") + r.get("cold") + r.time().getHour())
                .derive("b", r -> r.get("weekday") > 5 ? r.get("a") : r.get(PRICE + "_max_1d"))
                .derive("ratio", r -> 1 / r.get("hour"));
        TimeTable rows = data.toTimeTable("2023-09-24", "2023-09-25");
        double[] earlier = MARKET.between("2023-09-22", "2023-09-23").values(PRICE);
        assertThat(rows.values("a"))
                .containsExactly(IntStream.range(0, 48)
                        .mapToDouble(i -> earlier[i] + rows.values("cold")[i] + i % 24)
                        .toArray());
        assertThat(rows.values("b"))
                .containsExactly(IntStream.range(0, 48)
                        .mapToDouble(i -> rows.values(i < 24 ? "a" : PRICE + "_max_1d")[i])
                        .toArray());
        assertThat(rows.values("ratio")).startsWith(Double.NaN, 1, 0.5);
        assertThat(data.withoutWeather().names()).contains("ratio").doesNotContain("a", "b");
    }

    @Test
    void whatWasNotKnownIsRefusedWithWhatToReadInstead() {
        assertThatThrownBy(() -> plain().derive("x", r -> r.get(PRICE)))
                .hasMessageContainingAll("Cannot derive \"x\"", "not known", "r.get(\"price_eur_mwh_lag_1d\")");
        assertThatThrownBy(() -> plain().derive("x", r -> r.time().getDayOfMonth() == 31 ? r.get("load_actual_mw") : 0))
                .hasMessageContaining("r.get(\"load_actual_mw_lag_2d\")");
        assertThatThrownBy(() -> plain().derive("x", r -> r.get("load_actual_mw_lag_1d")))
                .hasMessageContaining("not known");
        assertThatThrownBy(() -> plain().derive("x", r -> r.get("load_forcast_mw")))
                .hasMessageContaining("Did you mean load_forecast_mw?");
        assertThatThrownBy(() -> plain().with(weather().pca(1)).derive("x", r -> r.get("weather_pc1")))
                .hasMessageContaining("own columns: cold, wind");
        assertThatThrownBy(() -> plain().derive(LOAD, SQUARE)).hasMessageContaining("name of its own");
        assertThatThrownBy(() -> plain().derive("x", _ -> Double.NaN)).hasMessageContaining("no number");
        assertThatThrownBy(() -> plain().derive("x", r -> 1 / r.time().getHour()))
                .hasMessageContainingAll("2023-08-01T00:00+02:00", "by zero");
    }

    @Test
    void lateInputsOfALambdaAreNamedAndStrictModeReachesThem() {
        Function<TimeTable, Features> data =
                table -> features(table, PRICE).derive("net", r -> r.get(LOAD) - r.get(SOLAR));
        assertThat(forecast(data.apply(MARKET), DAY, ridge()).onTrust()).containsExactly(SOLAR);
        TimeTable morning =
                MARKET.with(SOLAR, MARKET.between("2023-08", "2023-10-01").series(SOLAR));
        Forecast strict = forecast(data.apply(MARKET).strict(), DAY, ridge());
        assertThat(strict.onTrust()).isEmpty();
        assertThat(values(strict))
                .doesNotContain(Double.NaN)
                .isEqualTo(values(forecast(data.apply(morning).strict(), DAY, ridge())));
    }

    @Test
    void modelsWithDifferentLambdasOfOneNameShareNoRows() {
        RowFormula onceDifferent =
                r -> r.time().getDayOfYear() == 275 && r.time().getHour() == 7 ? 30 : SQUARE.applyAsDouble(r);
        TimeTable both = backtest(
                        plain(),
                        DAY,
                        DAY,
                        ridge().using(data -> data.derive("square", SQUARE)).named("one"),
                        ridge().using(data -> data.derive("square", onceDifferent))
                                .named("other"))
                .forecasts();
        assertThat(both.values("one")).isNotEqualTo(both.values("other"));
    }

    @Test
    void aSavedModelTakesItsLambdaAgainAndNoOther() {
        Features data = plain().derive("square", SQUARE)
                .derive("capped", r -> Math.min(r.get("square"), 80))
                .horizon(2);
        FittedModel fitted = fit(data, DAY, ridge());
        double[] expected = values(forecast(data, DAY, ridge()));
        assertThat(values(fitted.forecast(MARKET, DAY))).containsExactly(expected, within(1e-9));
        FittedModel loaded =
                loadModel(fitted.save(folder.resolve("model").toString()).toString());
        assertThat(values(loaded.derive("capped", r -> Math.min(r.get("square"), 80))
                        .derive("square", SQUARE)
                        .forecast(MARKET, DAY)))
                .containsExactly(expected, within(1e-9));
        assertThatThrownBy(() -> loaded.derive("square", SQUARE).forecast(MARKET, DAY))
                .hasMessageContaining("derive(\"capped\", r -> ...)");
        assertThatThrownBy(() -> loaded.derive("capped", r -> Math.min(r.get("square"), 99)))
                .hasMessageContaining("other values");
        assertThatThrownBy(() -> loaded.derive("sqare", SQUARE)).hasMessageContaining("Did you mean square?");
    }

    @Test
    void theMatrixHasTheSameColumnsOnAnyDaysAndNeverTheTarget() {
        Features data = plain().lags("1d").with(weather().pca(1)).derive("square", SQUARE);
        FeatureMatrix weeks = data.matrix("2023-09-01", "2023-10-05");
        FeatureMatrix day = data.matrix("2023-10-05", "2023-10-05");
        assertThat(day.names()).isEqualTo(data.names()).isEqualTo(weeks.names()).doesNotContain(PRICE);
        assertThat(day.y()).isEqualTo(MARKET.between("2023-10-05", "2023-10-05").values(PRICE));
        assertThat(day.x()).isDeepEqualTo(Arrays.copyOfRange(weeks.x(), 34 * 24, 35 * 24));
        assertThat(day.x()[3][day.names().indexOf(PRICE + "_lag_1d")])
                .isEqualTo(MARKET.between("2023-10-04", "2023-10-04").values(PRICE)[3]);

        FeatureMatrix whole = plain().lags("2d").matrix("2023", "2023").dropMissing();
        assertThat(whole.timestamps()).isEqualTo(MARKET.timestamps().subList(48, MARKET.size()));
        assertThat(whole.x()).hasDimensions(whole.y().length, 2);
        assertThatThrownBy(() ->
                        plain().lags("7d").matrix("2023-08-01", "2023-08-03").dropMissing())
                .hasMessageContaining("price_eur_mwh_lag_7d (72 rows)");
        assertThatThrownBy(() -> plain().matrix("2022", "2022")).hasMessageContaining("runs from 2023-08-01");
    }

    static List<Regressor> regressors() {
        return List.of(
                regressor("svr", (x, y) -> SVM.fit(x, y, new GaussianKernel(1.5), new SVM.Options(0.05, 10)))
                        .mostRows(400),
                regressor(
                                "gp",
                                (x, y) -> GaussianProcessRegression.fit(
                                        x, y, new GaussianKernel(1.5), new GaussianProcessRegression.Options(0.01)))
                        .mostRows(300),
                regressor("trees", table -> RandomForest.fit(Formula.lhs("y"), table, new RandomForest.Options(20))),
                regressor("tree", table -> RegressionTree.fit(Formula.lhs("y"), table)),
                regressor("terms", table -> OLS.fit(Formula.of("y", Terms.abs("x0")), table)));
    }

    @ParameterizedTest
    @MethodSource("regressors")
    void aRegressorLearnsDespiteGapsAndIsSaved(Regressor model) {
        TimeTable gappy =
                MARKET.with(SOLAR, MARKET.between("2023-08-10", "2023-10").series(SOLAR));
        Features data = features(gappy, PRICE).columns(LOAD, SOLAR);
        Result result = backtest(data, DAY, "2023-10-08", model, ridge());
        assertThat(result.score(model.name()).mae())
                .isLessThan(0.5 * result.score("ridge").mae());
        FittedModel fitted = fit(data, DAY, model);
        String file = fitted.save(folder.resolve("model").toString()).toString();
        assertThat(values(loadModel(file, model).forecast(gappy, DAY)))
                .containsExactly(values(fitted.forecast(gappy, DAY)), within(1e-6));
    }

    @Test
    void anotherLambdaIsRefusedOnLoadingAndAFailedFitIsNamed() {
        String file = fit(plain(), DAY, regressors().getFirst())
                .save(folder.resolve("model").toString())
                .toString();
        assertThatThrownBy(() -> loadModel(
                        file,
                        regressor("svr", (x, y) -> SVM.fit(x, y, new GaussianKernel(5), new SVM.Options(0.05, 10)))))
                .hasMessageContaining("Pass the same lambda");
        assertThatThrownBy(() -> loadModel(file)).hasMessageContaining("Pass it too");
        assertThatThrownBy(() ->
                        forecast(plain(), DAY, regressor("bad", table -> OLS.fit(Formula.lhs("price"), table))))
                .hasMessageContaining("The fit of bad failed");
    }

    @Test
    void severalTargetsScoreAsEachWouldAlone() {
        List<String> targets = List.of(PRICE, "load_actual_mw");
        UnaryOperator<Features> chosen = data -> data.standard().lags("14d").derive("square", SQUARE);
        Result both =
                backtest(chosen.apply(features(MARKET, PRICE, "load_actual_mw")), DAY, "2023-10-08", naive(), ridge());
        Result same = evaluate(sameTime(MARKET, targets, weather()), naive(), ridge());
        for (String target : targets) {
            assertThat(both.forTarget(target).forecasts().toCsv())
                    .isEqualTo(backtest(chosen.apply(features(MARKET, target)), DAY, "2023-10-08", naive(), ridge())
                            .forecasts()
                            .toCsv());
            assertThat(same.forTarget(target).score("ridge").mae())
                    .isEqualTo(evaluate(sameTime(MARKET, target, weather()), ridge())
                            .score("ridge")
                            .mae());
        }
        assertThat(both.leaderboard().stringColumn("model").asList()).containsExactly("ridge", "naive");
        assertThat(both.leaderboard().columnNames()).contains("mean_rmae", "price_eur_mwh_mae", "load_actual_mw_mae");
        assertThat(both.plot().toSvg()).contains(targets);
        assertThatThrownBy(both::scores).hasMessageContaining("forTarget(\"price_eur_mwh\")");
        assertThatThrownBy(
                        () -> forecast(features(MARKET, PRICE, "load_actual_mw").standard(), DAY, ridge()))
                .hasMessageContaining("forTarget(");
        assertThatThrownBy(() -> sameTime(MARKET, targets, weather()).columns("load_actual_mw"))
                .hasMessageContaining("is the target");
        assertThatThrownBy(() -> features(MARKET, PRICE, "price")).hasMessageContaining("each once");
    }
}
