package dev.muskox.bench;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/** Labelled reductions over 500 MB of generated temperatures, beside xarray with dask. Both are warm. */
final class ReductionsBenchmark {
    private static final String SCRIPT = "reductions";

    private ReductionsBenchmark() {}

    static void run(Bench bench) {
        Map<String, UnaryOperator<LabelledArray>> cases = new LinkedHashMap<>();
        cases.put("mean", array -> array.mean("time"));
        cases.put("area-mean", array -> array.mean("lat", "lon"));
        cases.put("std", array -> array.std("time"));
        for (String layout : List.of("blocks", "maps")) {
            // On blocks, one run of xarray's takes over three minutes.
            if (layout.equals("maps")) {
                cases.put("rolling", array -> array.rollingMean("time", 365).max("time"));
            }
            String store = bench.scratch.resolve(layout + ".zarr").toString();
            bench.python(SCRIPT, "generate", store, layout);
            cases.forEach((name, reduce) -> bench.compare(
                    name + ", " + layout,
                    Bench.time(
                            3,
                            () -> reduce.apply(ZarrStore.at(store).group().variable("t2m"))
                                    .values()
                                    .toDoubles(),
                            values -> new double[] {
                                values[0],
                                values[values.length - 1],
                                DoubleStream.of(values).average().orElseThrow()
                            }),
                    bench.python(SCRIPT, name, store),
                    1e-4));
        }
        bench.notes.add(
                "Generated float32, 2,000 x 180 x 360, in zarr-python's default codec. Chunks: maps 10 x 180 x 360, blocks 500 x 60 x 60. Warm, best of 3; xarray rolls once.");
    }
}
