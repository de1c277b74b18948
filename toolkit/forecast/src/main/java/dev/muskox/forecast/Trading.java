package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.forecast.internal.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What a battery earns on each model's forecasts. */
final class Trading {
    private Trading() {}

    static Table table(Outcome outcome, Battery battery) {
        Slots slots = outcome.slots();
        List<int[]> days = outcome.days().stream()
                .filter(day -> day.length == slots.of(slots.day(day[0])).length)
                .toList();
        if (days.isEmpty() || slots.periods > Dispatch.MOST_PERIODS) {
            throw new MuskoxException(
                    "A battery needs whole days of prices and forecasts, in periods of at least five minutes.");
        }
        String target = outcome.run().target.name;
        if (target.endsWith("_mw")) {
            throw new MuskoxException("A battery trades on prices, but the target is " + target + ".");
        }
        var dispatch = new Dispatch(
                battery,
                days.stream().mapToInt(day -> day.length).max().orElseThrow(),
                (double) slots.step / TimeText.HOUR);
        ToDoubleFunction<double[]> earnings = forecast -> Parallel.map(days.size(), index -> {
                    int[] day = days.get(index);
                    return Vectors.dot(
                            dispatch.best(Frame.take(forecast, day)), Frame.take(outcome.actual(), day), 0, day.length);
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        double perfect = earnings.applyAsDouble(outcome.actual());
        List<Map.Entry<String, Double>> rows = new ArrayList<>(List.of(Map.entry("perfect foresight", perfect)));
        outcome.tracks().forEach((name, track) -> rows.add(Map.entry(name, earnings.applyAsDouble(track.point()))));
        rows.sort(Map.Entry.<String, Double>comparingByValue().reversed());
        return outcome.table("Earnings over " + Text.count(days.size(), "day") + " of " + battery)
                .addColumns(
                        StringColumn.create("model", rows.stream().map(Map.Entry::getKey)),
                        DoubleColumn.create("earnings", rows.stream().mapToDouble(Map.Entry::getValue)),
                        DoubleColumn.create("share", rows.stream().mapToDouble(row -> row.getValue() / perfect)));
    }
}
