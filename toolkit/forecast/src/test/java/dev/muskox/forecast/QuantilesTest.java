package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.market.TimeTable;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantilesTest {
    private final Model oracle = Oracle.biased("oracle", 0);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void bandsHoldThroughABiasAndAChangeOfNoise(boolean regression) {
        Features features = Oracle.market(time -> (time.getMonthValue() < 8 ? 1 : 5) * (time.getHour() < 12 ? 1 : 3));
        Quantiles model = Oracle.biased("biased", 2).quantiles();
        Evaluation result = Tables.backtest(
                features,
                "2023-04-01",
                "2023-12-31",
                regression ? model.byRegression() : model,
                Oracle.biased("point", 2));
        QuantileScore score = result.quantileScores().getFirst();
        assertThat(score.coverage(0.8)).isCloseTo(0.8, within(0.02));
        assertThat(score.coverage(0.95)).isCloseTo(0.95, within(0.01));
        assertThat(result.forecasts().values("biased"))
                .isEqualTo(result.forecasts().values("point"));
        TimeTable quantiles = result.quantiles("biased");
        assertThat(quantiles.columns()).startsWith("q2_5", "q5", "q10").endsWith("q97_5");
        List<double[]> columns =
                quantiles.columns().stream().map(quantiles::values).toList();
        for (int k = 1; k < columns.size(); k++) {
            int level = k;
            assertThat(IntStream.range(0, quantiles.size())
                            .allMatch(row -> columns.get(level)[row] >= columns.get(level - 1)[row]))
                    .isTrue();
        }
        IntToDoubleFunction width = hoursBeforeEnd -> columns.getLast()[quantiles.size() - hoursBeforeEnd]
                - columns.getFirst()[quantiles.size() - hoursBeforeEnd];
        assertThat(width.applyAsDouble(1)).isGreaterThan(1.5 * width.applyAsDouble(24));
    }

    @Test
    void regressionMendsAForecastThatIsTooTimid() {
        Quantiles timid = new Oracle("timid", (_, value) -> 25 + value / 2).quantiles();
        List<QuantileScore> scores = Tables.backtest(
                        Oracle.market(_ -> 1),
                        "2023-05-01",
                        "2023-05-31",
                        timid,
                        timid.byRegression().named("qra"))
                .quantileScores();
        assertThat(scores.getLast().crps()).isLessThan(scores.getFirst().crps() / 3);
    }

    @Test
    void scoresEqualThoseOfANormalDistribution() {
        Evaluation result = Tables.backtest(
                Oracle.market(_ -> 1),
                "2023-06-01",
                "2023-12-31",
                oracle.quantiles(),
                oracle.quantiles(0.5).named("median"));
        assertThat(result.quantileScores().getFirst().crps()).isCloseTo(1 / Math.sqrt(Math.PI), withinPercentage(3));
        assertThat(result.quantileScores().getLast().pinball())
                .isCloseTo(1 / Math.sqrt(2 * Math.PI), withinPercentage(3));
        assertThat(result.quantileScores().getFirst().shareBelow(0.3)).isCloseTo(0.3, within(0.01));
        assertRefused(() -> result.quantileScores().getLast().coverage(0.8), "no quantile at 0.1");
    }

    @Test
    void tooFewErrorsAndBadLevelsAreExplained() {
        Features features = Oracle.market(_ -> 1);
        assertRefused(
                () -> Tables.backtest(features, "2023-01-20", "2023-01-25", oracle.quantiles()),
                "need its errors on 21 earlier days");
        assertThat(Tables.backtest(features, "2023-02-01", "2023-02-28", oracle.quantiles())
                        .notes())
                .anyMatch(note -> note.contains("no quantiles on"));
        assertRefused(() -> oracle.quantiles(10, 90), "such as 0.1 and 0.9");
        assertRefused(() -> oracle.quantiles(Double.NaN), "levels");
        assertRefused(() -> oracle.quantiles(0.1, 0.1), "different");
        assertRefused(() -> oracle.quantiles().quantiles(), "already");
    }
}
