package dev.muskox.cli.internal.output;

import dev.muskox.Forecast;
import dev.muskox.Result;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.CsvText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A backtest's forecasts beside what happened. The header has each model's name as it was typed, which a time table would respell. */
public final class ResultCsv {
    /** One target at one horizon; {@code keys} are its first cells after the time. */
    private record Block(String keys, List<Instant> times, Map<String, double[]> columns) {}

    private ResultCsv() {}

    public static String of(Result result, boolean withHorizon) {
        return of(Wrappers.unwrap(result), withHorizon);
    }

    /** Each period has a row for each zone, or for each of several targets, and with {@code withHorizon} for each horizon. */
    static String of(List<Evaluation> targets, boolean withHorizon) {
        boolean several = targets.size() > 1;
        List<Block> blocks = new ArrayList<>();
        for (Evaluation target : targets) {
            for (int horizon : target.horizons()) {
                blocks.add(new Block(
                        target.zone().map(zone -> "," + CsvText.text(zone)).orElse(several ? "," + target.target() : "")
                                + (withHorizon ? "," + horizon : ""),
                        target.forecasts().timestamps(),
                        columns(target, horizon)));
            }
        }
        return csv(
                "timestamp" + (targets.getFirst().zone().isPresent() ? ",zone" : several ? ",target" : "")
                        + (withHorizon ? ",horizon" : ""),
                blocks);
    }

    /** Each period has a row for each zone. */
    public static String byZone(Forecast forecast) {
        return csv(
                "timestamp,zone",
                forecast.zones().stream()
                        .map(zone -> {
                            TimeTable table = forecast.forZone(zone).toTimeTable();
                            Map<String, double[]> columns = new LinkedHashMap<>();
                            table.columns().forEach(name -> columns.put(name, table.values(name)));
                            return new Block("," + CsvText.text(zone), table.timestamps(), columns);
                        })
                        .toList());
    }

    private static String csv(String keys, List<Block> blocks) {
        Set<String> names = new LinkedHashSet<>();
        blocks.forEach(block -> names.addAll(block.columns().keySet()));
        Map<Instant, StringBuilder> rows = new TreeMap<>();
        for (Block block : blocks) {
            for (int row = 0; row < block.times().size(); row++) {
                Instant time = block.times().get(row);
                StringBuilder csv = rows.computeIfAbsent(time, _ -> new StringBuilder())
                        .append(time)
                        .append(block.keys());
                for (String name : names) {
                    double[] values = block.columns().get(name);
                    csv.append(',').append(values == null ? "" : CsvText.number(values[row]));
                }
                csv.append('\n');
            }
        }
        return Stream.concat(Stream.of(keys), names.stream().map(CsvText::text))
                        .collect(Collectors.joining(",", "", "\n"))
                + String.join("", rows.values());
    }

    private static Map<String, double[]> columns(Evaluation target, int horizon) {
        Evaluation one = target.at(horizon);
        Map<String, double[]> own =
                new LinkedHashMap<>(Map.of("actual", one.forecasts().values("actual")));
        one.scores().forEach(score -> own.put(score.model(), one.forecasts().values(score.model())));
        for (QuantileScore banded : target.quantileScores()) {
            TimeTable quantiles = one.quantiles(banded.model());
            quantiles.columns().forEach(level -> own.put(banded.model() + "_" + level, quantiles.values(level)));
        }
        return own;
    }
}
