package dev.muskox;

import static dev.muskox.Muskox.*;
import static dev.muskox.Muskox.lear;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.models.Boosted;
import dev.muskox.forecast.models.Forest;
import dev.muskox.forecast.models.SmileBoosted;
import dev.muskox.market.TimeTable;
import dev.muskox.torch.Mlp;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelsTest {
    private static final TimeTable MARKET = market(sample().marketFile());
    private static final Features DATA = features(MARKET, "price")
            .standard()
            .with(latents(sample().latentStore()).region(GERMANY).pool().pca(4));

    private static double[] forecastOf(Forecaster model) {
        return forecast(DATA, "2023-02-01", model).toTimeTable().values("forecast");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ridge", "lasso", "forest", "smile-boosted", "boosted", "mlp", "lear:84", "lear", "best"})
    void eachLearnsTheSample(String name) {
        Result result = backtest(DATA, "2023-04-01", "2023-04-14", model(name));
        assertThat(result.score(name).rmae()).isLessThan(0.5);
        assertThat(List.of(
                        result.toString(),
                        result.toHtml(),
                        result.plot().toSvg(),
                        result.leaderboard().name()))
                .allMatch(text -> text.contains("Generated sample"));
        assertThat(result.onTrust()).singleElement().asString().contains("issued after gate closure");
    }

    static Stream<List<Model>> settings() {
        Forest forest = forest().trees(5);
        SmileBoosted smile = smileBoosted().trees(5);
        Boosted boosted = boosted().trees(20);
        Mlp mlp = mlp().epochs(2);
        return Stream.of(
                List.of(ridge(), ridge().penalty(1)),
                List.of(lasso(), lasso().penalty(0.1)),
                List.of(forest, forest.trees(6), forest.seed(1)),
                List.of(smile, smile.trees(6), smile.learningRate(0.5), smile.seed(1)),
                List.of(boosted, boosted.trees(21), boosted.leaves(3), boosted.learningRate(0.5), boosted.seed(1)),
                List.of(
                        mlp,
                        mlp.epochs(3),
                        mlp.layers(8),
                        mlp.learningRate(0.01),
                        mlp.seed(1),
                        mlp.weightDecay(0.1),
                        mlp.earlyStopping(1),
                        mlp.stabilised(),
                        mlp.using(Features::extended),
                        mlp.using(Features::withoutWeather)),
                List.of(lear(21), lear(28), lear(21).withHolidays()));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void aSeedRepeatsAndEverySettingMatters(List<Model> variants) {
        double[] first = forecastOf(variants.getFirst());
        assertThat(forecastOf(variants.getFirst().named("again"))).isEqualTo(first);
        variants.stream()
                .skip(1)
                .forEach(variant ->
                        assertThat(forecastOf(variant)).as("%s", variant).isNotEqualTo(first));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void fitsSideBySideEqualAFitAlone(List<Model> variants) {
        Model model = variants.getFirst();
        Result daily = backtest(DATA, "2023-01-30", "2023-02-02", schedule().refitEvery("1d"), model);
        assertThat(daily.forecasts().between("2023-02-01", "2023-02-01").values(model.name()))
                .isEqualTo(forecastOf(model));
    }

    @Test
    void badSettingsAreRefused() {
        assertRefused(() -> ridge().penalty(Double.NaN), "penalty must be above 0");
        assertRefused(() -> mlp().layers(0), "at least 1");
        assertRefused(() -> model("boosed"), "Did you mean boosted?");
    }

    @Test
    void aFlatPriceIsForecastFlat() {
        TimeTable flat = MARKET.with("price_eur_mwh", MARKET.series("price").map(_ -> 42));
        assertThat(forecast(features(flat, "price").standard(), "2023-02-01", ridge())
                        .toTimeTable()
                        .values("forecast"))
                .containsOnly(42);
    }
}
