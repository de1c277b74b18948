package dev.muskox.arrays.internal.lazy;

import dev.muskox.core.MuskoxException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts a block into tiles that follow the chunks, so that each chunk is decoded once and memory stays bounded. */
final class Tiles {
    static final long SMALLEST = 1 << 16;
    static final long LARGEST = 1 << 22;

    /** For each dimension, the positions at which a tile starts, and then the end. */
    private final int[][] cuts;

    Tiles(Node node, int[][] indices) {
        this(node, indices, LARGEST);
    }

    Tiles(Node node, int[][] indices, long largest) {

        cuts = new int[indices.length][];
        Arrays.setAll(
                cuts,
                d -> IntStream.rangeClosed(0, indices[d].length)
                        .filter(i -> i == 0
                                || i == indices[d].length
                                || node.chunkOf().applyAsInt(d, indices[d][i])
                                        != node.chunkOf().applyAsInt(d, indices[d][i - 1]))
                        .toArray());
        // Tiny tiles are joined, but a few are kept for each thread, since even a tiny one may cost a whole chunk.
        for (int d = cuts.length - 1; d >= 0; d--) {

            int every = (int)
                    Math.max(1, Math.min(SMALLEST / Math.max(1, tileSize()), exactCount() / (8.0 * node.threads())));
            join(d, every);
        }
        for (int d = 0; d < cuts.length && tileSize() > largest; d++) {
            int[] coarse = cuts[d];
            double fits = Math.max(1, Math.floor(longest(d) * largest / tileSize()));
            int most = (int) Math.ceil(longest(d) / Math.ceil(longest(d) / fits));
            cuts[d] = IntStream.concat(
                            IntStream.range(1, coarse.length)
                                    .flatMap(i ->
                                            IntStream.iterate(coarse[i - 1], at -> at < coarse[i], at -> at + most)),
                            IntStream.of(indices[d].length))
                    .toArray();
        }
    }

    private void join(int d, int every) {
        int[] fine = cuts[d];
        cuts[d] = IntStream.range(0, fine.length)
                .filter(i -> i % every == 0 || i == fine.length - 1)
                .map(i -> fine[i])
                .toArray();
    }

    /** Joins tiles along the dimensions that are not {@code kept}, until about so many are left. */
    void joinOutside(int[] kept, int left) {
        for (int d = 0; d < cuts.length; d++) {
            int dimension = d;
            if (IntStream.of(kept).noneMatch(other -> other == dimension)) {
                join(d, (int) Math.max(1, exactCount() / left));
            }
        }
    }

    int count() {
        if (exactCount() > Integer.MAX_VALUE) {
            throw new MuskoxException("This computation has more than 2 billion pieces. Select a part first.");
        }
        return (int) exactCount();
    }

    /** A tile's positions within the block. */
    int[][] positions(int number) {
        int[][] tile = new int[cuts.length][];
        for (int d = cuts.length - 1, rest = number; d >= 0; rest /= cuts[d--].length - 1) {
            int piece = rest % (cuts[d].length - 1);
            tile[d] = IntStream.range(cuts[d][piece], cuts[d][piece + 1]).toArray();
        }
        return tile;
    }

    private double exactCount() {
        return Stream.of(cuts).mapToDouble(along -> along.length - 1).reduce(1, (a, b) -> a * b);
    }

    private double tileSize() {
        return IntStream.range(0, cuts.length).mapToDouble(this::longest).reduce(1, (a, b) -> a * b);
    }

    private double longest(int d) {
        return IntStream.range(1, cuts[d].length)
                .map(i -> cuts[d][i] - cuts[d][i - 1])
                .max()
                .orElse(0);
    }
}
