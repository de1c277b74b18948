package dev.muskox.weather;

import dev.muskox.core.MuskoxException;
import dev.muskox.weather.internal.grid.Geography;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Where the cells of a latent state lie. The store has no coordinates, so this is an assumption. Cells are equal in
 * degrees and cover the globe, and columns run east.
 *
 * @param rowsRunSouth whether the first row touches the North Pole
 * @param firstLongitude the west edge of the first column
 */
public record LatentGrid(boolean rowsRunSouth, double firstLongitude) implements Serializable {
    /** Rows run south from 90 N, and columns east from 0. */
    public static final LatentGrid ASSUMED = new LatentGrid(true, 0);

    /** Keeps an edge that rounding has nudged from counting as an overlap. */
    private static final double TOUCHING = 1e-9;

    public LatentGrid {
        if (!(Math.abs(firstLongitude) <= 360)) {
            throw new MuskoxException("The first longitude must be from -360 to 360, not " + firstLongitude + ".");
        }
    }

    /** The rows that overlap the region, from north to south. A region without height gets the row that it lies in. */
    int[] rows(Region region, int count) {
        double height = 180.0 / count;
        int first = Math.min(count - 1, (int) Math.floor((90 - region.north()) / height + TOUCHING));
        int end = Math.max(first + 1, (int) Math.ceil((90 - region.south()) / height - TOUCHING));
        return IntStream.range(first, end)
                .map(row -> rowsRunSouth ? row : count - 1 - row)
                .toArray();
    }

    /** The columns that overlap the region, from west to east. */
    int[] columns(Region region, int count) {
        double width = 360.0 / count;
        double from = Geography.width(region) == 360 ? 0 : region.west() - firstLongitude;
        int first = (int) Math.floor(from / width + TOUCHING);
        int end = Math.max(first + 1, (int) Math.ceil((from + Geography.width(region)) / width - TOUCHING));
        return IntStream.range(first, Math.min(end, first + count))
                .map(column -> Math.floorMod(column, count))
                .toArray();
    }

    /** The box that cells from {@link #rows} and {@link #columns} cover, to a thousandth of a degree. */
    Region extent(int[] rows, int rowCount, int[] columns, int columnCount) {
        DoubleUnaryOperator rounded = degrees -> Math.round(1000 * degrees) / 1000.0;
        int fromNorth = rowsRunSouth ? rows[0] : rowCount - 1 - rows[0];
        double west = firstLongitude + 360.0 * columns[0] / columnCount;
        west -= 360 * Math.floor((west + 180) / 360);
        double east = west + 360.0 * columns.length / columnCount;
        return new Region(
                rounded.applyAsDouble(90 - 180.0 * (fromNorth + rows.length) / rowCount),
                rounded.applyAsDouble(90 - 180.0 * fromNorth / rowCount),
                rounded.applyAsDouble(west),
                rounded.applyAsDouble(east > 360 ? east - 360 : east));
    }
}
