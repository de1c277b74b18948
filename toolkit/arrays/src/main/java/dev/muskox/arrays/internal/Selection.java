package dev.muskox.arrays.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Splits the indices of a read among the chunks that hold them, and copies each chunk's share into the result. */
public final class Selection {
    /** Along one dimension: {@code length} neighbours in a chunk that are neighbours in the result too. */
    private record Run(int inChunk, int inResult, int length) {}

    /** Along one dimension: what is taken from the chunks at one position. */
    private record Share(long chunk, List<Run> runs) {}

    /** Receives byte offsets and a byte count. */
    private interface Span {
        void accept(int inChunk, int inResult, int length);
    }

    private final List<List<Share>> shares = new ArrayList<>();
    private final int[] chunkStrides;
    private final int[] resultStrides;
    private final int elementSize;

    public Selection(long[][] indices, int[] chunkShape, int elementSize) {
        this.elementSize = elementSize;
        chunkStrides = Sizes.strides(chunkShape);
        resultStrides =
                Sizes.strides(Stream.of(indices).mapToInt(along -> along.length).toArray());
        for (int d = 0; d < indices.length; d++) {
            shares.add(split(indices[d], chunkShape[d]));
        }
    }

    private static List<Share> split(long[] indices, int chunkLength) {
        Map<Long, List<Run>> byChunk = new TreeMap<>();
        int start = 0;
        for (int end = 1; end <= indices.length; end++) {
            if (end == indices.length || indices[end] != indices[end - 1] + 1 || indices[end] % chunkLength == 0) {
                byChunk.computeIfAbsent(indices[start] / chunkLength, _ -> new ArrayList<>())
                        .add(new Run((int) (indices[start] % chunkLength), start, end - start));
                start = end;
            }
        }
        return byChunk.entrySet().stream()
                .map(entry -> new Share(entry.getKey(), entry.getValue()))
                .toList();
    }

    public int chunkCount() {
        return shares.stream().mapToInt(List::size).reduce(1, Math::multiplyExact);
    }

    public Part part(int number) {
        Share[] chosen = new Share[shares.size()];
        int rest = number;
        for (int d = chosen.length - 1; d >= 0; d--) {
            chosen[d] = shares.get(d).get(rest % shares.get(d).size());
            rest /= shares.get(d).size();
        }
        return new Part(chosen);
    }

    /** One chunk's share of the selection. */
    public final class Part {
        private final Share[] along;

        private Part(Share[] along) {
            this.along = along;
        }

        /** The chunk's place in the grid of chunks. */
        public long[] position() {
            return Stream.of(along).mapToLong(Share::chunk).toArray();
        }

        public void copy(byte[] chunk, byte[] result) {
            visit(0, 0, 0, (from, to, length) -> System.arraycopy(chunk, from, result, to, length));
        }

        public void fill(byte[] element, byte[] result) {
            visit(0, 0, 0, (_, to, length) -> {
                for (int i = 0; i < length; i++) {
                    result[to + i] = element[i % elementSize];
                }
            });
        }

        private void visit(int d, int inChunk, int inResult, Span span) {
            if (along.length == 0) {
                span.accept(0, 0, elementSize);
                return;
            }
            for (Run run : along[d].runs()) {
                if (d == along.length - 1) {
                    span.accept(
                            (inChunk + run.inChunk()) * elementSize,
                            (inResult + run.inResult()) * elementSize,
                            run.length() * elementSize);
                    continue;
                }
                for (int i = 0; i < run.length(); i++) {
                    visit(
                            d + 1,
                            inChunk + (run.inChunk() + i) * chunkStrides[d],
                            inResult + (run.inResult() + i) * resultStrides[d],
                            span);
                }
            }
        }
    }
}
