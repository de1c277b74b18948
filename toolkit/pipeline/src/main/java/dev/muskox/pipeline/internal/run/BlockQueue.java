package dev.muskox.pipeline.internal.run;

import java.util.BitSet;
import java.util.Iterator;
import java.util.stream.IntStream;

/** Cuts the indices that are left into blocks, each of which one worker takes. */
final class BlockQueue implements Iterator<int[]> {
    private static final int LONGEST_FIXED = 32;
    private static final int LONGEST_FREE = 1024;
    private static final double TARGET_NANOS = 2e8;

    private final BitSet left;
    private final int fixed;
    private final int longest;
    private int length = 1;
    private int next;

    /**
     * Sums round differently in other groups. So with {@code accumulates} the blocks depend on the source's size alone,
     * and otherwise they grow until they are worth sending.
     */
    BlockQueue(BitSet left, int size, boolean accumulates) {
        this.left = left;
        fixed = accumulates ? Math.clamp(size / 64, 1, LONGEST_FIXED) : 0;
        longest = Math.clamp(left.cardinality() / 64, 1, LONGEST_FREE);
        next = left.nextSetBit(0);
    }

    void took(int indices, long nanos) {
        length = Math.clamp(
                Math.round(TARGET_NANOS * indices / (double) Math.max(1, nanos)), 1, Math.min(longest, 2 * length));
    }

    @Override
    public boolean hasNext() {
        return next >= 0;
    }

    @Override
    public int[] next() {
        int first = next;
        IntStream rest = IntStream.iterate(first, index -> index >= 0, index -> left.nextSetBit(index + 1));
        int[] block =
                (fixed > 0 ? rest.takeWhile(index -> index / fixed == first / fixed) : rest.limit(length)).toArray();
        next = left.nextSetBit(block[block.length - 1] + 1);
        return block;
    }
}
