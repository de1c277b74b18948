package dev.muskox;

import static dev.muskox.Muskox.FRANCE;
import static dev.muskox.Muskox.GERMANY;
import static dev.muskox.Muskox.backtest;
import static dev.muskox.Muskox.boosted;
import static dev.muskox.Muskox.cnn;
import static dev.muskox.Muskox.dnn;
import static dev.muskox.Muskox.ensemble;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.fit;
import static dev.muskox.Muskox.forecast;
import static dev.muskox.Muskox.forest;
import static dev.muskox.Muskox.lasso;
import static dev.muskox.Muskox.latents;
import static dev.muskox.Muskox.lear;
import static dev.muskox.Muskox.loadModel;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.mlp;
import static dev.muskox.Muskox.naive;
import static dev.muskox.Muskox.ridge;
import static dev.muskox.Muskox.sample;
import static dev.muskox.Muskox.smileBoosted;
import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.weather.Latents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SavedModelsTest {
    private static final TimeTable MARKET = market(sample().marketFile());
    private static final Latents STATES = latents(sample().latentStore()).region(GERMANY);
    private static final IssuedTable WEATHER = STATES.pool();
    private static final Features DATA = features(MARKET, "price")
            .standard()
            .residualLoad()
            .holidays("DE-BY")
            .with(WEATHER.pca(2));
    private static final String DAY = "2023-03-26";

    @TempDir
    Path folder;

    private String saved(Forecaster model) {
        return fit(DATA, DAY, model)
                .save(folder.resolve("a model.muskox").toString())
                .toString();
    }

    static List<Forecaster> models() {
        return List.of(
                naive(),
                ridge(),
                lasso(),
                forest().trees(5),
                smileBoosted().trees(5),
                lear(),
                lear(28).withHolidays(),
                mlp().epochs(2),
                dnn().epochs(2),
                cnn(STATES).epochs(1),
                boosted().trees(20).using(Features::extended).stabilised().named("trees"),
                ridge().using(Features::strict).quantiles(0.1, 0.9),
                ensemble(ridge(), ensemble(naive(), lasso()).named("inner"))
                        .quantiles()
                        .byRegression());
    }

    @ParameterizedTest
    @MethodSource("models")
    void aLoadedModelPredictsTheSame(Forecaster model) {
        FittedModel loaded = loadModel(saved(model), cnn(STATES));
        Forecast again = loaded.forecast(MARKET, DAY, WEATHER);
        assertThat(again.toTimeTable().toCsv())
                .isEqualTo(forecast(DATA, DAY, model).toTimeTable().toCsv());
        assertThat(again.toString()).contains("Generated sample");
    }

    @Test
    void laterDaysEqualABacktestThatDoesNotRefit() {
        TimeTable known = MARKET.with(
                "price_eur_mwh", MARKET.between("2023-03-01", "2023-04-04").series("price"));
        assertThat(loadModel(saved(ridge()))
                        .forecast(known, "2023-04-05", WEATHER)
                        .toTimeTable()
                        .values("forecast"))
                .containsExactly(
                        backtest(DATA, DAY, "2023-04-05", ridge())
                                .forecasts()
                                .between("2023-04-05", "2023-04-05")
                                .values("ridge"),
                        within(1e-9));
    }

    @Test
    void missingInputsAreNamed() {
        FittedModel model = loadModel(saved(ridge()));
        assertRefused(() -> model.forecast(MARKET.drop("load_actual_mw"), DAY, WEATHER), "lacks: load_actual_mw");
        assertRefused(() -> model.forecast(MARKET, DAY), "needs the weather latent");
        assertRefused(() -> model.forecast(MARKET, "2023-03-25", WEATHER), "without peeking");
        assertRefused(() -> model.forecast(MARKET, "2024-03-01", WEATHER), "in the week before");
        Series price = MARKET.series("price");
        long evening = Instant.parse("2023-05-31T18:00:00Z").getEpochSecond();
        TimeTable patchy = MARKET.with("price_eur_mwh", price.between(0, evening))
                .with(
                        "load_actual_mw",
                        MARKET.between("2023-01-01", "2023-05-01").series("load_actual_mw"));
        assertThat(String.join(
                        " ", model.forecast(patchy, "2023-06-01", WEATHER).notes()))
                .contains("missing for 2023-06-01: load_actual_mw", "price_eur_mwh (4 of 24 periods)");
    }

    /** The mean of the training targets, and how a user would save it. */
    private record Mean(String name) implements Model {
        @Override
        public Predictor fit(Inputs inputs, double[] targets) {
            return restore(ByteBuffer.allocate(8)
                    .putDouble(DoubleStream.of(targets).average().orElseThrow())
                    .array());
        }

        @Override
        public Predictor restore(byte[] state) {
            return new Predictor() {
                @Override
                public double[] predict(Inputs inputs) {
                    return DoubleStream.generate(() -> ByteBuffer.wrap(state).getDouble())
                            .limit(inputs.size())
                            .toArray();
                }

                @Override
                public Optional<byte[]> state() {
                    return name.equals("mean") ? Optional.of(state) : Optional.empty();
                }
            };
        }
    }

    @Test
    void aUsersModelIsSavedIfItSaysHow() {
        String file = saved(new Mean("mean"));
        assertRefused(() -> saved(new Mean("secretive")), "cannot be saved", "state()");
        assertRefused(() -> loadModel(file), "only that model can restore");
        assertThat(loadModel(file, new Mean("mean"))
                        .forecast(MARKET, DAY, WEATHER)
                        .toTimeTable()
                        .toCsv())
                .isEqualTo(forecast(DATA, DAY, new Mean("mean")).toTimeTable().toCsv());
    }

    @Test
    void aCnnNeedsTheSameStates() {
        String file = saved(cnn(STATES).epochs(1));
        assertRefused(() -> loadModel(file), "needs latent states");
        assertRefused(() -> loadModel(file, cnn(STATES.region(FRANCE))), "another region");
    }

    @Test
    void aDamagedFileIsRefusedOrStillRight() throws IOException {
        Path file = Path.of(saved(ridge()));
        byte[] sound = Files.readAllBytes(file);
        String expected = loadModel(file.toString())
                .forecast(MARKET, DAY, WEATHER)
                .toTimeTable()
                .toCsv();
        var random = new SplittableRandom(9);
        int refused = 0;
        for (int trial = 0; trial < 100; trial++) {
            byte[] bytes = Arrays.copyOf(sound, trial % 2 == 0 ? sound.length : random.nextInt(1, sound.length));
            bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            Files.write(file, bytes);
            try {
                assertThat(loadModel(file.toString())
                                .forecast(MARKET, DAY, WEATHER)
                                .toTimeTable()
                                .toCsv())
                        .isEqualTo(expected);
            } catch (MuskoxException e) {
                assertThat(e).hasMessageContaining(file.toString());
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(80);
        assertRefused(() -> loadModel(sample().marketFile()), "not a saved Muskox model");
    }

    @Test
    void aNewerFormatIsNamed() throws IOException {
        Path file = folder.resolve("newer.muskox");
        try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry("model.json"));
            zip.write("{\"format\": \"muskox-model\", \"version\": 3, \"more\": 1}".getBytes(UTF_8));
        }
        assertRefused(() -> loadModel(file.toString()), "version 3", "newer Muskox");
    }
}
