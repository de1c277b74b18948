package dev.muskox.internal.display;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.time.TableData;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** Columns of numbers with the same rows, from either kind of table. */
public record Columns(List<String> names, List<double[]> values, List<String> labels) {
    /** At the coarsest of their resolutions, so that an hourly price meets the mean of its quarter-hours. None means all. */
    public static Columns of(TimeTable table, List<String> wanted) {
        List<String> names = wanted.isEmpty()
                ? table.columns()
                : wanted.stream().map(table::columnName).toList();
        List<Series> all = names.stream().map(table::series).toList();
        Series coarsest = all.stream()
                .filter(series -> !series.isEmpty())
                .max(Comparator.comparingLong(Series::step))
                .orElseThrow(() -> nothingIn(table));
        List<double[]> values = all.stream()
                .map(series -> IntStream.range(0, coarsest.size())
                        .mapToDouble(i -> series.mean(coarsest.start(i), coarsest.end(i)))
                        .toArray())
                .toList();
        return new Columns(names, values, table.labels());
    }

    public static Columns of(Table table, List<String> wanted) {
        List<String> numeric =
                table.numericColumns().stream().map(NumericColumn::name).toList();
        List<String> names = wanted.isEmpty() ? numeric : wanted;
        for (String name : names) {
            if (!numeric.contains(name)) {
                throw Suggestions.unknown("column of numbers named", name, numeric);
            }
        }
        // A Tablesaw table has only its name to carry a label in.
        String title = Objects.requireNonNullElse(table.name(), "");
        return new Columns(
                names,
                names.stream()
                        .map(name -> table.numberColumn(name).asDoubleArray())
                        .toList(),
                title.isBlank() ? List.of() : List.of(title));
    }

    static MuskoxException nothingIn(TimeTable table) {
        return new MuskoxException("There are no values to plot."
                + TableData.of(table).whyEmpty().map(why -> " " + why).orElse(""));
    }

    String caption(int column) {
        String unit = Names.unit(names.get(column));
        return names.get(column) + (unit.isEmpty() ? "" : " (" + unit + ")");
    }
}
