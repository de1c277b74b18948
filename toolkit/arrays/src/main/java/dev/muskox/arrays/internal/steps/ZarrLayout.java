package dev.muskox.arrays.internal.steps;

import dev.muskox.arrays.ArraySpec;
import dev.muskox.arrays.ZarrCodec;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** How a variable lies in a Zarr sink. A dimension that is not named is taken whole, except time, which has one step in a chunk. */
public record ZarrLayout(
        Map<String, Integer> chunks, Map<String, Integer> shards, long chunkBytes, List<ZarrCodec> codecs)
        implements Serializable {
    public Tiling tiling(Grid grid) {
        return new Tiling(grid, tile(grid), codecs);
    }

    /** The longest dimensions that are not named are halved until a step's tile meets the size target. */
    private int[] tile(Grid grid) {
        int[] tile = grid.lengths(chunks);
        while (IntStream.of(tile).asDoubleStream().reduce(grid.type().size(), (a, b) -> a * b) > (double) chunkBytes) {
            Optional<Integer> longest = IntStream.range(0, tile.length)
                    .boxed()
                    .filter(d -> tile[d] > 1
                            && !chunks.containsKey(grid.dimensions().get(d))
                            && !shards.containsKey(grid.dimensions().get(d)))
                    .max(Comparator.comparingInt(d -> tile[d]));
            if (longest.isEmpty()) {
                break;
            }
            tile[longest.get()] = Math.ceilDiv(tile[longest.get()], 2);
        }
        for (int d = 0; d < tile.length; d++) {
            tile[d] = chunks.getOrDefault(
                    grid.dimensions().get(d),
                    shards.getOrDefault(grid.dimensions().get(d), tile[d]));
        }
        return tile;
    }

    ArraySpec spec(Grid grid, Grid.Labels times) {
        Grid whole = grid.over(times);
        int[] chunk = IntStream.concat(
                        IntStream.of(chunks.getOrDefault(times.dimension(), 1)), IntStream.of(tile(grid)))
                .toArray();
        ArraySpec spec = ArraySpec.of(
                        grid.type(), IntStream.of(whole.shape()).asLongStream().toArray())
                .chunks(chunk)
                .fill(Double.NaN)
                .codecs(codecs.toArray(ZarrCodec[]::new))
                .dimensions(whole.dimensions().toArray(String[]::new))
                .attributes(whole.linking(grid.attributes()));
        return shards.isEmpty()
                ? spec
                : spec.shards(IntStream.range(0, chunk.length)
                        .map(d -> shards.getOrDefault(
                                whole.dimensions().get(d),
                                d == 0 ? chunk[0] : Math.ceilDiv(whole.shape()[d], chunk[d]) * chunk[d]))
                        .toArray());
    }
}
