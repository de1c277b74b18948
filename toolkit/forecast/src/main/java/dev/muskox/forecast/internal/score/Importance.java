package dev.muskox.forecast.internal.score;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.inputs.Shuffle;
import dev.muskox.forecast.internal.run.Forecasts;
import dev.muskox.forecast.internal.run.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Permutation importance (Breiman, 2001) of groups of features, with whole days as the unit that is shuffled. */
public final class Importance {
    private static final int REPEATS = 5;

    private record Row(String group, double increase, double pValue) {}

    private Importance() {}

    public static Table table(ScoredRun result, String name) {
        double[] point = result.point(name);
        double[] plain = result.dailyErrors(point);
        Significance.requireDays(plain.length, result.overlapDays());
        Plan plan = result.plans.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        List<String> groups = plan.singles()
                .flatMap(member -> member.features().groups().keySet().stream())
                .distinct()
                .toList();
        int[] rows =
                IntStream.of(result.scored).map(result::row).sorted().distinct().toArray();
        List<Shuffle> shuffles = groups.stream()
                .flatMap(group ->
                        IntStream.range(0, REPEATS).mapToObj(seed -> Shuffle.of(group, result.run.periods, rows, seed)))
                .toList();
        Map<Integer, Forecasts> forecasts = result.run.shuffled(shuffles).forecasts(plan);
        double mae = result.mae(point, result.scored);
        List<Row> rises = new ArrayList<>();
        for (int g = 0; g < groups.size(); g++) {
            double[] daily = new double[plain.length];
            double increase = 0;
            for (int s = 1 + g * REPEATS; s <= (g + 1) * REPEATS; s++) {
                int shuffle = s;
                double[] repeat = result.cells(horizon -> Objects.requireNonNull(forecasts.get(horizon))
                        .shuffled()
                        .get(shuffle));
                // Only a lender's gap makes a forecast go missing, and that says nothing about the group.
                Arrays.setAll(repeat, cell -> Double.isNaN(repeat[cell]) ? point[cell] : repeat[cell]);
                double[] errors = result.dailyErrors(repeat);
                Arrays.setAll(daily, day -> daily[day] + (errors[day] - plain[day]) / REPEATS);
                increase += (result.mae(repeat, result.scored) - mae) / REPEATS;
            }
            rises.add(new Row(groups.get(g), increase, Significance.dieboldMariano(daily, result.overlapDays())));
        }
        rises.sort(Comparator.comparingDouble(Row::increase).reversed());
        return result.table(
                        Text.format("Rise in the MAE of %s, from %,.2f, when a group comes from other days", name, mae))
                .addColumns(
                        StringColumn.create("group", rises.stream().map(Row::group)),
                        DoubleColumn.create("mae_increase", rises.stream().mapToDouble(Row::increase)),
                        DoubleColumn.create("percent", rises.stream().mapToDouble(row -> 100 * row.increase() / mae)),
                        DoubleColumn.create("p_value", rises.stream().mapToDouble(Row::pValue)));
    }
}
