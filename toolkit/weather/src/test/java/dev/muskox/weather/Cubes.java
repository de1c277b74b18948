package dev.muskox.weather;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.pipeline.Pipeline;
import dev.muskox.pipeline.Source;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Hourly fields whose every value says where it belongs. */
final class Cubes {
    static final Instant START = Instant.parse("2020-12-31T18:00:00Z");

    private Cubes() {}

    static float value(int hour, int cell) {
        return cell == 3 ? Float.NaN : 100 * hour + cell;
    }

    static LabelledArray at(int... hours) {
        float[] values = new float[hours.length * 35];
        IntStream.range(0, values.length).forEach(i -> values[i] = value(hours[i / 35], i % 35));
        return LabelledArray.of(
                        "t2m",
                        NdArray.of(values, hours.length, 5, 7),
                        Coordinate.ofTimes(
                                "time",
                                IntStream.of(hours)
                                        .mapToObj(hour -> START.plusSeconds(3600L * hour))
                                        .toList()),
                        Coordinate.of("lat", 60, 50, 40, 30, 20),
                        Coordinate.of("lon", 0, 10, 20, 30, 40, 340, 350))
                .withAttributes(Map.of("units", "K", "scale_factor", 2, "levels", List.of(1, 2)));
    }

    /** Each index has these hours, as one item. */
    static Source<LabelledArray> of(int[]... hoursOfIndex) {
        return Source.of(hoursOfIndex.length, (index, items) -> items.accept(at(hoursOfIndex[index])));
    }

    static Pipeline in(Path folder, Pipeline pipeline) {
        return pipeline.database(folder.resolve("run.db").toString()).quiet();
    }

    static void assertHolds(LabelledArray stored, int... hours) {
        assertThat(stored.coordinate("time").instants())
                .isEqualTo(at(hours).coordinate("time").instants());
        assertThat(stored.values().toDoubles()).isEqualTo(at(hours).values().toDoubles());
    }
}
