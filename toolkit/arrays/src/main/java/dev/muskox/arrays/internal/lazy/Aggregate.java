package dev.muskox.arrays.internal.lazy;

import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import java.util.List;
import java.util.stream.IntStream;

/** A statistic over all dimensions but those that are {@code kept}. */
@SuppressWarnings("ArrayRecordComponent")
public record Aggregate(Node source, int[] kept, RunningStatistic.Statistic statistic) {
    private static final int STRIP = 1024;

    public Node node() {
        return new Node(
                Node.pick(source.shape(), kept),
                (d, index) -> source.chunkOf().applyAsInt(kept[d], index),
                source.threads(),
                this::reduce);
    }

    private double[] reduce(int[][] indices) {
        Pieces pieces = source.pieces(source.widened(kept, indices), kept);
        int[] lengths = Node.lengths(indices);
        var total = new RunningStatistic(statistic, Sizes.bytes(lengths, 1));
        // Partial results are merged in order, a few at a time, so the sum does not depend on the threads' luck.
        try (var progress = new Progress("Reducing", Parallel.isNested() ? 0 : pieces.count())) {
            for (int first = 0, count; first < pieces.count(); first += count) {
                count = Math.min(Parallel.isNested() ? 1 : 2 * source.threads(), pieces.count() - first);
                List<Pieces.Piece> round = IntStream.range(first, first + count)
                        .mapToObj(pieces.piece())
                        .toList();
                RunningStatistic[] parts = new RunningStatistic[count];
                Parallel.forEachUnlessNested(count, source.threads(), i -> parts[i] = reduce(round.get(i)));
                for (int i = 0; i < count; i++) {
                    int[] cells = Node.offsets(Node.only(round.get(i).positions(), kept), Sizes.strides(lengths));
                    for (int cell = 0; cell < cells.length; cell++) {
                        total.merge(cells[cell], parts[i], cell);
                    }
                }
                progress.advance(count);
            }
        }
        return total.result();
    }

    private RunningStatistic reduce(Pieces.Piece piece) {
        int[] lengths = Node.lengths(Node.only(piece.positions(), kept));
        int[] strides = new int[source.shape().length];
        IntStream.range(0, kept.length).forEach(i -> strides[kept[i]] = Sizes.strides(lengths)[i]);
        var moments = new RunningStatistic(statistic, Sizes.bytes(lengths, 1));
        double[] strip = new double[STRIP];
        piece.tiles().accept((tile, values) -> {
            Runs runs = Runs.of(tile, strides);
            for (int run = 0; run < runs.starts().length; run++) {
                for (int done = 0; done < runs.length(); done += STRIP) {
                    int count = Math.min(STRIP, runs.length() - done);
                    values.copy(run * runs.length() + done, strip, 0, count);
                    if (runs.isOneCell()) {
                        moments.addToOne(runs.starts()[run], strip, count);
                    } else {
                        moments.addToEach(runs.starts()[run] + done, strip, count);
                    }
                }
            }
        });
        return moments;
    }
}
