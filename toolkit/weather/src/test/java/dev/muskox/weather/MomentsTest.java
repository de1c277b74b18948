package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Python;
import dev.muskox.core.backends.Backends;
import dev.muskox.pipeline.Pipeline;
import dev.muskox.pipeline.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MomentsTest {
    @TempDir
    Path folder;

    private String at(String name) {
        return folder.resolve(name).toString();
    }

    private Pipeline moments(Source<LabelledArray> source, String store, String... over) {
        return Cubes.in(folder, source.filter(Moments.to(at(store)).over(over)).write((_, _) -> {}));
    }

    @Test
    void equalsNumpyAndScipyOverAnyDimensions() {
        Python.run(folder, """
                import numpy as np, xarray as xr
                random = np.random.default_rng(1)
                values = 1e4 + random.gamma(2, size=(150, 9, 70))
                values[random.random(values.shape) < 0.002] = np.nan
                values[:, 0, 0], values[:, 0, 1], values[1:, 0, 2] = np.nan, 0.1, np.nan
                dims = ('time', 'lat', 'lon')
                xr.Dataset({'single': (dims, values.astype('f4')), 'double': (dims, values)},
                           {'time': xr.date_range('2000-02-01', periods=150, calendar='360_day', use_cftime=True), 'lat': np.arange(9.)}).to_zarr('in')
                """);
        TimeSteps source = TimeSteps.of(ZarrStore.at(at("in")), "single", "double");
        moments(source, "time").run();
        moments(source.stepsPerIndex(16), "time-lon", "lon", "time").run();
        moments(source.stepsPerIndex(7), "lat-lon", "lat", "lon").run();
        moments(source.stepsPerIndex(40), "time-lat-lon", "time", "lat", "lon").run();

        assertThat(Python.run(folder, """
                import numpy as np, scipy.stats, xarray as xr
                for store in ('time', 'time-lon', 'lat-lon', 'time-lat-lon'):
                    for name, data in sorted(xr.open_zarr('in').astype('f8').load().items()):
                        over, ours = store.split('-'), xr.open_zarr(store, group=name)
                        skewness = data.reduce(lambda a, axis: np.asarray(scipy.stats.skew(a, axis, nan_policy='omit')), over)
                        skewness = skewness.where(data.min(over) != data.max(over), 0)
                        wanted = dict(count=data.count(over), mean=data.mean(over), variance=data.var(over), skewness=skewness,
                                      min=data.min(over), max=data.max(over), welford_m2=data.var(over).fillna(0) * data.count(over))
                        for statistic, values in wanted.items():
                            xr.testing.assert_allclose(ours[statistic], values, rtol=1e-9, atol=1e-9)
                    print(ours.attrs['count'], end=' ')
                """)).isEqualTo("150 10500 630 94500 ");
    }

    @Test
    void everyBackEndAndAResumedRunGiveTheSameBits() {
        var source = new GeneratedFields(200, 9, 12);
        moments(source, "sequential").on(Backends.sequential()).run();
        moments(source, "threads").on(Backends.threads().workers(5)).run();
        moments(source, "resumed").run(IntStream.range(0, 81));
        moments(source, "resumed").run();
        for (String statistic : List.of("mean", "variance", "skewness", "count")) {
            Function<String, double[]> read = store -> ZarrStore.at(at(store))
                    .group()
                    .array("u10m/" + statistic)
                    .read()
                    .toDoubles();
            assertThat(read.apply("threads"))
                    .isEqualTo(read.apply("sequential"))
                    .isEqualTo(read.apply("resumed"));
        }
        assertThat(ZarrStore.at(at("threads")).group().attributes().get("title"))
                .asString()
                .contains("Generated");
    }

    @Test
    void refusesToMixGrids() {
        assertRefused(
                moments(
                        Source.of(
                                2,
                                (index, items) -> items.accept(Cubes.at(index).index("lat", Slice.from(index)))),
                        "stats")::run,
                "lat: 5",
                "lat: 4");
    }
}
