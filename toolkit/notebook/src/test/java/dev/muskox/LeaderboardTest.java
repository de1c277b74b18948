package dev.muskox;

import static dev.muskox.Muskox.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.internal.display.Leaderboard;
import dev.muskox.internal.display.Report;
import dev.muskox.market.TimeTable;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class LeaderboardTest {
    private static final TimeTable MARKET = market(sample().marketFile()).resample("1h");
    private static final List<Result> RESULTS = Stream.of("price_eur_mwh", "load_actual_mw")
            .map(target -> backtest(
                    features(MARKET, target).standard().horizon(2),
                    "2023-03-01",
                    "2023-03-07",
                    naive(),
                    ridge().named("<b>")))
            .toList();
    private static final List<Evaluation> TARGETS =
            RESULTS.stream().flatMap(result -> Wrappers.unwrap(result).stream()).toList();

    @Test
    void oneTargetLooksAsItsResultDoes() {
        assertThat(Leaderboard.text(TARGETS.subList(0, 1)))
                .isEqualTo(RESULTS.getFirst().toString());
        assertThat(Leaderboard.view(TARGETS.subList(0, 1)))
                .isEqualTo(RESULTS.getFirst().toHtml());
    }

    @Test
    void severalTargetsAreRankedByTheirMeanRelativeError() {
        Table table = Leaderboard.table(TARGETS);
        assertThat(table.doubleColumn("mean_rmae").asList()).hasSize(2).isSorted();
        for (var row : table) {
            var scores = RESULTS.stream()
                    .map(result -> result.score(row.getString("model")))
                    .toList();
            assertThat(row.getDouble("mean_rmae"))
                    .isCloseTo((scores.get(0).rmae() + scores.get(1).rmae()) / 2, within(1e-12));
            assertThat(row.getDouble("load_actual_mw_mae"))
                    .isEqualTo(scores.get(1).mae());
        }
    }

    @Test
    void theViewsShowEachTarget() {
        assertThat(Leaderboard.text(TARGETS))
                .contains("Backtest of price_eur_mwh and load_actual_mw, 2023-03-01", "load_actual_mw, days ahead")
                .containsPattern("mean rMAE +price MAE \\(EUR/MWh\\) +price rMAE +load MAE \\(MW\\) +load rMAE")
                .containsOnlyOnce("Generated sample");
        assertThat(Report.html(TARGETS))
                .contains("<h2>price_eur_mwh</h2>", "<h2>load_actual_mw</h2>", "&lt;b&gt;")
                .doesNotContain("<b>");
    }
}
