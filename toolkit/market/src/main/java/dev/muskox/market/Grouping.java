package dev.muskox.market;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.table.GroupKey;
import dev.muskox.market.internal.table.Groups;
import dev.muskox.market.internal.table.Prominence;
import dev.muskox.market.internal.table.Statistics;
import dev.muskox.market.internal.time.TableData;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * A time table's rows in groups, waiting for a measure. Each measure takes the named columns, or all, and gives a Tablesaw
 * table in the keys' natural order. Missing values are skipped, and a group with none left is missing.
 *
 * {@snippet :
 * market.groupBy("weekday").mean("price_eur_mwh");
 * market.groupBy("hour", "month").pivot("price_eur_mwh").mean();
 * }
 */
public final class Grouping {
    private final TimeTable table;
    private final List<String> keys;
    private final @Nullable String pivot;

    Grouping(TimeTable table, String... keys) {
        this(table, Stream.of(keys).map(key -> GroupKey.find(table, key)).toList(), null);
        if (keys.length == 0 || this.keys.stream().distinct().count() < keys.length) {
            throw new MuskoxException(
                    "Name one key to group by, or different ones, as in groupBy(\"hour\", \"month\").");
        }
    }

    private Grouping(TimeTable table, List<String> keys, @Nullable String pivot) {
        this.table = table;
        this.keys = keys;
        this.pivot = pivot;
    }

    /** Lays this column out with the first key down the rows and the second across. */
    public Grouping pivot(String column) {
        if (keys.size() != 2) {
            throw new MuskoxException("A pivot needs two keys, but has " + Text.list(keys, 5)
                    + ". Write it like groupBy(\"hour\", \"month\").pivot(\"price\").mean().");
        }
        if (!table.has(column) && keys.contains(Text.lower(column))) {
            throw new MuskoxException("pivot takes the column of values, such as \"price\", not the key "
                    + Text.quote(column) + ". The second key of groupBy goes across.");
        }
        return new Grouping(table, keys, table.columnName(column));
    }

    public Table mean(String... columns) {
        return measure(Groups.Measure.MEAN, columns);
    }

    public Table median(String... columns) {
        return measure(Groups.Measure.MEDIAN, columns);
    }

    /** The plain sum of the values. It is MWh only for hourly MW, so {@code resample("1h")} first. */
    public Table sum(String... columns) {
        return measure(Groups.Measure.SUM, columns);
    }

    public Table min(String... columns) {
        return measure(Groups.Measure.MIN, columns);
    }

    public Table max(String... columns) {
        return measure(Groups.Measure.MAX, columns);
    }

    /** How many values are not missing. */
    public Table count(String... columns) {
        return measure(Groups.Measure.COUNT, columns);
    }

    private Table measure(Groups.Measure measure, String... columns) {
        if (pivot != null
                && columns.length > 0
                && !Prominence.chosen(table, columns).equals(List.of(pivot))) {
            throw new MuskoxException(
                    "A pivot has one column of values, here " + pivot + ". Name none in the measure.");
        }
        List<String> names = pivot != null
                ? List.of(pivot)
                : Prominence.chosen(table, columns).stream()
                        .filter(name -> !keys.contains(name))
                        .toList();
        if (measure != Groups.Measure.MIN && measure != Groups.Measure.MAX) {
            Statistics.warnOfMixedSteps(table, names);
        }
        var groups = new Groups(table, TableData.of(table).rows(), keys);
        return pivot == null ? groups.summary(measure, names) : groups.pivot(measure, pivot);
    }

    @Override
    public String toString() {
        return Text.count(table.size(), "row") + (pivot == null ? "" : " of " + pivot) + " by "
                + String.join(" and ", keys) + ". Go on with mean(), median(), sum(), min(), max() or count()"
                + (pivot == null && keys.size() == 2 ? ", or with pivot(column) first." : ".");
    }
}
