package dev.muskox.forecast.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.microsoft.ml.lightgbm.PredictionType;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.forecast.internal.models.LightGbmTrees;
import dev.muskox.forecast.internal.models.SmileBridge;
import dev.muskox.forecast.internal.models.SmileFits;
import io.github.metarank.lightgbm4j.LGBMBooster;
import io.github.metarank.lightgbm4j.LGBMException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.regression.DataFrameRegression;
import smile.regression.GradientTreeBoost;
import smile.regression.RandomForest;
import smile.regression.RidgeRegression;

/** Our copies of fits predict what their libraries do. */
class TreesTest {
    private final SplittableRandom random = new SplittableRandom(8);

    private double[][] columns() {
        return Stream.generate(() -> random.doubles(500, -2, 2).toArray())
                .limit(4)
                .toArray(double[][]::new);
    }

    private static double[] targets(double[][] columns) {
        return IntStream.range(0, 500)
                .mapToDouble(row -> columns[0][row] * columns[1][row] + 3 * columns[2][row])
                .toArray();
    }

    @Test
    void lightGbm() throws LGBMException {
        double[][] training = columns();
        double[] targets = targets(training);
        double[][] test = columns();
        for (int i = 0; i < 200; i++) {
            training[i % 2][random.nextInt(500)] = Double.NaN;
            test[i % 4][random.nextInt(500)] = Double.NaN;
        }
        String text = new Boosted().trees(60).train(training, targets);
        try (LGBMBooster booster = LGBMBooster.loadModelFromString(text)) {
            assertThat(LightGbmTrees.parse(text).predict(test))
                    .containsExactly(
                            booster.predictForMat(
                                    Learner.rowMajor(test), 500, 4, true, PredictionType.C_API_PREDICT_NORMAL),
                            within(1e-12));
        }
    }

    @Test
    void smile() {
        SmileBridge.loadBlas();
        double[][] training = columns();
        DataFrame data = SmileBridge.frame(training, targets(training));
        double[][] test = columns();
        Formula formula = Formula.lhs("y");
        for (DataFrameRegression fitted : List.<DataFrameRegression>of(
                RandomForest.fit(formula, data, new RandomForest.Options(10)),
                GradientTreeBoost.fit(formula, data, new GradientTreeBoost.Options(10)),
                RidgeRegression.fit(formula, data, 1))) {
            assertThat(SmileFits.copy(fitted).predict(test))
                    .containsExactly(fitted.predict(SmileBridge.frame(test, new double[500])), within(1e-9));
        }
    }
}
