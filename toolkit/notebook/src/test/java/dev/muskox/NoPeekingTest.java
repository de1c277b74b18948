package dev.muskox;

import static dev.muskox.Muskox.*;
import static dev.muskox.Muskox.dnn;
import static dev.muskox.Muskox.ensemble;
import static dev.muskox.Muskox.lear;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Model;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** For every model: changing anything that was unknown at gate closure leaves that day's forecast the same. */
class NoPeekingTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
    /** Both clock changes, the days after them, and an ordinary day. */
    private static final List<String> DAYS =
            List.of("2023-03-26", "2023-03-27", "2023-10-29", "2023-10-30", "2023-06-14");

    static List<Forecaster> models() {
        return List.of(
                naive(),
                ridge(),
                lasso(),
                forest().trees(8),
                smileBoosted().trees(8),
                boosted().trees(30),
                mlp().epochs(2),
                lear(21),
                ridge().using(Features::extended).stabilised().named("extended"),
                dnn().epochs(1).layers(8),
                ensemble(naive(), ridge()).quantiles(0.1, 0.9),
                ridge().quantiles(0.1, 0.9).byRegression().named("qra"));
    }

    /** Generated data around one day. Its unknown part comes from its own seed, and the rules are spelt out anew. */
    private record World(LocalDate day, String target, boolean strict, long pastSeed, long futureSeed, int history) {
        private long at(int daysLater, int hour) {
            return day.plusDays(daysLater).atTime(hour, 0).atZone(BERLIN).toEpochSecond();
        }

        private Series series(String name, long step, long knownUntil) {
            var past = new SplittableRandom(pastSeed + name.hashCode());
            var future = new SplittableRandom(futureSeed + name.hashCode());
            long[] edges = step == 86_400
                    ? IntStream.range(-history, 4)
                            .mapToLong(days -> at(days, 0))
                            .toArray()
                    : LongStream.iterate(at(-history, 0), time -> time <= at(3, 0), time -> time + step)
                            .toArray();
            double[] values = IntStream.range(1, edges.length)
                    .mapToDouble(i -> edges[i] <= knownUntil ? past.nextGaussian(50, 20) : unknown(future))
                    .toArray();
            return Series.of(Arrays.copyOf(edges, values.length), Arrays.copyOfRange(edges, 1, edges.length), values);
        }

        private static double unknown(SplittableRandom future) {
            return future.nextInt(5) == 0 ? Double.NaN : future.nextGaussian(0, 1000);
        }

        private IssuedTable weather() {
            var past = new SplittableRandom(pastSeed);
            var future = new SplittableRandom(futureSeed);
            List<IssuedTable.Row> rows = new ArrayList<>();
            for (long valid = at(-history, 0); valid < at(3, 0); valid += 3600) {
                for (long lead : new long[] {3, 20, 40}) {
                    long issued = valid - 3600 * lead;
                    boolean known = strict ? issued < at(-1, 12) : valid < at(1, 0);
                    float[] values = new float[4];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = (float) (known ? past.nextGaussian() : future.nextGaussian(0, 1000));
                    }
                    rows.add(new IssuedTable.Row(valid, issued, values));
                }
            }
            return IssuedTable.of("weather", List.of("a", "b", "c", "d"), rows);
        }

        Features features() {
            long eleven = at(-1, 11);
            long trusted = strict ? eleven : at(1, 0);
            TimeTable table = TimeTable.empty();
            for (var column : new TreeMap<>(Map.of(
                            "price_eur_mwh",
                            at(0, 0),
                            "price_fr_eur_mwh",
                            at(0, 0),
                            "load_forecast_mw",
                            at(1, 0),
                            "gen_forecast_solar_mw",
                            trusted,
                            "declared",
                            trusted,
                            "load_actual_mw",
                            eleven,
                            "gen_actual_solar_actual_aggregated_mw",
                            eleven,
                            "flow_fr_mw",
                            eleven,
                            "flow_fr_import_mw",
                            eleven,
                            "other",
                            eleven))
                    .entrySet()) {
                table = table.with(
                        column.getKey(),
                        series(column.getKey(), column.getKey().startsWith("price") ? 3600 : 900, column.getValue()));
            }
            Features features = Muskox.features(table, target)
                    .knownAhead("declared")
                    .standard()
                    .differences("1d")
                    .rolling("3d")
                    .lagsOf("price", "1d", "25h")
                    .lagsOf("other", "37h")
                    .rollingOf("other", "2h")
                    .latest("other", "price_fr_eur_mwh")
                    .residualLoad()
                    .netFlows()
                    .with(TimeTable.empty().with("gas", series("gas", 86_400, eleven)))
                    .with(weather().pca(2))
                    .with(weather().prefixed("raw"));
            return strict ? features.strict() : features;
        }

        double[] forecastOf(Forecaster model) {
            return values(forecast(features(), day.toString(), model).toTimeTable(), day);
        }

        /** The day lies within a refit interval, and the backtest goes on after it. */
        double[] backtestOf(Forecaster model) {
            Result result = backtest(
                    features(),
                    day.minusDays(3).toString(),
                    day.plusDays(2).toString(),
                    schedule().refitEvery("2d"),
                    model);
            return values(
                    result.quantileScores().isEmpty()
                            ? result.forecasts().drop("actual")
                            : result.quantiles(model.name()),
                    day);
        }
    }

    private static double[] values(TimeTable table, LocalDate day) {
        return table.columns().stream()
                .map(table.between(day.toString(), day.toString())::values)
                .flatMapToDouble(DoubleStream::of)
                .toArray();
    }

    private static int history(Forecaster model) {
        return model instanceof Model plain ? Math.max(24, plain.minimumDays() + 3) : 42;
    }

    @ParameterizedTest
    @MethodSource("models")
    void theFutureChangesNothing(Forecaster model) {
        var random = new SplittableRandom(model.name().hashCode());
        for (int trial = 0; trial < 2 * DAYS.size(); trial++) {
            LocalDate day = LocalDate.parse(DAYS.get(trial / 2));
            String target = trial % 3 == 2 ? "load_actual_mw" : "price_eur_mwh";
            long past = random.nextLong();
            var one = new World(day, target, trial % 2 == 0, past, random.nextLong(), history(model));
            var other = new World(day, target, trial % 2 == 0, past, random.nextLong(), history(model));
            assertThat(one.forecastOf(model))
                    .as("%s", one)
                    .doesNotContain(Double.NaN)
                    .isEqualTo(other.forecastOf(model));
            assertThat(one.backtestOf(model))
                    .as("%s", one)
                    .doesNotContain(Double.NaN)
                    .isEqualTo(other.backtestOf(model));
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void thePastDoesChangeIt(Forecaster model) {
        LocalDate day = LocalDate.parse(DAYS.getLast());
        assertThat(new World(day, "price", true, 1, 0, history(model)).forecastOf(model))
                .isNotEqualTo(new World(day, "price", true, 2, 0, history(model)).forecastOf(model));
    }

    /** Stronger than any model, which might ignore a leaking feature. */
    @Property(tries = 25, seed = "6")
    void noFeatureChangesEither(@ForAll long seed, @ForAll @IntRange(max = 364) int dayOfYear, @ForAll boolean strict) {
        String day = seed % 2 == 0
                ? DAYS.get(dayOfYear % DAYS.size())
                : LocalDate.of(2023, 1, 1).plusDays(dayOfYear).toString();
        Function<Long, String> inputs = future -> new World(LocalDate.parse(day), "price", strict, seed, future, 24)
                .features()
                .extended()
                .toTimeTable(day, day)
                .drop("price")
                .toCsv();
        assertThat(inputs.apply(seed + 1)).isEqualTo(inputs.apply(seed + 2));
    }
}
