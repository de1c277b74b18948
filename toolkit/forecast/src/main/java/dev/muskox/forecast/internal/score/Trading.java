package dev.muskox.forecast.internal.score;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.forecast.Battery;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Periods;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What a battery earns on each model's forecasts. */
public final class Trading {
    private Trading() {}

    public static Table table(ScoredRun result, Battery battery) {
        Periods periods = result.run.periods;
        List<int[]> days = result.days().stream()
                .filter(day -> day.length == periods.of(periods.day(day[0])).length)
                .toList();
        if (days.isEmpty() || periods.perDay > Dispatch.MOST_PERIODS) {
            throw new MuskoxException(
                    "A battery needs whole days of prices and forecasts, in periods of at least five minutes.");
        }
        String target = result.run.target(1).name;
        if (target.endsWith("_mw")) {
            throw new MuskoxException("A battery trades on prices, but the target is " + target + ".");
        }
        var dispatch = new Dispatch(
                battery,
                days.stream().mapToInt(day -> day.length).max().orElseThrow(),
                (double) periods.step / TimeText.HOUR);
        ToDoubleFunction<double[]> earnings = forecast -> Parallel.map(days.size(), index -> {
                    int[] day = days.get(index);
                    return ArrayMath.dot(
                            dispatch.best(ArrayMath.take(forecast, day)),
                            ArrayMath.take(result.actual, day),
                            0,
                            day.length);
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        double perfect = earnings.applyAsDouble(result.actual);
        List<Map.Entry<String, Double>> rows = new ArrayList<>(List.of(Map.entry("perfect foresight", perfect)));
        result.models().forEach(name -> rows.add(Map.entry(name, earnings.applyAsDouble(result.point(name)))));
        rows.sort(Map.Entry.<String, Double>comparingByValue().reversed());
        return result.table("Earnings over " + Text.count(days.size(), "day") + " of " + battery
                        + (result.run.features.sources().horizon() > 1
                                ? ", at horizon " + result.horizons.getFirst()
                                : ""))
                .addColumns(
                        StringColumn.create("model", rows.stream().map(Map.Entry::getKey)),
                        DoubleColumn.create("earnings", rows.stream().mapToDouble(Map.Entry::getValue)),
                        DoubleColumn.create("share", rows.stream().mapToDouble(row -> row.getValue() / perfect)));
    }
}
