package dev.muskox.weather.internal.latents;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One number for each cell of a selection, on the assumed grid.
 *
 * @param longitudes the edges of the columns, from the west
 * @param latitudes the edges of the rows, from the south
 * @param values one array for each row, from the south
 */
@SuppressWarnings("ArrayRecordComponent")
public record LatentField(
        String title, double[] longitudes, double[] latitudes, double[][] values, List<String> labels) {
    @Override
    public String toString() {
        return Stream.concat(
                        labels.stream(), Stream.of(title + ": " + values.length + " x " + values[0].length + " cells"))
                .collect(Collectors.joining("\n"));
    }
}
