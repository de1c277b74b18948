package dev.muskox.forecast.internal.inputs;

import java.util.List;

/**
 * What a model sees: a row for each of some delivery periods.
 *
 * @param indices each row's place among the periods
 */
@SuppressWarnings("ArrayRecordComponent")
public record Rows(
        Periods periods, int[] indices, List<Column> columns, double[] level, double[] spread, double[] weekEarlier) {
    /** One feature's values. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Column(String name, String group, Feature.Scale scale, double[] values) {
        public Column with(double[] otherValues) {
            return new Column(name, group, scale, otherValues);
        }
    }

    public Rows with(List<Column> otherColumns) {
        return new Rows(periods, indices, otherColumns, level, spread, weekEarlier);
    }
}
