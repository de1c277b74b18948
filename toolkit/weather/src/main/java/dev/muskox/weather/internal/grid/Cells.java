package dev.muskox.weather.internal.grid;

import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.core.internal.files.CacheFolder;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What is read of each field: these rows and columns of a grid, or with {@code width} 0 these scattered points as one row. */
@SuppressWarnings("ArrayRecordComponent")
public record Cells(int[] rows, int[] columns, int width) {
    public static Cells covering(Points grid, int[] points) {
        int width = grid.scattered() ? 0 : grid.longitudes().length;
        return new Cells(
                IntStream.of(points)
                        .map(point -> width == 0 ? 0 : point / width)
                        .distinct()
                        .sorted()
                        .toArray(),
                IntStream.of(points)
                        .map(point -> width == 0 ? point : point % width)
                        .distinct()
                        .sorted()
                        .toArray(),
                width);
    }

    public int size() {
        return rows.length * columns.length;
    }

    /** A point's place in what is read. */
    public int placeOf(int point) {
        return width == 0
                ? Arrays.binarySearch(columns, point)
                : Arrays.binarySearch(rows, point / width) * columns.length
                        + Arrays.binarySearch(columns, point % width);
    }

    /** Reads them from an array whose last two dimensions are the grid's. */
    public float[] read(ZarrArray array, int fields, Slice... leading) {
        float[] values = new float[Math.multiplyExact(fields, size())];
        array.readInto(values, slices(leading));
        return values;
    }

    public Slice[] slices(Slice... leading) {
        return Stream.concat(Stream.of(leading), Stream.of(Slice.at(rows), Slice.at(columns)))
                .toArray(Slice[]::new);
    }

    public String key() {
        return CacheFolder.key(Arrays.toString(rows), Arrays.toString(columns));
    }

    /** In place. */
    public static float[] convert(float[] values, double scale, double offset) {
        for (int i = 0; i < values.length && (scale != 1 || offset != 0); i++) {
            values[i] = (float) (values[i] * scale + offset);
        }
        return values;
    }
}
