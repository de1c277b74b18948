package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.muskox.core.Python;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.score.Scored;
import dev.muskox.forecast.models.Ridge;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** Tests of significance, tables of errors, and importance. */
class AnalysisTest {
    @Test
    void bothTestsEqualIndependentComputations(@TempDir Path folder) throws IOException {
        var random = new SplittableRandom(5);
        Evaluation result = Tables.backtest(
                Oracle.market(_ -> 3),
                "2023-04-01",
                "2023-09-30",
                Oracle.biased("good", 0),
                Oracle.biased("worse", 0.4));
        TimeTable table = result.forecasts();
        Tables.write(folder, table.values("actual"), table.values("good"), table.values("worse"));
        double[] expected = Python.numbers(folder, """
                import numpy as np
                from scipy import stats
                actual, good, worse = np.loadtxt('rows.txt')
                d = (abs(worse - actual) - abs(good - actual)).reshape(-1, 24).mean(1)
                z = np.column_stack([d[1:], d[1:] * d[:-1]])
                wald = len(z) * z.mean(0) @ np.linalg.solve(z.T @ z / len(z), z.mean(0))
                print(d.mean(), stats.norm.sf(d.mean() / stats.sem(d, ddof=0)), stats.chi2.sf(wald, 2))
                """);
        Comparison better = result.compare("good", "worse");
        assertThat(better.gain()).isCloseTo(expected[0], within(1e-12));
        assertThat(better.dieboldMariano()).isLessThan(0.2).isCloseTo(expected[1], withinPercentage(1e-6));
        assertThat(better.giacominiWhite()).isCloseTo(expected[2], withinPercentage(1e-6));
        assertThat(result.compare("worse", "good").dieboldMariano()).isCloseTo(1 - expected[1], within(1e-9));
        assertThat(result.compare("worse", "good").giacominiWhite()).isEqualTo(1);
        assertThat(result.compare("good", "good").dieboldMariano()).isEqualTo(1);
        long falseAlarms = IntStream.range(0, 1000)
                .filter(_ -> new Comparison(
                                        new Scored.Days("a", random.doubles(200).toArray()),
                                        new Scored.Days("b", random.doubles(200).toArray()),
                                        1)
                                .dieboldMariano()
                        < 0.05)
                .count();
        assertThat(falseAlarms).isBetween(30L, 70L);
    }

    @Test
    void errorsAreSplitByLocalHourMonthAndPrice() {
        Evaluation result = Tables.backtest(
                Oracle.market(time -> time.getHour() == 18 ? 1 : 0),
                "2023-06-01",
                "2023-07-31",
                Oracle.biased("exact", 0),
                new Oracle("floored", (_, value) -> Math.max(0, value)),
                new Oracle("july", (day, value) -> value + 100 * (day.getMonthValue() - 6)));
        assertThat(result.errorsByHour()
                        .where(result.errorsByHour().doubleColumn("exact").isPositive())
                        .intColumn("hour")
                        .asList())
                .containsExactly(18);
        assertThat(result.errorsByMonth().stringColumn("month").asList()).containsExactly("2023-06", "2023-07");
        assertThat(result.errorsByMonth().doubleColumn("july").asDoubleArray())
                .containsExactly(new double[] {0, 100}, within(0.1));
        Table byPrice = result.errorsByPrice();
        assertThat(byPrice.stringColumn("price").asList()).containsExactly("negative", "ordinary", "spike");
        assertThat(byPrice.intColumn("periods").get(2)).isEqualTo(61 * 24 / 20);
        assertThat(byPrice.doubleColumn("floored").get(0))
                .isGreaterThan(50 * byPrice.doubleColumn("floored").get(1));
    }

    @Test
    void importanceFindsTheWeatherThatMatters() {
        Features market = Oracle.market(_ -> 1);
        Series signal = FeatureSets.only(market).sources().table().series(Oracle.COLUMN);
        var random = new SplittableRandom(6);
        BiFunction<String, IntToDoubleFunction, IssuedTable> weather = (name, value) -> IssuedTable.of(
                name,
                List.of(name),
                IntStream.range(0, signal.size())
                        .mapToObj(i ->
                                new IssuedTable.Row(signal.start(i), 0, new float[] {(float) value.applyAsDouble(i)}))
                        .toList());
        Features features = Features.of(FeatureSets.only(market).sources().table(), "price")
                .calendar()
                .with(weather.apply("noise", _ -> random.nextGaussian()))
                .with(weather.apply("useful", signal::value));
        Evaluation result = Tables.backtest(
                features,
                "2023-06-01",
                "2023-06-30",
                Ensemble.of(List.of(new Ridge(), new Ridge().penalty(0.1).named("stiff"))));
        Table table = result.importance("ensemble");
        assertThat(table.stringColumn("group").asList())
                .startsWith("useful")
                .containsOnly("useful", "noise", "calendar");
        assertThat(table.doubleColumn("mae_increase").get(0)).isGreaterThan(20);
        assertThat(table.doubleColumn("p_value").get(0)).isLessThan(1e-6);
        assertThat(table.doubleColumn("mae_increase").get(1)).isLessThan(0.3);
        assertRefused(
                () -> Tables.backtest(features, "2023-06-01", "2023-06-02", new Ridge())
                        .importance("ridge"),
                "needs 7 scored days");
    }
}
