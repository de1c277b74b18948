package dev.muskox.cli;

import dev.muskox.Result;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.CsvText;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A backtest's forecasts as CSV. The header has each model's name as it was typed, which a time table would respell. */
final class ResultCsv {
    private ResultCsv() {}

    static Map<Integer, Result> byHorizon(Result result) {
        Map<Integer, Result> all = new TreeMap<>();
        result.errorsByHorizon().intColumn("horizon").forEach(horizon -> all.put(horizon, result.horizon(horizon)));
        return all;
    }

    /** With {@code withHorizon}, each period has a row for each. */
    static String of(Result result, boolean withHorizon) {
        List<String> banded =
                result.quantileScores().stream().map(QuantileScore::model).toList();
        Map<Integer, Map<String, double[]>> columns = new TreeMap<>();
        byHorizon(result).forEach((horizon, one) -> {
            Map<String, double[]> own =
                    new LinkedHashMap<>(Map.of("actual", one.forecasts().values("actual")));
            one.scores().forEach(score -> own.put(score.model(), one.forecasts().values(score.model())));
            for (String model : banded) {
                TimeTable quantiles = one.quantiles(model);
                quantiles.columns().forEach(level -> own.put(model + "_" + level, quantiles.values(level)));
            }
            columns.put(horizon, own);
        });
        var csv = new StringBuilder(withHorizon ? "timestamp,horizon," : "timestamp,")
                .append(String.join(",", columns.values().iterator().next().keySet()));
        List<Instant> times = result.forecasts().timestamps();
        IntStream.range(0, times.size())
                .forEach(row -> columns.forEach((horizon, own) -> {
                    csv.append('\n').append(times.get(row)).append(withHorizon ? "," + horizon : "");
                    own.values().forEach(values -> csv.append(',').append(CsvText.number(values[row])));
                }));
        return csv.append('\n').toString();
    }
}
