package dev.muskox.arrays.internal.lazy;

import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Parallel;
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
 * @param sweep a cheaper way through a large block than tile by tile, where there is one
 */
@SuppressWarnings("ArrayRecordComponent")
public record Node(
        int[] shape,
        IntBinaryOperator chunkOf,
        int threads,
        Function<int[][], double[]> block,
        @Nullable Function<int[][], Values> stored,
        @Nullable Function<int[][], Pieces> sweep) {
    private static final int PIECES_FOR_A_THREAD = 16;

    public Node(int[] shape, IntBinaryOperator chunkOf, int threads, Function<int[][], double[]> block) {
        this(shape, chunkOf, threads, block, null, null);
    }

    public static Node ofStored(int[] shape, IntBinaryOperator chunkOf, int threads, Function<int[][], Values> stored) {
        return new Node(shape, chunkOf, threads, stored.andThen(Values::toDoubles), stored, null);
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
        return pieces(everything(), IntStream.range(0, shape.length).toArray()).gather(shape, threads);
    }

    /** Pieces may be long in the dimensions that are not {@code kept}. */
    Pieces pieces(int[][] indices, int[] kept) {
        if (sweep != null) {
            return sweep.apply(indices);
        }
        var pieces = new Tiles(this, indices);
        pieces.joinOutside(kept, Parallel.isNested() ? 1 : PIECES_FOR_A_THREAD * threads);
        return new Pieces(pieces.count(), number -> {
            int[][] positions = pieces.positions(number);
            int[][] own = pick(indices, positions);
            return new Pieces.Piece(positions, receiver -> {
                if (kept.length == shape.length) {
                    receiver.accept(counting(own), strips(own));
                    return;
                }
                var tiles = new Tiles(this, own);
                for (int tile = 0; tile < tiles.count(); tile++) {
                    Cancellation.check();
                    receiver.accept(tiles.positions(tile), strips(pick(own, tiles.positions(tile))));
                }
            });
        });
    }

    Pieces.Strips strips(int[][] indices) {
        return stored != null ? stored.apply(indices)::toDoubles : Pieces.Strips.of(block.apply(indices));
    }

    /** Keeps these positions of one dimension, or one position without its dimension. */
    public Node select(int dimension, int[] positions, boolean drop) {
        int[] cut = shape.clone();
        cut[dimension] = positions.length;
        Node kept = reindexed(
                cut,
                (d, index) -> chunkOf.applyAsInt(d, d == dimension ? positions[index] : index),
                indices -> {
                    int[][] mapped = indices.clone();
                    mapped[dimension] = pick(positions, indices[dimension]);
                    return mapped;
                },
                UnaryOperator.identity());
        int[] others =
                IntStream.range(0, shape.length).filter(d -> d != dimension).toArray();
        return !drop
                ? kept
                : kept.reindexed(
                        pick(shape, others),
                        (d, index) -> chunkOf.applyAsInt(others[d], index),
                        indices -> kept.widened(others, indices),
                        own -> only(own, others));
    }

    private Node reindexed(
            int[] newShape,
            IntBinaryOperator newChunkOf,
            UnaryOperator<int[][]> toOwn,
            UnaryOperator<int[][]> fromOwn) {
        return new Node(
                newShape,
                newChunkOf,
                threads,
                toOwn.andThen(block),
                stored == null ? null : toOwn.andThen(stored),
                sweep == null
                        ? null
                        : toOwn.andThen(sweep).andThen(pieces -> pieces.changed(fromOwn, UnaryOperator.identity())));
    }

    public Node map(DoubleUnaryOperator function) {
        return new Node(
                shape,
                chunkOf,
                threads,
                indices -> {
                    double[] values = block.apply(indices);
                    Arrays.setAll(values, i -> function.applyAsDouble(values[i]));
                    return values;
                },
                null,
                sweep == null
                        ? null
                        : sweep.andThen(pieces ->
                                pieces.changed(UnaryOperator.identity(), strips -> (from, into, at, length) -> {
                                    strips.copy(from, into, at, length);
                                    for (int i = at; i < at + length; i++) {
                                        into[i] = function.applyAsDouble(into[i]);
                                    }
                                })));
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
                    int[][] mine = only(indices, places);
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

    static int[][] only(int[][] indices, int[] dimensions) {
        return IntStream.of(dimensions).mapToObj(d -> indices[d]).toArray(int[][]::new);
    }

    static int[][] pick(int[][] indices, int[][] positions) {
        return IntStream.range(0, indices.length)
                .mapToObj(d -> pick(indices[d], positions[d]))
                .toArray(int[][]::new);
    }

    static int[] pick(int[] values, int[] positions) {
        return IntStream.of(positions).map(i -> values[i]).toArray();
    }
}
