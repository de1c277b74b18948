package dev.muskox.arrays.internal.lazy;

import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.internal.work.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * The mean of each value and those before it in the window; NaN unless all of them are there. It sweeps along the dimension and holds
 * one window of a slab of the other dimensions.
 */
public record RollingMean(Node source, int dimension, int window) {
    /** The part of the heap that all threads' windows may fill. */
    private static final int HEAP_SHARE = 4;

    public Node node() {
        // A step that asks for tiles reads a window's worth before each again, so those span several windows.
        IntBinaryOperator chunkOf = (d, index) ->
                source.chunkOf().applyAsInt(d, d == dimension ? (int) (index - index % (4L * window)) : index);
        return new Node(
                source.shape(),
                chunkOf,
                source.threads(),
                indices -> pieces(indices).gather(Node.lengths(indices), source.threads()),
                null,
                this::pieces);
    }

    private int rows() {
        return Math.clamp(source.shape()[dimension], 1, window);
    }

    private Pieces pieces(int[][] indices) {
        int[] wanted = indices[dimension];
        long mostCells =
                Runtime.getRuntime().maxMemory() / HEAP_SHARE / source.threads() / Double.BYTES / (rows() + 1L);
        var slabs = new Tiles(
                source,
                with(indices, Arrays.copyOf(wanted, Math.min(1, wanted.length))),
                Math.clamp(mostCells, 1, Tiles.LARGEST));
        int[] order = IntStream.range(0, wanted.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> wanted[i]))
                .mapToInt(i -> i)
                .toArray();
        // With too few slabs for the threads, they share the dimension, and each reads a window more.
        int spans =
                Math.clamp(wanted.length / window / 2, 1, Math.ceilDiv(source.threads(), Math.max(1, slabs.count())));
        return new Pieces(slabs.count() * spans, number -> {
            long span = number % spans;
            int[][] positions = with(
                    slabs.positions(number / spans),
                    Arrays.copyOfRange(
                            order, (int) (order.length * span / spans), (int) (order.length * (span + 1) / spans)));
            return new Pieces.Piece(positions, receiver -> sweep(Node.pick(indices, positions), receiver));
        });
    }

    /** The indices along the dimension are in order. */
    private void sweep(int[][] indices, Pieces.Receiver receiver) {
        int[] wanted = indices[dimension];
        var needed = new BitSet();
        IntStream.of(wanted).forEach(index -> needed.set(Math.max(0, index - window + 1), index + 1));
        int[] lengths = Node.lengths(indices);
        int outer = Sizes.bytes(Arrays.copyOf(lengths, dimension), 1);
        int inner = Sizes.strides(lengths)[dimension];
        var sums = new Sums(outer * inner);
        int[][] counted = Node.counting(indices);
        double[] row = new double[outer * inner];
        double[] means = {};
        int next = 0;
        for (int[] stretch : stretches(needed.stream().toArray(), row.length)) {
            Cancellation.check();
            Pieces.Strips values = source.strips(with(indices, stretch));
            int first = next;
            int end = first;
            while (end < wanted.length && wanted[end] <= stretch[stretch.length - 1]) {
                end++;
            }
            int count = end - first;
            means = means.length >= count * row.length ? means : new double[count * row.length];
            for (int r = 0; r < stretch.length; r++) {
                for (int o = 0; o < outer; o++) {
                    values.copy((o * stretch.length + r) * inner, row, o * inner, inner);
                }
                sums.roll(stretch[r], row);
                for (; next < end && wanted[next] == stretch[r]; next++) {
                    for (int o = 0; o < outer; o++) {
                        System.arraycopy(row, o * inner, means, (o * count + next - first) * inner, inner);
                    }
                }
            }
            if (count > 0) {
                receiver.accept(with(counted, IntStream.range(first, end).toArray()), Pieces.Strips.of(means));
            }
        }
    }

    /** Cuts indices into those that are read together: a chunk's, or several chunks' if those are small. */
    private List<int[]> stretches(int[] needed, long cells) {
        List<int[]> all = new ArrayList<>();
        for (int first = 0, end = 1; end <= needed.length; end++) {
            long size = (end - first) * cells;
            if (end == needed.length
                    || size + cells > Tiles.LARGEST
                    || (size >= Tiles.SMALLEST
                            && source.chunkOf().applyAsInt(dimension, needed[end])
                                    != source.chunkOf().applyAsInt(dimension, needed[end - 1]))) {
                all.add(Arrays.copyOfRange(needed, first, end));
                first = end;
            }
        }
        return all;
    }

    private int[][] with(int[][] indices, int[] along) {
        int[][] changed = indices.clone();
        changed[dimension] = along;
        return changed;
    }

    /**
     * The dimension falls into periods of one window. Each window is the end of one period plus the start of the next, so no value is ever
     * subtracted again, and a mean has the same bits however the work is cut.
     */
    private final class Sums {
        private final double[] sinceStart;
        /** Up to the present row, this period's values; after it, the last period's sums from there to its end. */
        private final double[][] held;

        Sums(int cells) {
            sinceStart = new double[cells];
            held = new double[rows()][cells];
        }

        /** Replaces the values at this index with their means. */
        void roll(int index, double[] row) {
            int place = index % window;
            if (place == 0) {
                Arrays.fill(sinceStart, 0);
            }
            add(sinceStart, row);
            System.arraycopy(row, 0, held[place], 0, row.length);
            if (index < window - 1) {
                Arrays.fill(row, Double.NaN);
            } else if (place < window - 1) {
                average(row, held[place + 1]);
            } else {
                Arrays.fill(row, 0);
                average(row, row);
                for (int earlier = window - 2; earlier > 0; earlier--) {
                    add(held[earlier], held[earlier + 1]);
                }
            }
        }

        private void average(double[] into, double[] before) {
            double count = window;
            for (int cell = 0; cell < into.length; cell++) {
                into[cell] = (sinceStart[cell] + before[cell]) / count;
            }
        }

        private static void add(double[] sums, double[] values) {
            for (int cell = 0; cell < sums.length; cell++) {
                sums[cell] += values[cell];
            }
        }
    }
}
