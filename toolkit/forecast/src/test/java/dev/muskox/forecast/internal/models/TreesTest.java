package dev.muskox.forecast.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.microsoft.ml.lightgbm.PredictionType;
import io.github.metarank.lightgbm4j.LGBMBooster;
import io.github.metarank.lightgbm4j.LGBMException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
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
        String text = LightGbmTrees.train(training, targets, 60, "num_leaves=31 feature_fraction=0.5 extra_trees=true");
        try (LGBMBooster booster = LGBMBooster.loadModelFromString(text)) {
            assertThat(LightGbmTrees.parse(text, new double[] {Double.NaN, Double.NaN, Double.NaN, Double.NaN})
                            .predict(test))
                    .containsExactly(
                            booster.predictForMat(
                                    Learner.rowMajor(test), 500, 4, true, PredictionType.C_API_PREDICT_NORMAL),
                            within(1e-12));
        }
    }

    @Test
    void aValueThatTrainingSeldomLackedCountsAsTheMean() {
        double[][] training = columns();
        Arrays.setAll(training[2], row -> training[2][row] + 50);
        Trees trees = LightGbmTrees.fit(training, targets(training), 60, "");
        double mean = DoubleStream.of(training[2]).average().orElseThrow();
        assertThat(trees.predict(new double[][] {{1}, {1}, {Double.NaN}, {1}})).isEqualTo(trees.predict(new double[][] {
            {1}, {1}, {mean}, {1}
        }));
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
