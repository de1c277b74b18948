package dev.muskox;

import static dev.muskox.Muskox.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Model;
import dev.muskox.market.TimeTable;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A forecast depends on all that was available at its issue time and on nothing else, however it is made. */
class NoPeekingTest {
    private static final int WORLDS_A_MODEL = 3;

    @TempDir
    Path folder;

    static List<Forecaster> models() {
        return List.of(
                naive(),
                ridge(),
                lasso(),
                forest().trees(4),
                smileBoosted().trees(4),
                boosted().trees(30),
                mlp().epochs(2),
                lear(21),
                ridge().using(Features::extended).stabilised().named("extended"),
                dnn().epochs(1).layers(8),
                ensemble(naive(), ridge()).quantiles(0.1, 0.9),
                ridge().quantiles(0.1, 0.9).byRegression().named("qra"),
                chronos().context(64));
    }

    static Stream<Arguments> cases() {
        return IntStream.range(0, models().size() * WORLDS_A_MODEL)
                .mapToObj(n -> Arguments.of(models().get(n / WORLDS_A_MODEL), World.Terms.number(n)));
    }

    private static World world(Forecaster model, World.Terms terms, long futureSeed, String nudged) {
        int history = model instanceof Model plain ? Math.max(24, plain.minimumDays() + 3) : 42;
        return new World(terms, terms.toString().hashCode(), futureSeed, history + 3 * terms.horizon(), nudged);
    }

    private static double[] values(TimeTable table) {
        return table.columns().stream()
                .filter(name -> !name.equals("published"))
                .map(table::values)
                .flatMapToDouble(DoubleStream::of)
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void onlyWhatWasAvailableCountsAndAllThreeWaysAgree(Forecaster model, World.Terms terms) {
        String day = terms.day().toString();
        World world = world(model, terms, 1, "");
        TimeTable expected = forecast(world.features(), day, model).toTimeTable();
        assertThat(values(expected)).doesNotContain(Double.NaN);
        assertThat(expected.timestamps().getFirst().getEpochSecond()).isEqualTo(terms.midnight(0));
        assertThat(expected.timestamps().getLast().getEpochSecond()).isEqualTo(terms.midnight(terms.horizon()) - 3600);

        World other = world(model, terms, 2, "");
        assertThat(values(forecast(other.features(), day, model).toTimeTable())).isEqualTo(values(expected));

        String file = fit(other.features(), day, model)
                .save(folder.resolve("model").toString())
                .toString();
        assertThat(values(loadModel(file)
                        .forecast(
                                world.market(),
                                day,
                                world.weather(),
                                world.weather().prefixed("raw"))
                        .toTimeTable()))
                .containsExactly(values(expected), within(1e-3));

        int first = expected.has("published") ? 2 : 1;
        if (first <= terms.horizon()) {
            Result result = backtest(
                    other.features(), day, terms.day().plusDays(terms.horizon()).toString(), model);
            for (int horizon = first; horizon <= terms.horizon(); horizon++) {
                String date = terms.day().plusDays(horizon - 1).toString();
                Result one = result.horizon(horizon);
                TimeTable all = one.forecasts().drop("actual");
                all = expected.has("q10") ? all.merge(one.quantiles(model.name())) : all;
                assertThat(values(all.between(date, date)))
                        .containsExactly(values(expected.between(date, date)), within(1e-3));
            }
            if (!model.name().equals("naive")) {
                assertThat(values(
                                forecast(world(model, terms, 1, terms.target()).features(), day, model)
                                        .toTimeTable()))
                        .isNotEqualTo(values(expected));
            }
        }
    }

    private static String inputs(World world, int horizon) {
        String day = world.terms().day().plusDays(horizon - 1).toString();
        return world.features()
                .extended()
                .derive(
                        "mixed",
                        r -> r.get("load_forecast_mw")
                                + r.get("declared")
                                + r.get("a")
                                + r.get("other_lag_49h")
                                + r.get("gas_latest"))
                .horizon(horizon)
                .toTimeTable(day, day)
                .drop(world.terms().target())
                .toCsv();
    }

    /** Stronger than any model, which might ignore a feature. */
    @Property(tries = 60, seed = "6")
    void noFeatureSeesMoreOrLess(@ForAll long seed, @ForAll @IntRange(max = 100_000) int number) {
        World.Terms terms = World.Terms.number(number);
        for (int horizon : List.of(1, terms.horizon())) {
            assertThat(inputs(new World(terms, seed, 1, 36, ""), horizon))
                    .as("%s", terms)
                    .isEqualTo(inputs(new World(terms, seed, 2, 36, ""), horizon));
        }
        List<String> columns =
                Stream.concat(World.COLUMNS.stream(), Stream.of("gas", "a")).toList();
        String column = columns.get(Math.floorMod(seed, columns.size()));
        assertThat(inputs(new World(terms, seed, 1, 36, column), 1))
                .as("%s in %s", column, terms)
                .isNotEqualTo(inputs(new World(terms, seed, 1, 36, ""), 1));
    }
}
