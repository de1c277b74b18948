package dev.muskox;

import static dev.muskox.Muskox.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import smile.math.kernel.GaussianKernel;
import smile.regression.SVM;

class ExplanationTest {
    private static final String DAY = "2023-10-28";
    private static final TimeTable MARKET = prices();
    private static final Features DATA =
            features(MARKET, "price_eur_mwh").lags("1d", "7d").columns("load_forecast_mw", "noise_forecast_mw");

    @TempDir
    Path folder;

    /** Generated: the price follows the load alone. */
    private static TimeTable prices() {
        var random = new SplittableRandom(4);
        long start = Instant.parse("2023-08-01T22:00:00Z").getEpochSecond();
        long[] starts =
                LongStream.range(0, 95 * 24).map(hour -> start + 3600 * hour).toArray();
        long[] ends = LongStream.of(starts).map(time -> time + 3600).toArray();
        double[] load = random.doubles(starts.length, 40_000, 60_000).toArray();
        return TimeTable.empty()
                .with(
                        "price_eur_mwh",
                        Series.of(
                                starts,
                                ends,
                                DoubleStream.of(load)
                                        .map(mw -> mw / 250 - 100 + random.nextGaussian())
                                        .toArray()))
                .with("load_forecast_mw", Series.of(starts, ends, load))
                .with(
                        "noise_forecast_mw",
                        Series.of(
                                starts,
                                ends,
                                random.doubles(starts.length, 100, 200).toArray()));
    }

    /** A user's model, which tells nothing about itself. */
    record Product() implements Model {
        @Override
        public String name() {
            return "product";
        }

        @Override
        public Predictor fit(Inputs inputs, double[] targets) {
            return test -> {
                double[] load = test.values("load_forecast_mw");
                double[] noise = test.values("noise_forecast_mw");
                return IntStream.range(0, test.size())
                        .mapToDouble(row -> load[row] * noise[row] / 1e5)
                        .toArray();
            };
        }
    }

    static Stream<Arguments> models() {
        return Stream.of(
                Arguments.of(ridge(), "Exact on the asinh scale"),
                Arguments.of(boosted().trees(80), "Exact Shapley"),
                Arguments.of(boosted().trees(80).stabilised(), "Exact on the asinh scale"),
                Arguments.of(forest().trees(20), "Exact on the asinh scale"),
                Arguments.of(lear(70), "Exact on the asinh scale"),
                Arguments.of(mlp().epochs(10), "Approximate"),
                Arguments.of(
                        regressor("svr", (x, y) -> SVM.fit(x, y, new GaussianKernel(3), new SVM.Options(0.1, 3)))
                                .mostRows(300),
                        "Approximate"),
                Arguments.of(
                        ensemble(ridge(), ensemble(naive(), boosted().trees(40)).named("inner"))
                                .quantiles(0.1, 0.9),
                        "Exact Shapley values: naive, boosted"));
    }

    private static void assertAddsUp(Explanation explanation, Forecast forecast) {
        TimeTable parts = explanation.toTimeTable().drop("forecast");
        List<double[]> columns = parts.columns().stream().map(parts::values).toList();
        assertThat(IntStream.range(0, parts.size())
                        .mapToDouble(row -> columns.stream()
                                .mapToDouble(column -> column[row])
                                .sum())
                        .toArray())
                .doesNotContain(Double.NaN)
                .containsExactly(forecast.toTimeTable().values("forecast"), within(1e-3));
    }

    @ParameterizedTest
    @MethodSource("models")
    void effectsAddUpFindTheCauseAndSurviveSaving(Forecaster model, String method) {
        // The second day has 25 hours.
        Features data = DATA.knownAhead("load_forecast_mw", "noise_forecast_mw").horizon(2);
        Forecast forecast = forecast(data, DAY, model);
        Explanation explanation = forecast.explain();
        assertThat(explanation.toTimeTable().size()).isEqualTo(49);
        assertAddsUp(explanation, forecast);
        assertAddsUp(explanation.byFeature(), forecast);
        assertThat(explanation.toTimeTable().columns()).startsWith("forecast", "baseline", "load_forecast_mw_effect");
        assertThat(explanation.notes()).anyMatch(note -> note.startsWith(method));

        String file =
                fit(data, DAY, model).save(folder.resolve("model").toString()).toString();
        TimeTable saved = loadModel(file, model).forecast(MARKET, DAY).explain().toTimeTable();
        for (String column : explanation.toTimeTable().columns()) {
            assertThat(saved.values(column))
                    .containsExactly(explanation.toTimeTable().values(column), within(1e-3));
        }
    }

    @Test
    void aUsersModelIsExplainedFromOutside() {
        Forecast forecast = forecast(DATA, DAY, new Product());
        TimeTable parts = forecast.explain().toTimeTable();
        assertAddsUp(forecast.explain(), forecast);
        assertThat(parts.columns())
                .containsExactlyInAnyOrder(
                        "forecast", "baseline", "load_forecast_mw_effect", "noise_forecast_mw_effect");
        // Of a product, each factor's Shapley value is its change times the other's mean of typical and real.
        TimeTable day = MARKET.between(DAY, DAY);
        double[] load = day.values("load_forecast_mw");
        double[] noise = day.values("noise_forecast_mw");
        assertThat(parts.values("load_forecast_mw_effect"))
                .containsExactly(
                        IntStream.range(0, 24)
                                .mapToDouble(row -> (load[row] - 50_000) * (noise[row] + 150) / 2 / 1e5)
                                .toArray(),
                        within(0.5));
    }

    @Test
    void theDaysOfAPerceptronAndPublishedPricesAddUpToo() {
        Forecast forecast =
                forecast(DATA.issuedAt("15:00").horizon(2), DAY, dnn().epochs(2).layers(8));
        Explanation explanation = forecast.explain();
        assertAddsUp(explanation, forecast);
        assertThat(explanation.toTimeTable().between(DAY, DAY).values("baseline"))
                .isEqualTo(MARKET.between(DAY, DAY).values("price_eur_mwh"));
        assertThat(explanation.toString()).contains("published already", "Approximate", "calendar", "highest, ");
    }

    @Test
    void namesStayText() {
        Explanation explanation = forecast(DATA, DAY, ridge().named("<b>x</b>")).explain();
        assertThat(explanation.toHtml()).contains("&lt;b&gt;x").doesNotContain("<b>x");
    }
}
