package dev.muskox;

import static dev.muskox.Muskox.score;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ten days of generated prices, and teams whose errors are known. */
class ScoreboardTest {
    private static final String PRICE_ASSUMED =
            "No file names its target, so price_eur_mwh is scored. For another, use --target.";
    private static final int HOURS = 240;
    private static final long START = Instant.parse("2024-01-07T23:00:00Z").getEpochSecond();
    private static final double[] PRICE = new Random(1).doubles(HOURS, -50, 150).toArray();
    private static final double[] SOLAR = new Random(2).doubles(HOURS, 0, 9000).toArray();
    private static final TimeTable TRUTH = TimeTable.empty()
            .with("price_eur_mwh", series(PRICE))
            .with("gen_actual_solar_actual_aggregated_mw", series(SOLAR));

    @TempDir
    Path folder;

    private static Series series(double[] values) {
        long[] starts = LongStream.range(0, HOURS).map(i -> START + 3600 * i).toArray();
        return Series.of(starts, LongStream.of(starts).map(time -> time + 3600).toArray(), values);
    }

    private static String row(int hour, Object cells) {
        return Instant.ofEpochSecond(START + 3600L * hour) + "," + cells + "\n";
    }

    private static String rows(IntPredicate has, IntFunction<Object> cells) {
        return IntStream.range(0, HOURS)
                .filter(has)
                .mapToObj(i -> row(i, cells.apply(i)))
                .collect(Collectors.joining());
    }

    private void write(String name, String text) {
        AtomicFiles.write(folder.resolve(name), text);
    }

    private void team(String name, IntPredicate has, IntFunction<Double> error) {
        write(name + ".csv", "timestamp,forecast\n" + rows(has, i -> PRICE[i] + error.apply(i)));
    }

    private Scoreboard board() {
        return score(folder.toString(), TRUTH);
    }

    private static List<String> names(Scoreboard board) {
        return board.leaderboard().stringColumn("model").asList();
    }

    private static void assertErrors(Scoreboard board, double... expected) {
        assertThat(board.leaderboard().doubleColumn("mae").asDoubleArray()).containsExactly(expected, within(1e-9));
    }

    @Test
    void shuffledRowsWithGapsAndRepeatsScoreAsAPlainLoopDoes() {
        var random = new Random(3);
        for (int round = 0; round < 20; round++) {
            double[][] errors = new double[4][HOURS];
            for (int team = 0; team < errors.length; team++) {
                List<String> lines = new ArrayList<>();
                int gap = random.nextInt(HOURS);
                for (int i = 0; i < HOURS; i++) {
                    errors[team][i] = i == gap ? Double.NaN : random.nextDouble(-20, 20);
                    int copies = i == gap ? random.nextInt(2) : random.nextInt(40) == 0 ? 2 : 1;
                    lines.addAll(Collections.nCopies(copies, row(i, PRICE[i] + errors[team][i])));
                }
                Collections.shuffle(lines, random);
                write(team + ".csv", "time,price\n" + String.join("", lines));
            }
            int[] common = IntStream.range(0, HOURS)
                    .filter(i -> !Double.isNaN(errors[0][i] + errors[1][i] + errors[2][i] + errors[3][i]))
                    .toArray();
            assertErrors(
                    board(),
                    IntStream.range(0, errors.length)
                            .mapToDouble(team -> IntStream.of(common)
                                            .mapToDouble(i -> Math.abs(errors[team][i]))
                                            .sum()
                                    / common.length)
                            .sorted()
                            .toArray());
        }
    }

    @Test
    void noTeamChoosesTheOthersPeriods() {
        IntFunction<Double> error = i -> i % 24 == 18 ? 58.0 : 10;
        team("whole", _ -> true, error);
        team("easy", i -> i % 24 != 18, _ -> 11.0);
        team("easy too", i -> i % 24 != 18, _ -> 11.5);
        team("one day", i -> i < 24, _ -> 5.0);
        assertErrors(board(), 12);
        assertThat(board().unranked().get("easy")).contains("lacks 10 of 240", "2024-01-08 18:00+01:00", "hard ones");
        assertThat(board().unranked().get("one day")).contains("lacks 216 of 240", "its MAE is 5.00");
        assertThat(names(board().between("2024-01-08", "2024-01-08"))).containsExactly("one day", "whole");
    }

    @Test
    void aLongerFileDoesNotLengthenTheTest() {
        team("a", i -> i >= 48, _ -> 10.0);
        team("b", i -> i >= 48, _ -> 11.0);
        team("long", _ -> true, i -> i < 48 ? 0 : 12.0);
        assertErrors(board(), 10, 11, 12);
        assertThat(board().notes()).containsExactly(PRICE_ASSUMED, "long has 48 values before or after the test.");
    }

    @Test
    void smallGapsCostEveryoneAtMostATenthAndAreNamed() {
        team("a", _ -> true, i -> i < 10 ? 40 : 10.0);
        team("b", _ -> true, i -> i < 10 ? 3 : 11.0);
        team("c", i -> i >= 10, _ -> 12.0);
        team("d", i -> i < 220, _ -> 13.0);
        team("e", _ -> true, _ -> 14.0);
        assertErrors(board(), 10, 11, 12, 14);
        assertThat(board().toString())
                .contains(
                        "c lacks 10 of 240 periods: 2024-01-08 00:00+01:00 to 2024-01-08 09:00+01:00.",
                        "230 of 240 periods are scored",
                        "another order: b, a, e.",
                        "With the smaller gaps of others");
        assertThat(names(board().strict())).containsExactly("b", "a", "e");
    }

    @Test
    void repeatsAndBadCellsAreNamedAndGiveNoSecondTry() {
        List<String> bad = List.of("inf", "#DIV/0!", "NA", "1e300");
        write(
                "a.csv",
                "timestamp,forecast\n" + rows(_ -> true, i -> i >= 50 && i < 54 ? bad.get(i - 50) : PRICE[i] + 10)
                        + row(1, PRICE[1] + 10) + row(5, PRICE[5]));
        assertErrors(board(), 10);
        assertThat(board().toString())
                .contains(
                        "235 common periods",
                        "a repeats 1 period, counted once: 2024-01-08 01:00+01:00.",
                        "different values, counted as missing: 2024-01-08 05:00+01:00.",
                        "no usable number in 3 cells, counted as missing, such as \"inf\" (line 52)");
    }

    @Test
    void badFilesStopNobodyElse() {
        team("copy", _ -> true, _ -> 0.001);
        write("empty.csv", "");
        write("blank.csv", "timestamp,forecast\n" + rows(_ -> true, _ -> "NaN"));
        write("page.csv", "<html>Sign in</html>");
        write("load.csv", "timestamp,load_mw\n" + rows(_ -> true, i -> i));
        write("notes.md", "hello");
        assertRefused(this::board, "No submission can be ranked", "copy of the truth", "empty.csv is empty");
        team("good", _ -> true, _ -> 10.0);
        team("peeks", _ -> true, i -> i < 100 ? 0 : 30.0);
        assertThat(names(board())).containsExactly("good", "peeks");
        assertThat(board().unranked()).containsOnlyKeys("copy", "empty", "blank", "page", "load");
        assertThat(board().toString()).contains("Not read: notes.md", "peeks equals the truth in 99 periods");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "actual,y_hat,hour",
                "price_eur_mwh,prediction,temp",
                "y,Price (EUR/MWh),q10",
                "y_true,lgbm,lower",
                "Ist,PricePrediction,solar",
                "actual,q50,q90"
            })
    void theForecastIsFoundAmongOtherColumns(String header) {
        write(
                "a.csv",
                ",time," + header + "\n"
                        + IntStream.range(0, HOURS)
                                .mapToObj(i -> i + "," + row(i, PRICE[i] + "," + (PRICE[i] - 10) + "," + i % 24))
                                .collect(Collectors.joining()));
        assertErrors(score(folder.toString(), TRUTH, "price"), 10);
    }

    @Test
    void theTargetsAreThoseThatTheFilesName() {
        write(
                "a.csv",
                "timestamp,PV forecast,price\n" + rows(_ -> true, i -> (SOLAR[i] + 3000) + "," + (PRICE[i] + 9)));
        write("b.csv", "timestamp,price,solar\n" + rows(_ -> true, i -> (PRICE[i] + 30) + "," + (SOLAR[i] + 2900)));
        team("c", _ -> true, _ -> 5.0);
        // b has the lower sum of errors, but only because megawatts are many.
        assertThat(names(board())).containsExactly("a", "b");
        assertThat(board().unranked().get("c")).contains("Name each forecast after its target");
        assertErrors(score(folder.resolve("[ab].csv").toString(), TRUTH, "solar"), 2900, 3000);
        assertRefused(() -> score(folder.toString(), TRUTH, "prize"), "prize");
    }

    @Test
    void aClockIsGuessedAloudAndAWrongOneIsPointedOut() {
        write(
                "utc.csv",
                "timestamp,forecast\n" + rows(_ -> true, i -> PRICE[i] + 10).replace("Z", ""));
        assertErrors(board(), 10);
        assertThat(board().notes())
                .containsExactly(
                        PRICE_ASSUMED,
                        "utc names no time zone, so its times are read as UTC, in which they make whole delivery days.");
        write(
                "utc.csv",
                "timestamp,forecast\n" + rows(i -> i > 2, i -> PRICE[i] + 10).replace("Z", ""));
        assertThat(board().toString()).contains("read as Europe/Berlin", "fits much better 1 hour later (MAE 10.00");
        assertErrors(board().timeZone("UTC"), 10);
    }

    @Test
    void teamsWithTheSameFileNameAreNamedByTheirFolders() {
        team("red/submission", _ -> true, _ -> 10.0);
        team("blue/submission", _ -> true, _ -> 11.0);
        assertThat(names(score(folder + "/*/*.csv", TRUTH))).containsExactly("red/submission", "blue/submission");
        assertRefused(this::board, "no submission", "blue/, red/", "*/*.csv");
        assertRefused(() -> score(folder + "/*.tsv", TRUTH), "No file matches");
        assertRefused(
                () -> score(folder + "/red", TRUTH).between("2025", "2025"), "The truth has 2024-01-08 00:00+01:00 to");
    }
}
