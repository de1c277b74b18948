package dev.muskox.forecast.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.microsoft.ml.lightgbm.PredictionType;
import dev.muskox.forecast.internal.explain.Contributions;
import dev.muskox.forecast.internal.explain.SampledShapley;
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
    void shapleyValuesAreLightGbmsOwn() throws LGBMException {
        double[][] training = columns();
        double[] targets = targets(training);
        double[][] test = columns();
        for (int i = 0; i < 100; i++) {
            training[i % 2][random.nextInt(500)] = Double.NaN;
            test[i % 4][random.nextInt(500)] = Double.NaN;
        }
        String text = LightGbmTrees.train(
                training, targets, 40, "objective=l1 num_leaves=48 min_data_in_leaf=3 extra_trees=true");
        double[] noStandIns = {Double.NaN, Double.NaN, Double.NaN, Double.NaN};
        Contributions ours = TreeShap.of(LightGbmTrees.parse(text, noStandIns), List.of("a", "b", "c", "d"), test);
        List<double[]> columns = Stream.concat(ours.byFeature().values().stream(), Stream.of(ours.baseline()))
                .toList();
        try (LGBMBooster booster = LGBMBooster.loadModelFromString(text)) {
            assertThat(IntStream.range(0, 500 * 5)
                            .mapToDouble(cell -> columns.get(cell % 5)[cell / 5])
                            .toArray())
                    .containsExactly(
                            booster.predictForMat(
                                    Learner.rowMajor(test), 500, 4, true, PredictionType.C_API_PREDICT_CONTRIB),
                            within(1e-10));
        }
    }

    @Test
    void aLinearModelsPartsAreItsWeightsTimesItsInputs() {
        double[][] test = columns();
        var fit = new LinearFit(7, new double[] {1, -2, 0, 4});
        Contributions parts = SampledShapley.of(
                List.of("a", "b", "c", "d"),
                fit.additive(),
                real -> real.stream()
                        .map(set -> fit.predict(
                                SampledShapley.stacked(test, new double[4], new int[] {0, 1, 2, 3}, List.of(set))))
                        .toArray(double[][]::new));
        assertThat(parts.baseline()).containsOnly(7);
        assertThat(parts.byFeature().get("b"))
                .containsExactly(
                        DoubleStream.of(test[1]).map(value -> -2 * value).toArray(), within(1e-12));
        assertThat(parts.method()).isEqualTo(Contributions.Method.EXACT);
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
            assertThat(SmileFits.copy(fitted).orElseThrow().predict(test))
                    .containsExactly(fitted.predict(SmileBridge.frame(test, new double[500])), within(1e-9));
        }
    }
}
