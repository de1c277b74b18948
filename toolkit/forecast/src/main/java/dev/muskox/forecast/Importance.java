package dev.muskox.forecast;

import dev.muskox.core.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Permutation importance (Breiman, 2001) of groups of features, with whole days as the unit that is shuffled. */
final class Importance {
    private static final int REPEATS = 5;

    private record Row(String group, double increase, double pValue) {}

    private Importance() {}

    static Table table(Outcome outcome, String name) {
        double[] plain = outcome.dailyErrors(outcome.track(name).point());
        Comparison.requireDays(plain.length);
        Forecaster model = outcome.models().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        List<String> groups = Forecasters.models(List.of(model)).stream()
                .flatMap(member -> outcome.run().frame(member).features.groups().keySet().stream())
                .distinct()
                .toList();
        List<Shuffle> shuffles = groups.stream()
                .flatMap(group -> IntStream.range(0, REPEATS)
                        .mapToObj(seed -> Shuffle.of(group, outcome.slots(), outcome.scored(), seed)))
                .toList();
        List<double[]> forecasts = outcome.run().shuffled(shuffles).track(model).shuffled();
        double mae = outcome.mae(forecasts.getFirst(), outcome.scored());
        List<Row> rows = new ArrayList<>();
        for (int g = 0; g < groups.size(); g++) {
            double[] daily = new double[plain.length];
            double shuffledMae = 0;
            for (double[] repeat : forecasts.subList(1 + g * REPEATS, 1 + (g + 1) * REPEATS)) {
                // Only a lender's gap makes a forecast go missing, and that says nothing about the group.
                Arrays.setAll(
                        repeat, slot -> Double.isNaN(repeat[slot]) ? forecasts.getFirst()[slot] : repeat[slot]);
                double[] errors = outcome.dailyErrors(repeat);
                Arrays.setAll(daily, day -> daily[day] + (errors[day] - plain[day]) / REPEATS);
                shuffledMae += (outcome.mae(repeat, outcome.scored()) - mae) / REPEATS;
            }
            rows.add(new Row(groups.get(g), shuffledMae, Comparison.dieboldMariano(daily)));
        }
        rows.sort(Comparator.comparingDouble(Row::increase).reversed());
        return outcome.table(
                        Text.format("Rise in the MAE of %s, from %,.2f, when a group comes from other days", name, mae))
                .addColumns(
                        StringColumn.create("group", rows.stream().map(Row::group)),
                        DoubleColumn.create("mae_increase", rows.stream().mapToDouble(Row::increase)),
                        DoubleColumn.create("percent", rows.stream().mapToDouble(row -> 100 * row.increase() / mae)),
                        DoubleColumn.create("p_value", rows.stream().mapToDouble(Row::pValue)));
    }
}
