package dev.muskox;

import static dev.muskox.Muskox.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.SharedData;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On real files: what must not move a forecast, and what must. */
class RealLeaksTest {
    private static final String DAY = "2024-06-12";

    private static String real(String name) {
        return SharedData.resolve("market/" + name).toString();
    }

    private static double[] ridgeOf(Features features) {
        return forecast(features, DAY, schedule().window("120d"), ridge())
                .toTimeTable()
                .values("forecast");
    }

    private static TimeTable changed(TimeTable table, String column, DoubleUnaryOperator change) {
        Series all = table.series(column);
        long start = Instant.parse("2024-06-11T22:00:00Z").getEpochSecond();
        return table.with(
                column, all.map(i -> all.start(i) >= start ? change.applyAsDouble(all.value(i)) : all.value(i)));
    }

    @ParameterizedTest
    @CsvSource({"DE-LU,UTC", "PT,Europe/Lisbon", "FI,Europe/Helsinki"})
    void aFilesClockDoesNotMoveTheAuction(String zone, String clock) {
        String file = real("europe/" + zone + ".csv.gz");
        TimeTable raised = changed(marketReader().timeZone(clock).read(file), "price_eur_mwh", price -> price + 100);
        assertThat(ridgeOf(features(raised, "price").standard().strict()))
                .isEqualTo(ridgeOf(features(market(file), "price").standard().strict()));
    }

    @Test
    void aSavedModelIsSoundOnAMorningWithoutItsLateInputs(@TempDir Path folder) {
        TimeTable whole = market(real("europe/DE-LU.csv.gz"));
        TimeTable morning = whole;
        for (String plant : List.of("solar", "wind_onshore", "wind_offshore")) {
            morning = changed(morning, "gen_forecast_" + plant + "_mw", _ -> Double.NaN);
        }
        Forecaster model = boosted().trees(60).scheduled(schedule().window("180d"));
        double[] strict = forecast(features(whole, "price").standard().strict(), DAY, model)
                .toTimeTable()
                .values("forecast");
        String file = fit(features(whole, "price").standard(), DAY, model)
                .save(folder.resolve("m").toString())
                .toString();
        Features data = features(morning, "price").standard();
        for (Forecast forecast : List.of(
                forecast(data, DAY, model),
                fit(data, DAY, model).forecast(morning, DAY),
                loadModel(file).forecast(morning, DAY))) {
            assertThat(forecast.toTimeTable().values("forecast")).containsExactly(strict, within(1e-9));
            assertThat(forecast.onTrust()).isEmpty();
            assertThat(forecast.notes()).anyMatch(note -> note.startsWith("The late inputs are missing for " + DAY));
        }
    }

    @ParameterizedTest
    @CsvSource({"12:00,true", "10:00,false"})
    void strictModeTakesEliasMorningForecastOnlyOnceItIsOut(String issuedAt, boolean usesMorning, @TempDir Path folder)
            throws IOException {
        String text;
        try (var in = new GZIPInputStream(
                Files.newInputStream(Path.of(real("vintages/elia_solar_forecasts_BE_2022_2024.csv.gz"))))) {
            text = new String(in.readAllBytes(), java.nio.charset.StandardCharsets.UTF_8);
        }
        Function<String, List<List<Double>>> forecasts = run -> {
            Path file = folder.resolve("elia.csv");
            AtomicFiles.write(
                    file,
                    text.replaceAll("(?m)(,2024-06-11T" + run + ":00Z,).*", "$1" + "0.5")
                            .replaceAll("(?m)^(2024-06-12T10.*,)0.5$", "$1" + "9"));
            String belgium = real("europe/BE.csv.gz");
            return Stream.of(
                            features(market(belgium, file.toString()), "price"),
                            features(market(belgium), "price").with(weather(file.toString())))
                    .map(features -> DoubleStream.of(
                                    ridgeOf(features.standard().strict().issuedAt(issuedAt)))
                            .boxed()
                            .toList())
                    .toList();
        };
        List<List<Double>> plain = forecasts.apply("none");
        assertThat(forecasts.apply("16")).isEqualTo(plain);
        List<List<Double>> withOtherMorning = forecasts.apply("09");
        assertThat(IntStream.range(0, 2)
                        .mapToObj(way -> !withOtherMorning.get(way).equals(plain.get(way))))
                .containsOnly(usesMorning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            load_outlier  | Implausible: load_forecast_mw is 62489000 on 2024-06-20 at 12:00
            zero_load_day | Implausible: load_forecast_mw is 0 for all of 2024-06-20
            zero_last_day | Implausible: price_eur_mwh is 0 for all of 2024-06-19
            price_spike   | A spike: price_eur_mwh is 2325.83 on 2024-06-19
            late_column   | Fitted without wind_forecast_mw
            gap_3_weeks   | There are no values from 2024-05-25
            odd_hours     | price_eur_mwh is not on the grid of 2h steps
            """)
    void oneBadInputIsNamedAndWrecksNoModel(String name, String note) {
        Function<String, Result> run = file -> backtest(
                features(market(real("suspect/" + file + ".csv")), "price").standard(),
                "2024-06-20",
                "2024-06-20",
                ridge(),
                boosted().trees(60),
                mlp().epochs(4),
                // Three weeks without prices leave too little of a shorter window.
                lear(84).orShorter());
        Result clean = run.apply("base");
        Result result = run.apply(name);
        assertThat(result.notes()).anyMatch(each -> each.startsWith(note));
        assertThat(String.join(" ", clean.notes()))
                .doesNotContain("Implausible", "spike", "missing", "no values", "without", "grid");
        assertThat(result.scores())
                .allMatch(score -> score.mae() < clean.score(score.model()).mae() + 15);
    }
}
