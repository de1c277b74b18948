package dev.muskox.cli.internal.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.Result;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.score.Ranking;
import dev.muskox.forecast.internal.submissions.Standings;
import dev.muskox.internal.display.Leaderboard;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A backtest or scored submissions as JSON. A score that cannot be computed is null. */
public final class ResultJson {
    private ResultJson() {}

    /** {@code extras} has the battery's table, and each model's table of importance. */
    public static String of(Result result, Map<String, List<Table>> extras) {
        return of(Wrappers.unwrap(result), extras);
    }

    /** With several targets, a model has its {@code mean_rmae}, and its scores under {@code targets}. */
    static String of(List<Evaluation> targets, Map<String, List<Table>> extras) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ArrayNode models = root.putArray("models");
        Ranking ranking = Evaluation.ranking(targets);
        List<List<Evaluation>> horizons = targets.stream()
                .map(each -> each.horizons().equals(List.of(1))
                        ? List.<Evaluation>of()
                        : each.horizons().stream().map(each::at).toList())
                .toList();
        for (String name : ranking.models()) {
            ObjectNode model = models.addObject().put("name", name);
            addScores(model, ranking, name, (k, node, score) -> {
                targets.get(k).zone().ifPresent(zone -> node.put("zone", zone));
                scores(node, score, targets.get(k).quantileScores()).put("seconds", score.seconds());
                for (Evaluation one : horizons.get(k)) {
                    scores(
                            node.withArray("horizons")
                                    .addObject()
                                    .put("horizon", one.horizons().getFirst()),
                            one.scores().get(targets.get(k).scores().indexOf(score)),
                            one.quantileScores());
                }
            });
            if (extras.containsKey("importance")) {
                addRows(model.putArray("importance"), extras.get("importance").get(models.size() - 1));
            }
        }
        extras.getOrDefault("battery", List.of()).forEach(table -> addRows(root.putArray("battery"), table));
        Leaderboard.onTrust(targets).forEach(root.putArray("on_trust")::add);
        Leaderboard.notes(targets).forEach(root.putArray("notes")::add);
        Leaderboard.labels(targets).forEach(root.putArray("labels")::add);
        return root.toString();
    }

    /** Submissions, in the same form and with the best first. */
    public static String of(Standings standings) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ArrayNode models = root.putArray("models");
        for (String name : standings.ranking().bestFirst()) {
            ObjectNode model = models.addObject().put("name", name);
            addScores(
                    model,
                    standings.ranking(),
                    name,
                    (k, node, score) -> scores(
                                    node, score, standings.quantileScores().get(k))
                            .remove("mase"));
            model.put("p_vs_first", number(standings.behindFirst(name)))
                    .put("p_vs_next", number(standings.aheadOfNext(name)));
        }
        ArrayNode unranked = root.putArray("unranked");
        standings
                .unranked()
                .forEach((name, why) -> unranked.addObject().put("name", name).put("reason", why));
        ArrayNode targets = root.putArray("targets");
        standings.scored().forEach(periods -> targets.add(periods.target));
        root.put("from", standings.days().getFirst().toString())
                .put("to", standings.days().getLast().toString())
                .put("periods", standings.periods());
        standings.notes().forEach(root.putArray("notes")::add);
        standings.labels().forEach(root.putArray("labels")::add);
        return root.toString();
    }

    /** Fills in a model's scores for the target with this index. */
    private interface TargetScores {
        void fill(int target, ObjectNode node, Score score);
    }

    private static void addScores(ObjectNode model, Ranking ranking, String name, TargetScores scores) {
        boolean several = ranking.targets().size() > 1;
        if (several) {
            model.put("mean_rmae", number(ranking.meanRelative(name)));
        }
        for (int k = 0; k < ranking.targets().size(); k++) {
            Ranking.Target target = ranking.targets().get(k);
            Optional<Score> score = target.score(name);
            if (score.isPresent()) {
                scores.fill(
                        k,
                        several ? model.withArray("targets").addObject().put("target", target.name()) : model,
                        score.get());
            }
        }
    }

    private static ObjectNode scores(ObjectNode node, Score score, List<QuantileScore> quantileScores) {
        node.put("mae", score.mae())
                .put("rmse", score.rmse())
                .put("smape", score.smape())
                .put("rmae", number(score.rmae()))
                .put("mape", number(score.mape()))
                .put("mase", number(score.mase()));
        quantileScores.stream()
                .filter(each -> each.model().equals(score.model()))
                .forEach(quantiles -> {
                    ObjectNode coverage = node.put("pinball", quantiles.pinball())
                            .put("crps", quantiles.crps())
                            .putObject("coverage");
                    quantiles.bands().forEach(band -> coverage.put(band.toString(), quantiles.coverage(band)));
                });
        return node;
    }

    public static void addRows(ArrayNode rows, Table table) {
        for (int row = 0; row < table.rowCount(); row++) {
            ObjectNode node = rows.addObject();
            for (var column : table.columns()) {
                if (column instanceof DoubleColumn numbers) {
                    node.put(column.name(), number(numbers.getDouble(row)));
                } else {
                    node.put(column.name(), column.getString(row));
                }
            }
        }
    }

    private static @Nullable Double number(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
