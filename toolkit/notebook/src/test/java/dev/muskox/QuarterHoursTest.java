package dev.muskox;

import static dev.muskox.Muskox.backtest;
import static dev.muskox.Muskox.boosted;
import static dev.muskox.Muskox.dnn;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.fit;
import static dev.muskox.Muskox.forecast;
import static dev.muskox.Muskox.lear;
import static dev.muskox.Muskox.loadModel;
import static dev.muskox.Muskox.ridge;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generated prices: hourly until October, and then with a sawtooth within each hour. */
class QuarterHoursTest {
    private static final long SWITCH = Instant.parse("2025-09-30T22:00:00Z").getEpochSecond();
    private static final double[] SAWTOOTH = {9, 3, -3, -9};

    @TempDir
    Path folder;

    private static TimeTable prices(int hourlyDays) {
        var random = new Random(2);
        long[] edges = LongStream.iterate(
                        SWITCH - 86_400L * hourlyDays,
                        time -> time <= SWITCH + 86_400L * 40,
                        time -> time + (time < SWITCH ? 3600 : 900))
                .toArray();
        long[] starts = Arrays.copyOf(edges, edges.length - 1);
        double[] values = LongStream.of(starts)
                .mapToDouble(time -> 80
                        + 30 * Math.sin((double) (time / 3600) * Math.PI / 12)
                        + random.nextGaussian()
                        + (time < SWITCH ? 0 : SAWTOOTH[(int) (time % 3600 / 900)]))
                .toArray();
        return TimeTable.empty()
                .with("price_eur_mwh", Series.of(starts, Arrays.copyOfRange(edges, 1, edges.length), values));
    }

    @Test
    void hourlyYearsDoNotFlattenTheShapeOfAFewDays() {
        Result result = backtest(
                features(prices(400), "price").standard(),
                "2025-10-09",
                "2025-10-15",
                ridge(),
                boosted().trees(100),
                lear(364));
        // The noise alone gives 0.8, and a flat hour 6.
        assertThat(result.scores()).allSatisfy(score -> assertThat(score.mae()).isLessThan(1.6));
    }

    @Test
    void theLongDayIsTheSameInABacktestAForecastAndASavedModel() {
        String day = "2025-10-26";
        Features data = features(prices(60), "price").standard();
        for (Forecaster model : List.of(boosted().trees(20).stabilised(), lear(56), dnn().epochs(1))) {
            Forecast direct = forecast(data, day, model);
            double[] values = direct.toTimeTable().values("forecast");
            assertThat(values).hasSize(100).doesNotContain(Double.NaN);
            assertThat(backtest(data, day, "2025-10-28", model)
                            .forecasts()
                            .between(day, day)
                            .values(model.name()))
                    .containsExactly(values, within(1e-3));
            FittedModel loaded = loadModel(fit(data, day, model)
                    .save(folder.resolve("model").toString())
                    .toString());
            assertThat(loaded.forecast(prices(60), day).toTimeTable().values("forecast"))
                    .containsExactly(values, within(1e-3));
            TimeTable parts = direct.explain().toTimeTable().drop("forecast");
            assertThat(parts.columns().stream()
                            .mapToDouble(name -> parts.values(name)[13])
                            .sum())
                    .isCloseTo(values[13], within(1e-3));
        }
    }
}
