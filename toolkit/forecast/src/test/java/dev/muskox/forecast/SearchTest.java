package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SearchTest {
    private final Features features = Oracle.market(_ -> 1);
    private final Search search = Search.of(features, "2023-03-01", "2023-03-14");

    private static Forecaster candidate(Trial trial) {
        trial.choice("colour", List.of("red", "green"));
        trial.integer("count", 1, 20);
        return Oracle.biased("oracle", Math.log(trial.logarithmic("factor", 0.01, 1000)));
    }

    @Test
    void theSearchCoversEachRangeAndFindsTheBest() {
        Tuning tuning = search.run(SearchTest::candidate);
        assertThat((double) tuning.settings().get("factor")).isBetween(0.5, 2.0);
        assertThat(tuning.trials().doubleColumn("count").countUnique()).isEqualTo(20);
        assertThat(tuning.trials().stringColumn("colour").countOccurrences("red"))
                .isEqualTo(10);
        assertThat(search.run(SearchTest::candidate).trials().print())
                .isEqualTo(tuning.trials().print());
        assertThat(search.seed(1).run(SearchTest::candidate).settings()).isNotEqualTo(tuning.settings());
    }

    @Test
    void theWinnerIsNeverScoredOnTheDaysThatChoseIt() {
        Forecaster winner = search.trials(3).run(SearchTest::candidate).best();
        assertRefused(
                () -> Tables.backtest(
                        features,
                        "2023-03-14",
                        "2023-03-20",
                        winner.named("other").quantiles()),
                "Start on 2023-03-15");
        assertThat(Tables.backtest(features, "2023-03-15", "2023-03-20", winner)
                        .scores()
                        .getFirst()
                        .model())
                .isEqualTo("oracle");
        assertRefused(() -> search.run(trial -> Oracle.biased("m", trial.uniform("bias", 1, 0))), "no values");
    }
}
