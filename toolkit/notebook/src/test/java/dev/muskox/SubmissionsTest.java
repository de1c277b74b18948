package dev.muskox;

import static dev.muskox.Muskox.*;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.internal.submissions.SubmissionCsv;
import dev.muskox.internal.display.Leaderboard;
import dev.muskox.market.TimeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** What {@code write} gives scores as the backtest did. */
class SubmissionsTest {
    private static final TimeTable MARKET = market(sample().marketFile());
    private static final Features DATA = features(MARKET, "price").calendar().lags("1d", "7d");

    @TempDir
    Path folder;

    private String file(String name) {
        return folder.resolve(name).toString();
    }

    private static void assertSameNumbers(Table found, Table expected, String... columns) {
        for (String column : columns) {
            assertThat(found.doubleColumn(column).asDoubleArray())
                    .containsExactly(expected.doubleColumn(column).asDoubleArray(), within(1e-9));
        }
    }

    @Test
    void modelsKeepTheirNamesScoresQuantilesAndTests() throws IOException {
        String odd = "a, \"b\"; <i>";
        Result result = backtest(
                DATA,
                "2023-03-20",
                "2023-03-29",
                naive().named("=1+1"),
                ridge().quantiles(0.1, 0.9).named(odd));
        assertThat(Files.readString(result.write(file("us.csv"))))
                .contains("\ntimestamp,model,price_eur_mwh,price_eur_mwh_q10,price_eur_mwh_q90\n", ",'=1+1,")
                .doesNotContain("actual");
        Scoreboard board = score(folder.toString(), MARKET);
        assertThat(board.leaderboard().stringColumn("model").asList()).containsOnly("us: =1+1", "us: " + odd);
        assertSameNumbers(board.leaderboard(), result.leaderboard(), "mae", "rmse", "smape", "rmae", "mape");
        assertThat(board.compare("us: " + odd, "us: =1+1").dieboldMariano())
                .isCloseTo(result.compare(odd, "=1+1").dieboldMariano(), within(1e-9));
        assertThat(board.toString()).contains("us: " + result.quantileScores().getFirst(), "Generated sample");
        assertThat(board.notes()).isEmpty();
        assertThat(List.of(board.toHtml(), board.plot().toSvg(), Files.readString(board.report(file("r.html")))))
                .allMatch(html -> html.contains("&lt;i&gt;") && !html.contains("<i>"));
    }

    @Test
    void theNearestHorizonIsScored() {
        Result result = backtest(DATA.horizon(3), "2023-03-01", "2023-03-07", ridge());
        result.write(file("all.csv"));
        result.horizon(3).write(file("third.csv"));
        assertSameNumbers(
                score(file("all.csv"), MARKET).leaderboard(), result.horizon(1).leaderboard(), "mae");
        assertSameNumbers(
                score(file("third.csv"), MARKET).leaderboard(),
                result.horizon(3).leaderboard(),
                "mae");
        assertThat(score(folder.toString(), MARKET).toString())
                .contains("all has several horizons", "third is a forecast at horizon 3", "needs 12 scored days");
    }

    @Test
    void publishedPricesAreNotHandedIn() {
        Features late = DATA.issuedAt("15:00").horizon(2);
        Forecast forecast = forecast(late, "2023-03-01", ridge());
        assertThat(forecast.toTimeTable().size()).isEqualTo(48);
        TimeTable written = market(forecast.write(file("a.csv")).toString());
        assertThat(written.columns()).containsExactly("price_eur_mwh");
        assertThat(written.values("price"))
                .hasSize(24)
                .containsExactly(forecast.toTimeTable()
                        .between("2023-03-02", "2023-03-02")
                        .values("forecast"));
        assertRefused(() -> forecast.write(file("a.xlsx")), "End the name with .csv");

        Result result = backtest(late, "2023-03-01", "2023-03-03", ridge());
        assertSameNumbers(
                score(result.write(file("b.csv")).toString(), MARKET).leaderboard(), result.leaderboard(), "mae");
    }

    @Test
    void severalTargetsAtTheWeathersTimesMakeOneLeaderboard() {
        var weather = latents(sample().latentStore()).region(GERMANY).pool().pca(4);
        var targets = Stream.of("gen_actual_solar_actual_aggregated_mw", "price_eur_mwh")
                .map(target -> evaluate(
                        sameTime(MARKET, target, weather).testOn("2023-04-01", "2023-04-10"),
                        ridge(),
                        ridge().penalty(10).named("stiff")))
                .flatMap(result -> Wrappers.unwrap(result).stream())
                .toList();
        for (var some : List.of(targets, targets.subList(0, 1))) {
            SubmissionCsv.write(some, file("us.csv"));
            Table expected = Leaderboard.table(some).removeColumns("model", "seconds");
            assertSameNumbers(
                    score(folder.toString(), MARKET).leaderboard(),
                    expected,
                    expected.columnNames().stream()
                            .filter(name -> !name.equals("mase"))
                            .toArray(String[]::new));
        }
    }
}
