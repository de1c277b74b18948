package dev.muskox.arrays.internal.lazy;

import java.util.stream.IntStream;

/**
 * Where a tile's values go in another array, as runs of equal length.
 *
 * @param isOneCell whether a whole run goes to the cell at its start, and not to the cells from there on
 */
@SuppressWarnings("ArrayRecordComponent")
record Runs(int[] starts, int length, boolean isOneCell) {
    /** A stride of 0 marks a dimension that is reduced. */
    static Runs of(int[][] positions, int[] strides) {
        int[][] firsts = positions.clone();
        int length = 1;
        boolean isOneCell = false;
        for (int d = positions.length - 1; d >= 0 && positions[d].length > 0; d--) {
            int[] along = positions[d];
            if (along.length > 1) {
                isOneCell = length == 1 ? strides[d] == 0 : isOneCell;
                boolean continues = isOneCell
                        ? strides[d] == 0
                        : strides[d] == length
                                && IntStream.range(0, along.length).allMatch(i -> along[i] == along[0] + i);
                if (!continues) {
                    break;
                }
                length *= along.length;
                firsts[d] = new int[] {along[0]};
            }
        }
        return new Runs(Node.offsets(firsts, strides), length, isOneCell);
    }
}
