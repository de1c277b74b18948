package dev.muskox.arrays.internal.codec;

import java.util.BitSet;

/** The parts of a decoded chunk that a read needs, in pages of 256 bytes. */
public final class Pages {
    /** Receives bytes {@code from} up to {@code to}. */
    interface Range {
        void accept(int from, int to);
    }

    private static final int SHIFT = 8;
    /** Reading through a gap of this many pages costs less than another call to the system. */
    private static final int SMALL_GAP = 8;

    private final BitSet pages = new BitSet();

    static Pages all(int size) {
        var all = new Pages();
        all.add(0, size);
        return all;
    }

    public void add(int from, int length) {
        pages.set(from >> SHIFT, (int) Math.ceilDiv((long) from + length, 1 << SHIFT));
    }

    boolean anyIn(int from, int to) {
        int next = pages.nextSetBit(from >> SHIFT);
        return next >= 0 && next << SHIFT < to;
    }

    /** The wanted ranges between two offsets, in order. */
    void forEachIn(int from, int to, Range range) {
        for (int first = pages.nextSetBit(from >> SHIFT); first >= 0 && first << SHIFT < to; ) {
            int end = pages.nextClearBit(first);
            int next = pages.nextSetBit(end);
            for (; next >= 0 && next - end <= SMALL_GAP && next << SHIFT < to; next = pages.nextSetBit(end)) {
                end = pages.nextClearBit(next);
            }
            range.accept(Math.max(from, first << SHIFT), (int) Math.min(to, (long) end << SHIFT));
            first = next;
        }
    }
}
