package dev.muskox.arrays;

import dev.muskox.arrays.internal.values.Indices;
import dev.muskox.core.MuskoxException;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The indices to take along one dimension. Each dimension is chosen on its own, and none is dropped. */
public final class Slice {
    private final Function<Long, Indices> ofLength;

    private Slice(Function<Long, Indices> ofLength) {
        this.ofLength = ofLength;
    }

    public static Slice all() {
        return from(0);
    }

    /** From {@code start} to the end. A negative start counts from the end. */
    public static Slice from(long start) {
        return new Slice(length -> Indices.range(start < 0 ? length + start : start, length));
    }

    /** From {@code start} up to but not including {@code stop}. */
    public static Slice range(long start, long stop) {
        return new Slice(_ -> Indices.range(start, stop));
    }

    /** These indices, in this order. */
    public static Slice at(long... indices) {
        Indices listed = Indices.of(indices.clone());
        return new Slice(_ -> listed);
    }

    /** These indices, in this order. */
    public static Slice at(int[] indices) {
        return at(IntStream.of(indices).asLongStream().toArray());
    }

    /** Every so many of these indices. A negative step starts from the last. */
    public Slice step(long step) {
        if (step == 0) {
            throw new MuskoxException("A step cannot be 0.");
        }
        return new Slice(length -> ofLength.apply(length).every(step));
    }

    Indices resolve(long length, String dimension) {
        Indices indices = ofLength.apply(length);
        indices.outside(length).ifPresent(index -> {
            throw new MuskoxException(
                    "Index " + index + " is outside dimension " + dimension + ", whose length is " + length + ".");
        });
        return indices;
    }
}
