package dev.muskox;

import static dev.muskox.Muskox.GERMANY;
import static dev.muskox.Muskox.PACIFIC;
import static dev.muskox.Muskox.backtest;
import static dev.muskox.Muskox.cnn;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.fit;
import static dev.muskox.Muskox.forecast;
import static dev.muskox.Muskox.latents;
import static dev.muskox.Muskox.loadModel;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.mlp;
import static dev.muskox.Muskox.plot;
import static dev.muskox.Muskox.sample;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.convolutional.Conv2d;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.BatchNorm;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Loss;
import dev.muskox.market.TimeTable;
import dev.muskox.torch.Mlp;
import dev.muskox.torch.Neural;
import dev.muskox.torch.TrainedCnn;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.Latents;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NeuralTest {
    private static final TimeTable MARKET = market(sample().marketFile());
    private static final Latents STATES = latents(sample().latentStore()).region(GERMANY);
    private static final Features PRICES =
            features(MARKET.select("price"), "price").standard();
    private static final String WIND = "gen_actual_wind_onshore_actual_aggregated_mw";
    private static final String DAY = "2023-03-01";

    private static Block ownBlock() {
        return new SequentialBlock()
                .add(Linear.builder().setUnits(8).build())
                .add(BatchNorm.builder().build())
                .add(Activation::tanh);
    }

    @Test
    void theCnnLearnsFromTheStatesOfTheRightRegion() {
        Features wind = features(MARKET.select(WIND).resample("1h"), WIND).calendar();
        Result result = backtest(
                wind,
                "2023-04-01",
                "2023-04-30",
                cnn(STATES).epochs(8),
                cnn(STATES.region(PACIFIC)).epochs(2).named("pacific"));
        assertThat(result.score("cnn").mae())
                .isLessThan(0.8 * result.score("pacific").mae());
        assertThat(result.onTrust()).singleElement().asString().contains("issued after gate closure");
        assertThat(result.notes()).contains("Device of the neural models: " + mlp().device() + ".");
    }

    @Test
    void aStrictCnnReadsNoStateThatWasIssuedLate() {
        Result result = backtest(PRICES.strict(), DAY, DAY, cnn(STATES).epochs(1));
        assertThat(result.onTrust()).isEmpty();
        assertThat(result.notes())
                .anyMatch(note -> note.startsWith("latent_state weather issued before gate closure covers"));
    }

    @Test
    void oneCnnLearnsSeveralTargets() {
        String solar = "gen_actual_solar_actual_aggregated_mw";
        LatentDataset.Split split = STATES.between("2023-04-01", "2023-06-30")
                .dataset(MARKET, solar, WIND)
                .normalisedTargets()
                .splitAt("2023-06-15");
        TrainedCnn network = cnn().epochs(8)
                .train(split.training(), features(MARKET, "price").calendar());
        TimeTable estimates = network.predict(split.test());
        for (String target : List.of(solar, WIND)) {
            double[] actual = split.test().toTimeTable().values(target);
            double[] estimated = estimates.values(target);
            double mean = DoubleStream.of(actual).average().orElseThrow();
            assertThat(IntStream.range(0, actual.length)
                            .mapToDouble(row -> Math.abs(actual[row] - estimated[row]))
                            .sum())
                    .isLessThan(0.4
                            * DoubleStream.of(actual)
                                    .map(value -> Math.abs(value - mean))
                                    .sum());
        }
        assertThat(plot(network).toSvg()).contains("cnn, held out", "Generated sample");
        assertThat(cnn().epochs(1).train(split.test()).predict(split.test()).columns())
                .containsExactly(solar, WIND);
    }

    @Test
    void earlyStoppingKeepsTheBestEpoch() {
        Mlp greedy = mlp().epochs(400).weightDecay(0);
        FittedModel fitted = fit(PRICES, "2023-02-01", greedy.earlyStopping(3));
        List<Loss> losses = fitted.losses().get("mlp");
        int best = Collections.min(losses, Comparator.comparingDouble(Loss::validation))
                .epoch();
        assertThat(losses).hasSize(best + 3);
        assertThat(losses.getLast().training()).isLessThan(losses.getFirst().training());
        assertThat(fitted.plotLosses().toSvg()).contains("mlp, training", "mlp, held out");
        // Less patience stops an epoch sooner, with the same best weights.
        FittedModel sooner = fit(PRICES, "2023-02-01", greedy.earlyStopping(2));
        assertThat(sooner.losses().get("mlp")).hasSize(best + 2);
        assertThat(sooner.forecast(MARKET, DAY).toTimeTable().toCsv())
                .isEqualTo(fitted.forecast(MARKET, DAY).toTimeTable().toCsv());
    }

    @Test
    void aUsersBlockTrainsAndIsSaved(@TempDir Path folder) {
        Mlp own = mlp().epochs(2).block(NeuralTest::ownBlock);
        String file =
                fit(PRICES, DAY, own).save(folder.resolve("own").toString()).toString();
        String expected = forecast(PRICES, DAY, own).toTimeTable().toCsv();
        assertThat(loadModel(file, own).forecast(MARKET, DAY).toTimeTable().toCsv())
                .isEqualTo(expected)
                .isNotEqualTo(
                        forecast(PRICES, DAY, mlp().epochs(2)).toTimeTable().toCsv());
        assertRefused(() -> loadModel(file), "block of your own");
        assertRefused(
                () -> loadModel(
                                file,
                                mlp().block(() -> Linear.builder().setUnits(3).build()))
                        .forecast(MARKET, DAY),
                "do not fit");
        Neural.BlockFactory convolution = () ->
                Conv2d.builder().setKernelShape(new Shape(1, 1)).setFilters(4).build();
        assertThat(forecast(PRICES, DAY, cnn(STATES).epochs(1).block(convolution))
                        .toTimeTable()
                        .values("forecast"))
                .doesNotContain(Double.NaN);
        assertRefused(() -> forecast(PRICES, DAY, mlp().block(convolution)), "cannot run on inputs of the shape");
        Block shared = ownBlock();
        assertRefused(() -> forecast(PRICES, DAY, own.block(() -> shared)), "a new one each time");
    }

    @Test
    void aMissingGpuIsSaidSo() {
        assumeTrue(mlp().device().equals("cpu"), "needs a machine without a GPU");
        assertRefused(() -> forecast(PRICES, DAY, mlp().device("gpu")), "finds no GPU");
        assertRefused(() -> mlp().device("tpu"), "no device");
    }

    @Test
    void nativeMemoryDoesNotGrowAcrossEpochs() {
        assumeTrue(Files.exists(Path.of("/proc/self/status")), "needs Linux");
        List<Long> samples = new ArrayList<>();
        var calls = new AtomicInteger();
        // Each step makes megabytes of activations and gradients, so a leak would add gigabytes.
        Neural.BlockFactory watched = () -> new SequentialBlock()
                .add(Linear.builder().setUnits(2048).build())
                .add(batch -> {
                    if (calls.incrementAndGet() % 100 == 0) {
                        samples.add(residentMegabytes());
                    }
                    return Activation.relu(batch);
                });
        fit(PRICES, "2023-02-01", mlp().epochs(250).block(watched));
        assertThat(samples).hasSizeGreaterThan(5);
        assertThat(samples.getLast() - samples.get(1)).as("%s", samples).isLessThan(100);
    }

    /** Heap pages that are touched for the first time count as growth too, so a collection keeps them few. */
    private static long residentMegabytes() {
        System.gc();
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"))) {
            return lines.filter(line -> line.startsWith("RssAnon"))
                            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                            .sum()
                    >> 10;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
