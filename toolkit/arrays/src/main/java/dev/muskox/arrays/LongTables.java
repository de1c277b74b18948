package dev.muskox.arrays;

import dev.muskox.arrays.internal.values.Sizes;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A labelled array as a table with a row for each value. */
final class LongTables {
    private LongTables() {}

    static Table of(LabelledArray array, double[] values) {
        String name = array.name();
        int[] shape = array.shape();
        List<String> dimensions = array.dimensions();
        List<Coordinate> coordinates = array.coordinates();
        int[] strides = Sizes.strides(shape);
        Table table = Table.create(name);
        for (String dimension : dimensions) {
            int d = dimensions.indexOf(dimension);
            int[] positions = IntStream.range(0, values.length)
                    .map(row -> row / strides[d] % shape[d])
                    .toArray();
            if (coordinates.stream().noneMatch(labels -> labels.name().equals(dimension))) {
                table.addColumns(IntColumn.create(dimension, positions));
            }
            coordinates.stream()
                    .filter(labels -> labels.dimension().equals(dimension))
                    .map(labels -> labels.take(positions))
                    .forEach(labels -> table.addColumns(
                            labels.hasNumbers()
                                    ? DoubleColumn.create(labels.name(), labels.numbers())
                                    : labels.hasInstants()
                                            ? InstantColumn.create(labels.name(), labels.instants())
                                            : StringColumn.create(labels.name(), labels.texts())));
        }
        return table.addColumns(DoubleColumn.create(table.containsColumn(name) ? name + "_value" : name, values));
    }
}
