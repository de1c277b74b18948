package dev.muskox.arrays;

import dev.muskox.core.MuskoxException;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The indices to take along one dimension. Each dimension is chosen on its own, and none is dropped. */
public final class Slice {
    private final Function<Long, LongStream> indicesOfLength;

    private Slice(Function<Long, LongStream> indicesOfLength) {
        this.indicesOfLength = indicesOfLength;
    }

    public static Slice all() {
        return new Slice(length -> LongStream.range(0, length));
    }

    /** From {@code start} up to but not including {@code stop}. */
    public static Slice range(long start, long stop) {
        return new Slice(_ -> LongStream.range(start, stop));
    }

    /** These indices, in this order. */
    public static Slice at(long... indices) {
        long[] copy = indices.clone();
        return new Slice(_ -> LongStream.of(copy));
    }

    /** These indices, in this order. */
    public static Slice at(int[] indices) {
        return at(IntStream.of(indices).asLongStream().toArray());
    }

    long count(long length) {
        return indicesOfLength.apply(length).count();
    }

    long[] resolve(long length, int dimension) {
        long[] indices = indicesOfLength.apply(length).toArray();
        for (long index : indices) {
            if (index < 0 || index >= length) {
                throw new MuskoxException(
                        "Index " + index + " is outside dimension " + dimension + ", whose length is " + length + ".");
            }
        }
        return indices;
    }
}
