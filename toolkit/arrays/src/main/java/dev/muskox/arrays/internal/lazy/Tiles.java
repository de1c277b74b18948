package dev.muskox.arrays.internal.lazy;

import dev.muskox.core.MuskoxException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts a block into tiles that follow the chunks, so that each chunk is decoded once and memory stays bounded. */
final class Tiles {
    private static final long SMALLEST = 1 << 16;
    private static final long LARGEST = 1 << 22;

    private final int[][] indices;
    /** For each dimension, the positions at which a tile starts, and then the end. */
    private final int[][] cuts;

    Tiles(Node node, int[][] indices) {
        this.indices = indices;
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
            int[] fine = cuts[d];
            int every = (int)
                    Math.max(1, Math.min(SMALLEST / Math.max(1, tileSize()), exactCount() / (8.0 * node.threads())));
            cuts[d] = IntStream.range(0, fine.length)
                    .filter(i -> i % every == 0 || i == fine.length - 1)
                    .map(i -> fine[i])
                    .toArray();
        }
        for (int d = 0; d < cuts.length && tileSize() > LARGEST; d++) {
            int[] coarse = cuts[d];
            int most = (int) Math.max(1, longest(d) * LARGEST / tileSize());
            cuts[d] = IntStream.concat(
                            IntStream.range(1, coarse.length)
                                    .flatMap(i ->
                                            IntStream.iterate(coarse[i - 1], at -> at < coarse[i], at -> at + most)),
                            IntStream.of(indices[d].length))
                    .toArray();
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

    /** The indices at a tile's positions. */
    int[][] indices(int[][] positions) {
        return IntStream.range(0, cuts.length)
                .mapToObj(d -> Node.pick(indices[d], positions[d]))
                .toArray(int[][]::new);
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
