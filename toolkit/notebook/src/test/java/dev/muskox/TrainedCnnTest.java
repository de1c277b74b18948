package dev.muskox;

import static dev.muskox.Muskox.GERMANY;
import static dev.muskox.Muskox.cnn;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.fit;
import static dev.muskox.Muskox.latents;
import static dev.muskox.Muskox.loadModel;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.region;
import static dev.muskox.Muskox.sample;
import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.nn.core.Linear;
import dev.muskox.forecast.Features;
import dev.muskox.market.TimeTable;
import dev.muskox.torch.Cnn;
import dev.muskox.torch.TrainedCnn;
import dev.muskox.torch.TrainingStep;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.LatentGrid;
import dev.muskox.weather.Latents;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class TrainedCnnTest {
    private static final String LOAD = "load_actual_mw";
    private static final TimeTable MARKET = market(sample().marketFile()).select("price", LOAD);
    private static final Latents STATES =
            latents(sample().latentStore()).region(GERMANY).channels(0, 1);
    private static final Latents LATER = STATES.between("2023-02-01", "2023-02-07");
    private static final LatentDataset TRAINING =
            STATES.between("2023-01-10", "2023-01-30").dataset(MARKET, "price", LOAD);
    private static final LatentDataset TEST = LATER.dataset(MARKET, "price", LOAD);
    private static final Cnn SMALL = cnn().layers(4).epochs(2);
    private static final TrainedCnn NETWORK = SMALL.train(TRAINING);

    @TempDir
    Path folder;

    private String saved(TrainedCnn network) {
        return network.save(folder.resolve("network.cnn").toString()).toString();
    }

    private String edited(UnaryOperator<String> edit) throws IOException {
        Path file = Path.of(saved(NETWORK));
        String json;
        try (var in = new GZIPInputStream(Files.newInputStream(file))) {
            json = new String(in.readAllBytes(), UTF_8);
        }
        try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(edit.apply(json).getBytes(UTF_8));
        }
        return file.toString();
    }

    @Test
    void scoresAreInTheMarketsUnitsAndMatchedByName() {
        Table scores = NETWORK.score(LATER.dataset(MARKET, LOAD, "price").normalisedTargets());
        assertThat(scores.stringColumn("target").asList()).containsExactly("price_eur_mwh", LOAD);
        var actual = DoubleColumn.create("actual", TEST.toTimeTable().values(LOAD));
        DoubleColumn errors = DoubleColumn.create(
                        "estimate", NETWORK.predict(TEST).values(LOAD))
                .subtract(actual);
        double mean =
                Arrays.stream(TRAINING.toTimeTable().values(LOAD)).average().orElseThrow();
        assertThat(scores.columnNames().subList(1, 7).stream()
                        .mapToDouble(name -> scores.numberColumn(name).getDouble(1))
                        .toArray())
                .containsExactly(
                        new double[] {
                            TEST.size(),
                            errors.abs().mean(),
                            errors.quadraticMean(),
                            errors.mean(),
                            1 - errors.square().mean() / actual.populationVariance(),
                            actual.subtract(mean).abs().mean()
                        },
                        within(1e-6));
        assertThat(scores.name()).contains("Generated sample").doesNotContain("training days");
        assertThat(NETWORK.score(TRAINING).name()).contains("from its training days (2023-01-10 to");
        assertThat(NETWORK.score(LATER.dataset(MARKET, LOAD))
                        .doubleColumn("mae")
                        .asList())
                .containsExactly(scores.doubleColumn("mae").get(1));
        assertRefused(() -> NETWORK.score(LATER.dataset(MARKET.rename(LOAD, "other"), "other")), "estimates price");
    }

    @Test
    void aLoadedNetworkGivesTheSameFromStatesAlone() throws IOException {
        String file = saved(NETWORK);
        byte[] bytes = Files.readAllBytes(Path.of(file));
        TrainedCnn loaded = cnn().load(file);
        assertThat(loaded.predict(LATER).toCsv())
                .isEqualTo(NETWORK.predict(TEST).toCsv());
        assertThat(loaded.predict(LATER).labels())
                .isEqualTo(NETWORK.predict(TEST).labels());
        assertThat(loaded.toString()).isEqualTo(NETWORK.toString()).contains("Generated sample", "cells over");
        assertThat(loaded.losses()).isEqualTo(NETWORK.losses());
        assertThat(Path.of(saved(loaded))).hasBinaryContent(bytes);
    }

    @Test
    void aStrictNetworkTakesOnlyStatesThatHadArrived() {
        TrainedCnn strict = cnn().load(saved(SMALL.train(STATES.arrivesAfter("0h")
                .between("2023-01-10", "2023-01-30")
                .dataset(MARKET)
                .strict())));
        Latents later = LATER.arrivesAfter("0h");
        assertThat(strict.predict(later).toCsv())
                .isEqualTo(strict.predict(later.dataset(MARKET).strict()).toCsv())
                .isNotEqualTo(strict.predict(later.dataset(MARKET)).toCsv());
        assertRefused(() -> strict.predict(LATER.arrivesAfter("9d")), "had arrived by gate closure");
    }

    @Test
    void featuresArePassedAgainAndTheirGapsAreNamed() {
        Features lags = features(MARKET, "price").calendar().lags("1d");
        TrainedCnn network = SMALL.train(TRAINING, lags);
        TrainedCnn loaded = cnn().load(saved(network));
        assertThat(loaded.predict(LATER, lags).toCsv())
                .isEqualTo(network.predict(TEST).toCsv());
        assertThat(loaded.score(TEST, lags).print())
                .isEqualTo(network.score(TEST).print());
        assertRefused(() -> loaded.predict(LATER), "predict(states, features)");
        assertRefused(() -> loaded.predict(LATER, features(MARKET, "price").calendar()), "lack", "lag");
        Features older = features(MARKET.between("2023-01-01", "2023-02-02"), "price")
                .calendar()
                .lags("1d");
        assertThat(standardError(() -> assertThat(loaded.predict(LATER, older).labels())
                        .anyMatch(label -> label.contains("out of date"))))
                .contains("from 2023-02-04 on");
        assertThat(standardError(() -> loaded.predict(STATES.between("2023-03-01", "2023-03-02"), older)))
                .contains("from 2023-03-01 on", "training means stand in: price_eur_mwh_lag_1d");
        assertThat(standardError(() -> loaded.predict(LATER, lags))).isEmpty();
        Features calendar =
                features(MARKET.between("2023-01-01", "2023-01-31"), "price").calendar();
        TrainedCnn wintry = SMALL.train(TRAINING, calendar);
        assertThat(standardError(() -> wintry.predict(STATES.between("2023-07-01", "2023-07-01"))))
                .contains("far outside their range in training: year_cos");
        assertThat(standardError(() -> wintry.predict(LATER))).isEmpty();
    }

    @Test
    void otherStatesAreRefusedAlsoWhereTheyHaveTheSameShape() {
        TrainedCnn loaded = cnn().load(saved(NETWORK));
        Latents opposite = LATER.region(region(47, 55, 186, 195));
        assertThat(opposite.shape()).isEqualTo(LATER.shape());
        assertRefused(() -> NETWORK.predict(opposite.dataset(MARKET)), "another region", "cells over");
        assertRefused(() -> NETWORK.score(opposite.dataset(MARKET)), "another region");
        assertRefused(() -> loaded.predict(opposite), "another region");
        // These are the same rows and columns of the store, but said to lie elsewhere.
        assertRefused(() -> loaded.predict(opposite.grid(new LatentGrid(true, 180))), "another region");
        assertRefused(() -> loaded.predict(LATER.channels(1, 0)), "channels 0, 1, but these states have 1, 0");
        assertRefused(() -> loaded.predict(LATER.normalised()), "raw states");
    }

    @Test
    void aSavedBacktestModelKnowsItsRegionAndOneOfTheFirstReleaseStillLoads() throws IOException {
        FittedModel fitted = fit(features(MARKET, "price").calendar(), "2023-02-01", SMALL.reading(STATES));
        Path file = fitted.save(folder.resolve("model.muskox").toString());
        Latents opposite = STATES.region(region(47, 55, 186, 195));
        assertRefused(
                () -> loadModel(file.toString(), cnn(opposite.grid(new LatentGrid(true, 180)))), "another region: ");
        assertRefused(() -> cnn().load(file.toString()), "loadModel");
        try (var zip = FileSystems.newFileSystem(file)) {
            Path state = zip.getPath("states/0");
            String bare = Files.readString(state).replaceFirst("\\{\"key\":(\"\\w+\")[^}]*}", "$1");
            assertThat(bare).doesNotContain("cells");
            Files.writeString(state, bare);
        }
        assertThat(loadModel(file.toString(), cnn(STATES))
                        .forecast(MARKET, "2023-02-01")
                        .toTimeTable()
                        .toCsv())
                .isEqualTo(fitted.forecast(MARKET, "2023-02-01").toTimeTable().toCsv());
        assertRefused(() -> loadModel(file.toString(), cnn(opposite)), "another region");
    }

    @Test
    void aBlockIsPassedAgainAndAStopIsRemembered() {
        Cnn own = SMALL.block(() -> Linear.builder().setUnits(2).build());
        TrainedCnn network = own.hook(TrainingStep::stop).train(TRAINING);
        String file = saved(network);
        assertRefused(() -> cnn().load(file), "cnn().block(...).load(file)");
        assertThat(own.load(file).predict(LATER).toCsv())
                .isEqualTo(network.predict(LATER).toCsv());
        assertThat(own.load(file).score(TEST).name()).contains("stopped by a hook in epoch 1 of 2");
    }

    @Test
    void aForeignEditedOrDamagedFileIsRefused() throws IOException {
        assertRefused(() -> cnn().load(sample().marketFile().toString()), "not a saved cnn");
        assertRefused(() -> cnn().load(folder.resolve("none").toString()), "does not exist");
        assertRefused(() -> cnn().load(edited(_ -> "a,b\n1,2\n")), "not a saved cnn");
        assertRefused(() -> cnn().load(edited(json -> json.replace("\"version\":1", "\"version\":2"))), "newer");
        assertRefused(() -> cnn().load(edited(json -> json.replace("\"outputs\":2", "\"outputs\":3"))), "edited");
        assertRefused(() -> cnn().load(edited(json -> json.replace("Europe/Berlin", "Nowhere"))), "edited");
        Path file = Path.of(saved(NETWORK));
        byte[] sound = Files.readAllBytes(file);
        var random = new SplittableRandom(3);
        for (int round = 0; round < 40; round++) {
            // The first ten bytes are gzip's header, which has no checksum and no content.
            int at = random.nextInt(10, sound.length - 10);
            byte[] damaged = Arrays.copyOf(sound, round % 2 == 0 ? sound.length : at + 1);
            damaged[at] ^= (byte) (1 << random.nextInt(8));
            Files.write(file, damaged);
            assertRefused(() -> cnn().load(file.toString()), "damaged");
        }
    }

    @Test
    void aLoopOfOnesOwnReadsWhatTheSamplesHold() {
        LatentDataset dataset = TEST.normalisedTargets();
        int size = dataset.get(0).state().size();
        int[] samples = {5, 2, 5};
        float[] batch = new float[4 * size];
        dataset.readStates(samples, batch);
        for (int i = 0; i < samples.length; i++) {
            assertThat(Arrays.copyOfRange(batch, i * size, (i + 1) * size))
                    .isEqualTo(dataset.get(samples[i]).state().toFloats());
            assertThat(dataset.targetsOf(samples[i]))
                    .isEqualTo(dataset.get(samples[i]).targets());
        }
        dataset.readStates(new int[0], new float[0]);
        assertRefused(() -> dataset.readStates(samples, new float[size]), "too short for 3 states");
        assertRefused(() -> dataset.targetsOf(dataset.size()), "no sample");
    }
}
