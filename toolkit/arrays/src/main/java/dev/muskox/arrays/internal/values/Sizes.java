package dev.muskox.arrays.internal.values;

import dev.muskox.core.MuskoxException;
import java.util.Arrays;

/** Sizes that come from files, checked before anything is allocated. */
public final class Sizes {
    /** The most bytes that one Java array holds. */
    public static final int LARGEST = Integer.MAX_VALUE - 16;

    private Sizes() {}

    public static int bytes(int[] shape, int elementSize) {
        long bytes = elementSize;
        for (int length : shape) {
            bytes *= length;
            if (bytes > LARGEST) {
                throw new MuskoxException("a block of shape " + Arrays.toString(shape) + " is past the limit of 2 GB");
            }
        }
        return (int) bytes;
    }

    /** Elements between neighbours along each dimension, in C order. */
    public static int[] strides(int[] shape) {
        int[] strides = new int[shape.length];
        int stride = 1;
        for (int d = shape.length - 1; d >= 0; d--) {
            strides[d] = stride;
            stride *= shape[d];
        }
        return strides;
    }
}
