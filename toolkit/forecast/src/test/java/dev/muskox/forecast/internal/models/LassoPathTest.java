package dev.muskox.forecast.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.muskox.core.Python;
import dev.muskox.forecast.Tables;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.numbers.Linear;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LassoPathTest {
    /** Correlated columns, of which one repeats another and one is zero. The last is a target. */
    private static double[][] columns(long seed, int width, int rows) {
        var random = new SplittableRandom(seed);
        double[][] columns = new double[width + 1][rows];
        for (int c = 0; c <= width; c++) {
            for (int row = 0; row < rows; row++) {
                columns[c][row] =
                        random.nextGaussian() + (c == 0 ? 0 : 0.9 * columns[c - 1][row] - 0.3 * columns[c / 2][row]);
            }
        }
        columns[1] = columns[0].clone();
        columns[2] = new double[rows];
        return columns;
    }

    @Property(tries = 150, seed = "1")
    void everyKnotMeetsTheConditionsOfAnOptimum(
            @ForAll long seed,
            @ForAll @IntRange(min = 4, max = 40) int width,
            @ForAll @IntRange(min = 5, max = 60) int rows) {
        double[][] columns = columns(seed, width, rows);
        double[][] gram = ArrayMath.gram(columns);
        var path = new LassoPath(Arrays.copyOf(gram, width));
        path.start(Arrays.copyOf(gram[width], width));
        double last = 1e-4 * path.penalty();
        double tolerance = 1e-7 * path.penalty();
        while (path.advance(last)) {
            double[] weights = path.weights();
            double[] residuals = IntStream.range(0, rows)
                    .mapToDouble(row -> columns[width][row]
                            - IntStream.range(0, width)
                                    .mapToDouble(c -> weights[c] * columns[c][row])
                                    .sum())
                    .toArray();
            for (int c = 0; c < width; c++) {
                double[] column = columns[c];
                double correlation = IntStream.range(0, rows)
                        .mapToDouble(row -> column[row] * residuals[row])
                        .sum();
                double excess = Math.abs(weights[c]) < 1e-12
                        ? Math.abs(correlation) - path.penalty()
                        : Math.abs(correlation - Math.signum(weights[c]) * path.penalty());
                assertThat(excess <= tolerance)
                        .as("column %d is off by %s", c, excess)
                        .isTrue();
            }
            assertThat(gram[width][width] - path.explained())
                    .isCloseTo(DoubleStream.of(residuals).map(r -> r * r).sum(), within(1e-6 * gram[width][width]));
        }
        assertThat(path.penalty()).isEqualTo(last);
    }

    @ParameterizedTest
    @CsvSource({"60, 400", "60, 30"})
    void theRegressionEqualsScikitLearnsOverTheWholePath(int width, int rows, @TempDir Path folder) throws IOException {
        double[][] all = columns(rows, width, rows);
        double[][] inputs = Arrays.copyOfRange(all, 3, width);
        Tables.write(
                folder,
                Stream.concat(Stream.of(inputs), Stream.of(new double[][] {all[width]}))
                        .toArray(double[][]::new));
        double[] expected = Python.numbers(folder, """
                import numpy as np
                from sklearn.linear_model import Lasso, lars_path
                *x, y = np.loadtxt('rows.txt')
                x = np.array(x).T
                unit, rest = (x - x.mean(0)) / np.linalg.norm(x - x.mean(0), axis=0), y - y.mean()
                alphas, _, path = lars_path(unit, rest, method='lasso')
                criterion = ((rest[:, None] - unit @ path) ** 2).sum(0) / y.var() + 2 * (abs(path) > 1e-12).sum(0)
                fit = Lasso(alphas[criterion.argmin()], tol=1e-13, max_iter=10**6).fit(x, y)
                print(fit.intercept_, *fit.coef_)
                """);
        Linear fit = LearRegression.fit(inputs, new double[][] {all[width]})[0];
        assertThat(DoubleStream.concat(DoubleStream.of(fit.intercept()), DoubleStream.of(fit.weights()))
                        .toArray())
                .containsExactly(expected, within(1e-6));
    }

    @Property(tries = 300, seed = "2")
    void theRobustScaleEqualsOneFromSorting(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 200) int count,
            @ForAll @IntRange(min = 1, max = 50) int kinds) {
        var random = new SplittableRandom(seed);
        double[] values = random.ints(count, 0, kinds)
                .mapToDouble(kind -> (random.nextBoolean() ? 0.5 : -0.5) * kind)
                .toArray();
        ToDoubleFunction<DoubleStream> median = stream -> {
            double[] sorted = stream.sorted().toArray();
            return (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
        };
        double centre = median.applyAsDouble(DoubleStream.of(values));
        double deviation = median.applyAsDouble(DoubleStream.of(values).map(value -> Math.abs(value - centre)));
        Asinh fitted = Asinh.fit(DoubleStream.concat(DoubleStream.of(values), DoubleStream.of(Double.NaN))
                .toArray());
        assertThat(fitted.centre()).isCloseTo(centre, within(0.0));
        assertThat(fitted.scale()).isPositive();
        if (deviation > 0) {
            assertThat(fitted.scale()).isCloseTo(deviation / 0.67449, withinPercentage(0.001));
        }
    }
}
