package dev.muskox.arrays.internal.lazy;

import dev.muskox.arrays.internal.Sizes;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Progress;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** The steps whose every value depends on many. */
public final class Aggregates {
    private Aggregates() {}

    /** Reduces all dimensions but those that are {@code kept}. */
    public static Node reduce(Node source, int[] kept, Moments.Statistic statistic) {
        return new Node(
                Node.pick(source.shape(), kept),
                (d, index) -> source.chunkOf().applyAsInt(kept[d], index),
                source.threads(),
                indices -> {
                    var tiles = new Tiles(source, source.widened(kept, indices));
                    int[] lengths = Node.lengths(indices);
                    var total = new Moments(statistic, Sizes.bytes(lengths, 1));
                    // Partial results are merged in order, a few at a time, so the sum does not depend on the threads'
                    // luck.
                    try (var progress = new Progress("Reducing", Parallel.isNested() ? 0 : tiles.count())) {
                        for (int first = 0, count; first < tiles.count(); first += count) {
                            count = Math.min(2 * source.threads(), tiles.count() - first);
                            int start = first;
                            Moments[] parts = new Moments[count];
                            Parallel.forEachUnlessNested(
                                    count,
                                    source.threads(),
                                    i -> parts[i] = reduceTile(
                                            source, tiles.indices(tiles.positions(start + i)), kept, statistic));
                            for (int i = 0; i < count; i++) {
                                int[] cells =
                                        Node.offsets(only(tiles.positions(first + i), kept), Sizes.strides(lengths));
                                for (int cell = 0; cell < cells.length; cell++) {
                                    total.merge(cells[cell], parts[i], cell);
                                }
                            }
                            progress.advance(count);
                        }
                    }
                    return total.result();
                });
    }

    private static Moments reduceTile(Node source, int[][] tile, int[] kept, Moments.Statistic statistic) {
        int[] lengths = Node.lengths(only(tile, kept));
        int[] strides = new int[tile.length];
        IntStream.range(0, kept.length).forEach(i -> strides[kept[i]] = Sizes.strides(lengths)[i]);
        int[] cells = Node.offsets(Node.counting(tile), strides);
        double[] values = source.block().apply(tile);
        var moments = new Moments(statistic, Sizes.bytes(lengths, 1));
        for (int i = 0; i < values.length; i++) {
            moments.add(cells[i], values[i]);
        }
        return moments;
    }

    /** The mean of each value and those before it in the window; NaN unless all of them are there. */
    public static Node rollingMean(Node source, int dimension, int window) {
        // Each tile reads a window's worth before it again, so tiles along this dimension span several windows.
        IntBinaryOperator chunkOf = (d, index) ->
                source.chunkOf().applyAsInt(d, d == dimension ? (int) (index - index % (4L * window)) : index);
        return new Node(source.shape(), chunkOf, source.threads(), indices -> {
            var needed = new BitSet();
            IntStream.of(indices[dimension]).forEach(index -> needed.set(Math.max(0, index - window + 1), index + 1));
            int[][] wider = indices.clone();
            wider[dimension] = needed.stream().toArray();
            int[] lengths = Node.lengths(wider);
            int[] strides = Sizes.strides(lengths);
            double[] values = selected(source, wider).compute();
            int[][] lineStarts = Node.counting(wider);
            lineStarts[dimension] = new int[lengths[dimension] == 0 ? 0 : 1];
            for (int start : Node.offsets(lineStarts, strides)) {
                roll(values, start, strides[dimension], lengths[dimension], window);
            }
            int[][] wanted = Node.counting(wider);
            wanted[dimension] = IntStream.of(indices[dimension])
                    .map(index -> Arrays.binarySearch(wider[dimension], index))
                    .toArray();
            return IntStream.of(Node.offsets(wanted, strides))
                    .mapToDouble(at -> values[at])
                    .toArray();
        });
    }

    /** Each window is the end of one stretch plus the start of the next, so no value is ever subtracted again. */
    private static void roll(double[] values, int start, int stride, int length, int window) {
        double[] toStretchEnd = new double[length];
        for (int i = length - 1; i >= 0; i--) {
            toStretchEnd[i] =
                    values[start + i * stride] + (i + 1 == length || (i + 1) % window == 0 ? 0 : toStretchEnd[i + 1]);
        }
        double fromStretchStart = 0;
        for (int i = 0; i < length; i++) {
            fromStretchStart = values[start + i * stride] + (i % window == 0 ? 0 : fromStretchStart);
            values[start + i * stride] = i < window - 1
                    ? Double.NaN
                    : (fromStretchStart + ((i + 1) % window == 0 ? 0 : toStretchEnd[i - window + 1])) / window;
        }
    }

    private static Node selected(Node source, int[][] indices) {
        Node node = source;
        for (int d = 0; d < indices.length; d++) {
            node = node.select(d, indices[d], false);
        }
        return node;
    }

    private static int[][] only(int[][] indices, int[] dimensions) {
        return IntStream.of(dimensions).mapToObj(d -> indices[d]).toArray(int[][]::new);
    }
}
