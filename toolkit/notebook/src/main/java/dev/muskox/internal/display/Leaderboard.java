package dev.muskox.internal.display;

import dev.muskox.core.internal.Text;
import dev.muskox.forecast.Evaluation;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Names;
import dev.muskox.plot.internal.Html;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A backtest's scores, best first. */
public final class Leaderboard {
    private Leaderboard() {}

    public static List<Score> ranked(Evaluation evaluation) {
        return evaluation.scores().stream()
                .sorted(Comparator.comparingDouble(Score::mae))
                .toList();
    }

    /** What happened, and then the nearest horizon's forecasts with the best first, so that each model has one colour in every chart. */
    public static TimeTable forecasts(Evaluation evaluation) {
        return evaluation
                .at(evaluation.horizons().getFirst())
                .forecasts()
                .select(Stream.concat(
                                Stream.of("actual"), ranked(evaluation).stream().map(Score::model))
                        .toArray(String[]::new));
    }

    public static List<List<String>> cells(Evaluation evaluation) {
        String unit = Names.unit(evaluation.target()).isEmpty() ? "" : " (" + Names.unit(evaluation.target()) + ")";
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("model", "MAE" + unit, "RMSE", "sMAPE (%)", "rMAE", "seconds")));
        for (Score score : ranked(evaluation)) {
            rows.add(List.of(
                    score.model(),
                    Text.format("%,.2f", score.mae()),
                    Text.format("%,.2f", score.rmse()),
                    Text.format("%.1f", score.smape()),
                    Double.isNaN(score.rmae()) ? "-" : Text.format("%.3f", score.rmae()),
                    Text.format("%.1f", score.seconds())));
        }
        return rows;
    }

    public static String html(Evaluation evaluation) {
        return Html.table(cells(evaluation))
                + byHorizon(evaluation).map(Html::table).orElse("")
                + Html.paragraphs(remarks(evaluation));
    }

    /** Each model's MAE and the coverage of its usual bands, in a column for each horizon, if there are several. */
    public static Optional<List<List<String>>> byHorizon(Evaluation evaluation) {
        if (evaluation.horizons().size() == 1) {
            return Optional.empty();
        }
        Map<String, List<String>> rows = new LinkedHashMap<>();
        BiConsumer<String, String> add = (row, cell) ->
                rows.computeIfAbsent(row, _ -> new ArrayList<>(List.of(row))).add(cell);
        Map<String, List<Double>> bands = evaluation.quantileScores().stream()
                .collect(Collectors.toMap(
                        QuantileScore::model,
                        score -> score.bands().stream()
                                .filter(List.of(0.8, 0.95)::contains)
                                .toList()));
        for (int horizon : evaluation.horizons()) {
            Evaluation one = evaluation.at(horizon);
            List<QuantileScore> held = one.quantileScores();
            add.accept("days ahead", Integer.toString(horizon));
            for (Score score : ranked(evaluation)) {
                add.accept(
                        score.model() + ": MAE",
                        Text.format(
                                "%,.2f",
                                one.scores()
                                        .get(evaluation.scores().indexOf(score))
                                        .mae()));
                bands.getOrDefault(score.model(), List.of())
                        .forEach(band -> add.accept(
                                Text.format("%s: in the %.0f%% band", score.model(), 100 * band),
                                held.stream()
                                        .filter(each -> each.model().equals(score.model()))
                                        .findFirst()
                                        .map(each -> Text.format("%.1f%%", 100 * each.coverage(band)))
                                        .orElse("-")));
            }
        }
        return Optional.of(List.copyOf(rows.values()));
    }

    /** The scores of any quantiles, and the notes. */
    public static List<String> remarks(Evaluation evaluation) {
        return Stream.concat(evaluation.quantileScores().stream().map(String::valueOf), evaluation.notes().stream())
                .toList();
    }

    public static Table table(Evaluation evaluation) {
        List<Score> ranked = ranked(evaluation);
        BiFunction<String, ToDoubleFunction<Score>, DoubleColumn> column =
                (name, value) -> DoubleColumn.create(name, ranked.stream().mapToDouble(value));
        return Table.create(String.join(" ", evaluation.forecasts().labels()))
                .addColumns(
                        StringColumn.create("model", ranked.stream().map(Score::model)),
                        column.apply("mae", Score::mae),
                        column.apply("rmse", Score::rmse),
                        column.apply("smape", Score::smape),
                        column.apply("rmae", Score::rmae),
                        column.apply("mape", Score::mape),
                        column.apply("mase", Score::mase),
                        column.apply("seconds", Score::seconds));
    }
}
