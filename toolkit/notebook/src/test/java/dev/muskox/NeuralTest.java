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
import dev.muskox.arrays.internal.steps.GroupWriter;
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
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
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
                .anyMatch(note -> note.startsWith("The latent_state weather that was out in time covers"));
    }

    @Test
    void aCnnForecastsLaterDaysFromStatesThatHadArrived(@TempDir Path place) {
        long first = Instant.parse("2023-03-01T00:00:00Z").getEpochSecond();
        long issued = Instant.parse("2023-03-20T11:00:00Z").getEpochSecond();
        Function<Integer, double[]> forecast = noise -> {
            // Each sixth hour has a state with a lead of 30 hours, and one with 96.
            int states = 2 * 4 * 25;
            IntToLongFunction valid = index -> first + index / 2 * 21_600L;
            IntUnaryOperator lead = index -> index % 2 == 0 ? 30 : 96;
            List<String> time = List.of("time_idx");
            var store = new GroupWriter(place.resolve(noise + ".zarr"), Map.of("title", "Generated"));
            store.add(
                    "latent_states_input",
                    "<f4",
                    List.of("time_idx", "channel", "level", "y", "x"),
                    new int[] {states, 1, 1, 4, 8},
                    states,
                    index -> new SplittableRandom(index
                                    + (valid.applyAsLong(index) - 3600L * (lead.applyAsInt(index) - 6) > issued
                                            ? noise
                                            : 0))
                            .doubles(32)
                            .toArray());
            store.add("timestamps", "<M8[ns]", time, new int[] {states}, states, index ->
                    new double[] {1e9 * valid.applyAsLong(index)});
            store.add("leadtimes", "<f4", time, new int[] {states}, states, index ->
                    new double[] {lead.applyAsInt(index) / 12.0});
            store.finish();
            Features data = features(MARKET.between("2023-03-01", "2023-03-20"), "price")
                    .lags("1d")
                    .strict()
                    .horizon(3);
            return forecast(
                            data,
                            "2023-03-21",
                            cnn(latents(place.resolve(noise + ".zarr").toString()))
                                    .epochs(1))
                    .toTimeTable()
                    .values("forecast");
        };
        assertThat(forecast.apply(1000)).hasSize(72).doesNotContain(Double.NaN).isEqualTo(forecast.apply(2000));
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
