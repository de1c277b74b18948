package dev.muskox.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.Result;
import dev.muskox.forecast.Score;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A backtest as JSON. A score that cannot be computed is null. */
final class ResultJson {
    private ResultJson() {}

    /** {@code extras} has the battery's table, and each model's table of importance. */
    static String of(Result result, Map<String, List<Table>> extras) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ArrayNode models = root.putArray("models");
        Map<Integer, Result> byHorizon = ResultCsv.byHorizon(result);
        for (Score score : result.scores()) {
            ObjectNode model = scores(models.addObject().put("name", score.model()), result, score.model())
                    .put("seconds", score.seconds());
            if (byHorizon.size() > 1 || !byHorizon.containsKey(1)) {
                ArrayNode horizons = model.putArray("horizons");
                byHorizon.forEach(
                        (horizon, one) -> scores(horizons.addObject().put("horizon", horizon), one, score.model()));
            }
            if (extras.containsKey("importance")) {
                addRows(model.putArray("importance"), extras.get("importance").get(models.size() - 1));
            }
        }
        extras.getOrDefault("battery", List.of()).forEach(table -> addRows(root.putArray("battery"), table));
        result.onTrust().forEach(root.putArray("on_trust")::add);
        result.notes().forEach(root.putArray("notes")::add);
        result.forecasts().labels().forEach(root.putArray("labels")::add);
        return root.toString();
    }

    private static ObjectNode scores(ObjectNode node, Result result, String model) {
        Score score = result.score(model);
        node.put("mae", score.mae())
                .put("rmse", score.rmse())
                .put("smape", score.smape())
                .put("rmae", number(score.rmae()))
                .put("mape", number(score.mape()))
                .put("mase", number(score.mase()));
        result.quantileScores().stream()
                .filter(each -> each.model().equals(model))
                .forEach(quantiles -> {
                    ObjectNode coverage = node.put("pinball", quantiles.pinball())
                            .put("crps", quantiles.crps())
                            .putObject("coverage");
                    quantiles.bands().forEach(band -> coverage.put(band.toString(), quantiles.coverage(band)));
                });
        return node;
    }

    static void addRows(ArrayNode rows, Table table) {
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
