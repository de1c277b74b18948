package dev.muskox.arrays.internal.lazy;

import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** A block cut into pieces that threads can take. A piece comes tile by tile, so it need not fit in memory. */
record Pieces(int count, IntFunction<Piece> piece) {
    /** A tile's values in C order. They are read in strips, which stay in the processor's cache. */
    interface Strips {
        void copy(int from, double[] into, int at, int length);

        static Strips of(double[] values) {
            return (from, into, at, length) -> System.arraycopy(values, from, into, at, length);
        }
    }

    /** Takes a tile, with its positions within the piece. */
    interface Receiver {
        void accept(int[][] positions, Strips values);
    }

    /** @param positions within the block */
    @SuppressWarnings("ArrayRecordComponent")
    record Piece(int[][] positions, Consumer<Receiver> tiles) {}

    /** The same pieces, seen through a change of their dimensions and of their values. */
    Pieces changed(UnaryOperator<int[][]> positions, UnaryOperator<Strips> values) {
        return new Pieces(count, number -> {
            Piece own = piece.apply(number);
            return new Piece(
                    positions.apply(own.positions()),
                    receiver -> own.tiles()
                            .accept((tile, strips) -> receiver.accept(positions.apply(tile), values.apply(strips))));
        });
    }

    /** The whole block, which has these lengths. */
    double[] gather(int[] lengths, int threads) {
        double[] result = new double[Sizes.bytes(lengths, Double.BYTES) / Double.BYTES];
        int[] strides = Sizes.strides(lengths);
        try (var progress = new Progress("Computing", Parallel.isNested() ? 0 : count)) {
            Parallel.forEachUnlessNested(count, threads, number -> {
                Piece part = piece.apply(number);
                part.tiles().accept((tile, values) -> {
                    Runs runs = Runs.of(Node.pick(part.positions(), tile), strides);
                    for (int run = 0; run < runs.starts().length; run++) {
                        values.copy(run * runs.length(), result, runs.starts()[run], runs.length());
                    }
                });
                progress.advance(1);
            });
        }
        return result;
    }
}
