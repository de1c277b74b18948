package dev.muskox.forecast.internal.combine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.muskox.core.Python;
import dev.muskox.forecast.Tables;
import dev.muskox.forecast.internal.numbers.Linear;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuantileRegressionTest {
    @Test
    void theRegressionReachesTheLossOfALinearProgram(@TempDir Path folder) throws IOException {
        var random = new SplittableRandom(4);
        double[][] columns = {
            DoubleStream.generate(() -> 1).limit(600).toArray(),
            random.doubles(600, 0, 3).toArray()
        };
        double[] targets = DoubleStream.of(columns[1])
                .map(x -> 1 + x * random.nextGaussian())
                .toArray();
        Tables.write(folder, columns[1], targets);
        double[] least = Python.numbers(folder, """
                import numpy as np
                from sklearn.linear_model import QuantileRegressor
                from sklearn.metrics import mean_pinball_loss
                x, y = np.loadtxt('rows.txt')
                for q in (0.025, 0.5, 0.9):
                    print(mean_pinball_loss(y, QuantileRegressor(quantile=q, alpha=0).fit(x[:, None], y).predict(x[:, None]), alpha=q))
                """);
        double[] levels = {0.025, 0.5, 0.9};
        for (int k = 0; k < levels.length; k++) {
            double[] fitted = new Linear(0, QuantileRegression.fit(columns, targets, levels[k], 0)).predict(columns);
            double level = levels[k];
            assertThat(IntStream.range(0, 600)
                            .mapToDouble(row ->
                                    (targets[row] - fitted[row]) * (level - (targets[row] < fitted[row] ? 1 : 0)))
                            .average()
                            .orElseThrow())
                    .isCloseTo(least[k], withinPercentage(0.5));
        }
    }
}
