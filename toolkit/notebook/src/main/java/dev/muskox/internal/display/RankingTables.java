package dev.muskox.internal.display;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.score.Ranking;
import dev.muskox.market.internal.names.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A ranking with a row for each model, best first: all errors of one target, or the main ones of several side by side. */
public final class RankingTables {
    private RankingTables() {}

    /** As text, with a header. {@code extras} are more columns, each a cell for a model's name. */
    static List<List<String>> cells(Ranking ranking, String heading, Map<String, UnaryOperator<String>> extras) {
        Map<String, UnaryOperator<String>> columns = new LinkedHashMap<>(Map.of(heading, Text::printable));
        Ranking.Target first = ranking.targets().getFirst();
        if (ranking.targets().size() == 1) {
            columns.put("MAE" + unit(first.name()), spelt("%,.2f", of(first, Score::mae)));
            columns.put("RMSE", spelt("%,.2f", of(first, Score::rmse)));
            columns.put("sMAPE (%)", spelt("%.1f", of(first, Score::smape)));
            columns.put("rMAE", spelt("%.3f", of(first, Score::rmae)));
        } else {
            columns.put("mean rMAE", spelt("%.3f", ranking::meanRelative));
            for (Ranking.Target target : ranking.targets()) {
                String name = shortName(target.name(), ranking);
                columns.put(name + " MAE" + unit(target.name()), spelt("%,.2f", of(target, Score::mae)));
                columns.put(name + " rMAE", spelt("%.3f", target::relative));
            }
        }
        columns.putAll(extras);
        return Stream.concat(
                        Stream.of(List.copyOf(columns.keySet())),
                        ranking.bestFirst().stream()
                                .map(model -> columns.values().stream()
                                        .map(column -> column.apply(model))
                                        .toList()))
                .toList();
    }

    /** As numbers. With several targets the columns are {@code mean_rmae}, and for each {@code <target>_mae} and so on. */
    public static Table table(Ranking ranking, String title) {
        Map<String, ToDoubleFunction<String>> columns = new LinkedHashMap<>();
        Ranking.Target first = ranking.targets().getFirst();
        if (ranking.targets().size() == 1) {
            columns.put("mae", of(first, Score::mae));
            columns.put("rmse", of(first, Score::rmse));
            columns.put("smape", of(first, Score::smape));
            columns.put("rmae", of(first, Score::rmae));
            columns.put("mape", of(first, Score::mape));
            columns.put("mase", of(first, Score::mase));
        } else {
            columns.put("mean_rmae", ranking::meanRelative);
            for (Ranking.Target target : ranking.targets()) {
                columns.put(target.name() + "_mae", of(target, Score::mae));
                columns.put(target.name() + "_rmse", of(target, Score::rmse));
                columns.put(target.name() + "_rmae", target::relative);
            }
        }
        List<String> models = ranking.bestFirst();
        Table table = Table.create(title).addColumns(StringColumn.create("model", models));
        columns.forEach((name, value) ->
                table.addColumns(DoubleColumn.create(name, models.stream().mapToDouble(value))));
        return table;
    }

    /** "solar" for gen_actual_solar_actual_aggregated_mw, unless another target would get the same. */
    private static String shortName(String target, Ranking ranking) {
        UnaryOperator<String> cut = name -> name.replaceAll(
                "^gen_actual_|_actual(_aggregated)?(?=_mw$)"
                        + (Names.unit(name).isEmpty() ? "" : "|_mw$|_[a-z]{3}_mwh$"),
                "");
        long alike = ranking.targets().stream()
                .filter(other -> cut.apply(other.name()).equals(cut.apply(target)))
                .count();
        return alike > 1 ? target : cut.apply(target);
    }

    /** For an axis. */
    static String caption(String target, Ranking ranking) {
        return shortName(target, ranking) + unit(target);
    }

    private static String unit(String target) {
        return Names.unit(target).isEmpty() ? "" : " (" + Names.unit(target) + ")";
    }

    private static ToDoubleFunction<String> of(Ranking.Target target, ToDoubleFunction<Score> value) {
        return model -> target.score(model).map(value::applyAsDouble).orElse(Double.NaN);
    }

    private static UnaryOperator<String> spelt(String format, ToDoubleFunction<String> value) {
        return model -> {
            double number = value.applyAsDouble(model);
            return Double.isNaN(number) ? "-" : Text.format(format, number);
        };
    }
}
