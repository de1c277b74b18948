package dev.muskox.weather;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.Source;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A source of made-up hourly weather on a global grid, to try pipelines on. Each index is one hour, as (time, variable, lat, lon). */
public record GeneratedFields(int hours, int rows, int columns) implements Source<LabelledArray> {
    private static final Instant START = Instant.parse("2020-12-31T00:00:00Z");
    private static final int MOST_CELLS = 50_000_000;

    public GeneratedFields {
        if (hours < 0 || rows < 2 || columns < 1 || (long) rows * columns > MOST_CELLS) {
            throw new MuskoxException(Text.format(
                    "Generated fields need at least 2 rows, and up to %,d cells; got %d hours of %d x %d.",
                    MOST_CELLS, hours, rows, columns));
        }
    }

    @Override
    public String name() {
        return "generated-fields";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of("rows", rows, "columns", columns);
    }

    @Override
    public int size() {
        return hours;
    }

    @Override
    public void read(int index, Consumer<LabelledArray> items) {
        double[] latitudes = IntStream.range(0, rows)
                .mapToDouble(row -> 90 - 180.0 * row / (rows - 1))
                .toArray();
        double[] longitudes = IntStream.range(0, columns)
                .mapToDouble(column -> 360.0 * column / columns)
                .toArray();
        double[] daylight = DoubleStream.of(longitudes)
                .map(east -> Math.cos(Math.toRadians(east + 15.0 * (index - 14))))
                .toArray();
        double[] wave = DoubleStream.of(longitudes)
                .map(east -> Math.sin(Math.toRadians(5 * east - 4.0 * index)))
                .toArray();
        var random = new SplittableRandom(index);
        float[] values = new float[2 * rows * columns];
        for (int row = 0; row < rows; row++) {
            double warmth = Math.cos(Math.toRadians(latitudes[row]));
            for (int column = 0; column < columns; column++) {
                values[row * columns + column] =
                        (float) (250 + warmth * (48 + 5 * daylight[column] + 3 * wave[column]) + random.nextDouble());
                values[(rows + row) * columns + column] = (float)
                        (warmth * (1 - warmth) * (20 + 16 * wave[column]) + 3 * Math.pow(random.nextDouble(), 2));
            }
        }
        items.accept(LabelledArray.of(
                        "weather",
                        NdArray.of(values, 1, 2, rows, columns),
                        Coordinate.ofTimes("time", List.of(START.plus(index, ChronoUnit.HOURS))),
                        Coordinate.ofTexts("variable", List.of("t2m", "u10m")),
                        Coordinate.of("lat", latitudes),
                        Coordinate.of("lon", longitudes))
                .withAttributes(Map.of("title", "Generated weather, not real data")));
    }
}
