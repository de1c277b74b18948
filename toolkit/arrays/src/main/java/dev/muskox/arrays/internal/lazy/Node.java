package dev.muskox.arrays.internal.lazy;

import dev.muskox.arrays.internal.Sizes;
import dev.muskox.arrays.internal.Values;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Progress;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One step of a lazy computation.
 *
 * @param chunkOf for a dimension and an index, a number that neighbours share if they are cheap to compute together
 * @param threads how many blocks are worth computing at once
 * @param block the values, in C order, at the given indices of each dimension
 * @param stored the same in their own type, where nothing has to be computed
 */
@SuppressWarnings("ArrayRecordComponent")
public record Node(
        int[] shape,
        IntBinaryOperator chunkOf,
        int threads,
        Function<int[][], double[]> block,
        @Nullable Function<int[][], Values> stored) {
    public Node(int[] shape, IntBinaryOperator chunkOf, int threads, Function<int[][], double[]> block) {
        this(shape, chunkOf, threads, block, null);
    }

    public static Node ofStored(int[] shape, IntBinaryOperator chunkOf, int threads, Function<int[][], Values> stored) {
        return new Node(shape, chunkOf, threads, stored.andThen(Values::toDoubles), stored);
    }

    /** All the values in their own type, if nothing has to be computed. */
    public Optional<Values> asStored() {
        return stored == null ? Optional.empty() : Optional.of(stored.apply(everything()));
    }

    int[][] everything() {
        return IntStream.of(shape)
                .mapToObj(length -> IntStream.range(0, length).toArray())
                .toArray(int[][]::new);
    }

    /** All the values, tile by tile on several threads. */
    public double[] compute() {
        int[][] all = everything();
        var tiles = new Tiles(this, all);
        double[] result = new double[Sizes.bytes(shape, Double.BYTES) / Double.BYTES];
        int[] strides = Sizes.strides(shape);
        try (var progress = new Progress("Computing", Parallel.isNested() ? 0 : tiles.count())) {
            Parallel.forEachUnlessNested(tiles.count(), threads, number -> {
                int[][] tile = tiles.positions(number);
                double[] values = block.apply(tile);
                int[] places = offsets(tile, strides);
                for (int i = 0; i < values.length; i++) {
                    result[places[i]] = values[i];
                }
                progress.advance(1);
            });
        }
        return result;
    }

    /** Keeps these positions of one dimension, or one position without its dimension. */
    public Node select(int dimension, int[] positions, boolean drop) {
        int[] cut = shape.clone();
        cut[dimension] = positions.length;
        Node kept = reindexed(
                cut, (d, index) -> chunkOf.applyAsInt(d, d == dimension ? positions[index] : index), indices -> {
                    int[][] mapped = indices.clone();
                    mapped[dimension] = pick(positions, indices[dimension]);
                    return mapped;
                });
        int[] others =
                IntStream.range(0, shape.length).filter(d -> d != dimension).toArray();
        return !drop
                ? kept
                : kept.reindexed(
                        pick(shape, others),
                        (d, index) -> chunkOf.applyAsInt(others[d], index),
                        indices -> kept.widened(others, indices));
    }

    private Node reindexed(int[] newShape, IntBinaryOperator newChunkOf, UnaryOperator<int[][]> toOwn) {
        return new Node(
                newShape, newChunkOf, threads, toOwn.andThen(block), stored == null ? null : toOwn.andThen(stored));
    }

    public Node map(DoubleUnaryOperator function) {
        return new Node(shape, chunkOf, threads, indices -> {
            double[] values = block.apply(indices);
            Arrays.setAll(values, i -> function.applyAsDouble(values[i]));
            return values;
        });
    }

    /** Repeats the values along new dimensions. {@code places} says where each of its own lies in the new shape. */
    public Node broadcast(int[] wider, int[] places) {
        IntUnaryOperator own = d -> IntStream.range(0, places.length)
                .filter(i -> places[i] == d)
                .findFirst()
                .orElse(-1);
        int[] owners = IntStream.range(0, wider.length).map(own).toArray();
        return new Node(
                wider, (d, index) -> owners[d] < 0 ? 0 : chunkOf.applyAsInt(owners[d], index), threads, indices -> {
                    int[][] mine =
                            IntStream.of(places).mapToObj(d -> indices[d]).toArray(int[][]::new);
                    double[] values = block.apply(mine);
                    int[] strides = Sizes.strides(lengths(mine));
                    return IntStream.of(offsets(
                                    counting(indices),
                                    IntStream.of(owners)
                                            .map(i -> i < 0 ? 0 : strides[i])
                                            .toArray()))
                            .mapToDouble(at -> values[at])
                            .toArray();
                });
    }

    /** Element by element with a node of the same shape. */
    public Node combine(Node other, DoubleBinaryOperator function) {
        return new Node(
                shape,
                (d, index) -> 31 * chunkOf.applyAsInt(d, index) + other.chunkOf.applyAsInt(d, index),
                Math.max(threads, other.threads),
                indices -> {
                    double[] values = block.apply(indices);
                    double[] others = other.block.apply(indices);
                    Arrays.setAll(values, i -> function.applyAsDouble(values[i], others[i]));
                    return values;
                });
    }

    /** Indices for every dimension, from those for some: the rest are taken whole. */
    int[][] widened(int[] dimensions, int[][] indices) {
        int[][] all = everything();
        IntStream.range(0, dimensions.length).forEach(i -> all[dimensions[i]] = indices[i]);
        return all;
    }

    /** For each element of a block in C order, the sum of its indices times the strides. */
    public static int[] offsets(int[][] indices, int[] strides) {
        int[] offsets = {0};
        for (int d = 0; d < indices.length; d++) {
            int[] next = new int[offsets.length * indices[d].length];
            for (int i = 0, at = 0; i < offsets.length; i++) {
                for (int index : indices[d]) {
                    next[at++] = offsets[i] + index * strides[d];
                }
            }
            offsets = next;
        }
        return offsets;
    }

    static int[][] counting(int[][] indices) {
        return Stream.of(indices)
                .map(along -> IntStream.range(0, along.length).toArray())
                .toArray(int[][]::new);
    }

    static int[] lengths(int[][] indices) {
        return Stream.of(indices).mapToInt(along -> along.length).toArray();
    }

    static int[] pick(int[] values, int[] positions) {
        return IntStream.of(positions).map(i -> values[i]).toArray();
    }
}
