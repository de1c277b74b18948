package dev.muskox.arrays.internal.codec;

/** Undoes Blosc's shuffles, which group the same byte or bit of every element to help the compressor. */
final class Shuffles {
    private Shuffles() {}

    static void undoBytes(byte[] block, int length, int typeSize, byte[] target, int to) {
        int count = length / typeSize;
        for (int part = 0; part < typeSize; part++) {
            for (int i = 0; i < count; i++) {
                target[to + i * typeSize + part] = block[part * count + i];
            }
        }
        copyRest(block, count * typeSize, length, target, to);
    }

    /** The target must be zero where the block goes. */
    static void undoBits(byte[] block, int length, int typeSize, byte[] target, int to) {
        // Blosc 1 leaves a block alone unless its elements come in eights.
        int count = length / typeSize % 8 == 0 ? length / typeSize : 0;
        for (int bit = 0; bit < 8 * typeSize; bit++) {
            int row = bit * (count / 8);
            for (int i = 0; i < count; i++) {
                target[to + i * typeSize + bit / 8] |= (byte) ((block[row + i / 8] >> (i % 8) & 1) << (bit % 8));
            }
        }
        copyRest(block, count * typeSize, length, target, to);
    }

    private static void copyRest(byte[] block, int done, int length, byte[] target, int to) {
        System.arraycopy(block, done, target, to + done, length - done);
    }
}
