package dev.muskox.arrays.internal.values;

import dev.muskox.core.MuskoxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Splits the indices of a read or a write among the chunks that hold them. */
public final class Selection {
    /** Along one dimension: {@code length} neighbours in a chunk that are neighbours in the result too. */
    private record Run(int inChunk, long inResult, int length) {}

    /** Along one dimension: what is taken from the chunks at one position. */
    private record Share(long chunk, List<Run> runs) {}

    /** Receives neighbouring elements: where they start in the chunk and in the result, and how many they are. */
    public interface Span {
        void accept(int inChunk, long inResult, int length);
    }

    private final List<List<Share>> shares = new ArrayList<>();
    private final int[] chunkShape;
    private final int[] chunkStrides;
    private final long[] resultStrides;

    public Selection(Indices[] indices, int[] chunkShape) {
        this.chunkShape = chunkShape;
        chunkStrides = Sizes.strides(chunkShape);
        resultStrides = new long[indices.length];
        long stride = 1;
        for (int d = indices.length - 1; d >= 0; stride *= indices[d--].count()) {
            resultStrides[d] = stride;
            shares.addFirst(split(indices[d], chunkShape[d]));
        }
    }

    private static List<Share> split(Indices indices, int chunkLength) {
        Map<Long, List<Run>> byChunk = new TreeMap<>();
        for (long position = 0, length; position < indices.count(); position += length) {
            long index = indices.get(position);
            length = indices.neighbours(position, chunkLength - index % chunkLength);
            byChunk.computeIfAbsent(index / chunkLength, _ -> new ArrayList<>())
                    .add(new Run((int) (index % chunkLength), position, (int) length));
        }
        return byChunk.entrySet().stream()
                .map(entry -> new Share(entry.getKey(), entry.getValue()))
                .toList();
    }

    public int chunkCount() {
        double count = shares.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
        if (count > Integer.MAX_VALUE) {
            throw new MuskoxException("This touches more than 2 billion chunks. Do it in slices.");
        }
        return (int) count;
    }

    public ChunkSlice part(int number) {
        Share[] chosen = new Share[shares.size()];
        int rest = number;
        for (int d = chosen.length - 1; d >= 0; d--) {
            chosen[d] = shares.get(d).get(rest % shares.get(d).size());
            rest /= shares.get(d).size();
        }
        return new ChunkSlice(chosen);
    }

    /** One chunk's share of the selection. */
    public final class ChunkSlice {
        private final Share[] along;
        /** From this dimension on, the chunk is taken whole and lies in the result as it does in the chunk. */
        private final int wholeFrom;

        private ChunkSlice(Share[] along) {
            this.along = along;
            int d = along.length;
            while (d > 0 && isWhole(d - 1) && (d == 1 || resultStrides[d - 2] == chunkStrides[d - 2])) {
                d--;
            }
            wholeFrom = d;
        }

        private boolean isWhole(int d) {
            return along[d].runs().size() == 1 && along[d].runs().getFirst().length() == chunkShape[d];
        }

        /** The chunk's place in the grid of chunks. */
        public long[] position() {
            return Stream.of(along).mapToLong(Share::chunk).toArray();
        }

        public boolean coversChunk() {
            return IntStream.range(0, along.length).allMatch(this::isWhole);
        }

        /** Where the chunk starts in the result, if it lies there whole and in one piece. */
        public OptionalLong wholeAt() {
            return wholeFrom > 0
                    ? OptionalLong.empty()
                    : OptionalLong.of(IntStream.range(0, along.length)
                            .mapToLong(d -> along[d].runs().getFirst().inResult() * resultStrides[d])
                            .sum());
        }

        public void forEachSpan(Span span) {
            if (along.length == 0) {
                span.accept(0, 0, 1);
            } else {
                visit(0, 0, 0, span);
            }
        }

        private void visit(int d, int inChunk, long inResult, Span span) {
            for (Run run : along[d].runs()) {
                int chunkAt = inChunk + run.inChunk() * chunkStrides[d];
                long resultAt = inResult + run.inResult() * resultStrides[d];
                if (d + 1 >= wholeFrom) {
                    span.accept(chunkAt, resultAt, run.length() * chunkStrides[d]);
                    continue;
                }
                for (int i = 0; i < run.length(); i++) {
                    visit(d + 1, chunkAt + i * chunkStrides[d], resultAt + i * resultStrides[d], span);
                }
            }
        }
    }
}
