package dev.muskox.market.internal.availability;

import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.internal.names.Names;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * What an {@link IssuedTable} holds.
 *
 * @param columns by their times of issue
 * @param components the number of principal components, if any were asked for
 * @param delay the seconds from issue to arrival
 */
public record IssuedData(
        String name, Map<String, Vintages> columns, List<String> labels, OptionalInt components, long delay) {
    /** What is issued at the very moment of a forecast is too late for it. */
    public static final long LEAST_DELAY = 1;

    public static IssuedData of(IssuedTable table) {
        return Wrappers.unwrap(table);
    }

    public static IssuedTable table(String name, Map<String, Vintages> columns) {
        return new IssuedTable(
                new IssuedData(Names.ofColumn(name), columns, List.of(), OptionalInt.empty(), LEAST_DELAY));
    }

    /** A column's forecasts, by when they arrived. */
    public Vintages vintages(String column) {
        return Objects.requireNonNull(columns.get(column)).delayedBy(delay);
    }

    public IssuedTable withoutPca() {
        return new IssuedTable(new IssuedData(name, columns, labels, OptionalInt.empty(), delay));
    }
}
