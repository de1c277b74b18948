package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Periods;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a model sees: a row for each of some delivery periods.
 *
 * @param history the series behind the columns, unless these have been changed
 * @param indices each row's place among the periods
 */
@SuppressWarnings("ArrayRecordComponent")
public record Rows(
        Periods periods,
        int[] indices,
        List<Column> columns,
        double[] level,
        double[] spread,
        double[] weekEarlier,
        @Nullable History history) {
    public Rows(
            Periods periods,
            int[] indices,
            List<Column> columns,
            double[] level,
            double[] spread,
            double[] weekEarlier) {
        this(periods, indices, columns, level, spread, weekEarlier, null);
    }

    /** One feature's values. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Column(String name, String group, Feature.Scale scale, double[] values) {
        public Column with(double[] otherValues) {
            return new Column(name, group, scale, otherValues);
        }
    }

    /** The rows at these places. */
    public Rows take(int[] places) {
        return new Rows(
                periods,
                IntStream.of(places).map(place -> indices[place]).toArray(),
                columns.stream()
                        .map(column -> column.with(ArrayMath.take(column.values(), places)))
                        .toList(),
                ArrayMath.take(level, places),
                ArrayMath.take(spread, places),
                ArrayMath.take(weekEarlier, places));
    }

    public Rows with(List<Column> otherColumns) {
        return new Rows(periods, indices, otherColumns, level, spread, weekEarlier);
    }

    public static Rows of(Inputs inputs) {
        return Wrappers.unwrap(inputs);
    }

    /** The series behind the features, for a model that cannot do without them. */
    public History requiredHistory() {
        if (history == null) {
            throw new MuskoxException(
                    "This model reads whole series and scales them itself, so it cannot be stabilised or given changed inputs.");
        }
        return history;
    }
}
