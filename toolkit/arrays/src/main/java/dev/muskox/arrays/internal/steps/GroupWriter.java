package dev.muskox.arrays.internal.steps;

import dev.muskox.arrays.ArraySpec;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrCodec;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.core.internal.work.Parallel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Fills a new Zarr 2 group row by row, as xarray would lay it out, for generated stores. */
public final class GroupWriter {
    private final ZarrGroup group;

    public GroupWriter(Path folder, Map<String, Object> attributes) {
        group = ZarrStore.at(folder).createGroup(2).putAttributes(attributes);
    }

    /**
     * Adds an array with {@code rowsPerChunk} indices of the first dimension in each chunk.
     *
     * @param dtype NumPy's, such as {@code <f2}
     * @param row the values at one index of the first dimension; called from several threads
     */
    public ZarrArray add(
            String name,
            String dtype,
            List<String> dimensions,
            int[] shape,
            int rowsPerChunk,
            IntFunction<double[]> row) {
        Element element = Element.ofNumpy(dtype);
        IntFunction<int[]> withRows = rows -> IntStream.range(0, shape.length)
                .map(d -> d == 0 ? rows : shape[d])
                .toArray();
        ArraySpec spec = ArraySpec.of(
                        element.type(), IntStream.of(shape).asLongStream().toArray())
                .chunks(withRows.apply(rowsPerChunk))
                .dimensions(dimensions.toArray(String[]::new))
                .codecs(ZarrCodec.zstd(1));
        ZarrArray array = group.createArray(
                name,
                element.type().isFloating()
                        ? spec.fill(Double.NaN)
                        : element.timeUnit().isEmpty() ? spec : spec.timeUnit(element.timeUnit()));
        Parallel.forEach(Math.ceilDiv(shape[0], rowsPerChunk), number -> {
            int from = number * rowsPerChunk;
            int to = Math.min(shape[0], from + rowsPerChunk);
            array.write(
                    NdArray.of(
                            IntStream.range(from, to)
                                    .mapToObj(row)
                                    .flatMapToDouble(DoubleStream::of)
                                    .toArray(),
                            withRows.apply(to - from)),
                    Slice.range(from, to));
        });
        return array;
    }

    public void finish() {
        group.consolidate();
    }
}
