package dev.muskox.arrays.internal.values;

import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Indices along one dimension: evenly spaced, which costs no memory however many they are, or listed. */
public final class Indices {
    private final long first;
    private final long step;
    private final long count;
    private final long @Nullable [] listed;

    private Indices(long first, long step, long count, long @Nullable [] listed) {
        this.first = first;
        this.step = step;
        this.count = count;
        this.listed = listed;
    }

    public static Indices range(long start, long stop) {
        return new Indices(start, 1, Math.max(0, stop - start), null);
    }

    public static Indices of(long[] listed) {
        return new Indices(0, 1, listed.length, listed);
    }

    public Indices every(long stride) {
        return new Indices(
                first + (stride < 0 ? (count - 1) * step : 0),
                step * stride,
                Math.ceilDiv(count, Math.abs(stride)),
                listed);
    }

    public long count() {
        return count;
    }

    public long get(long position) {
        return listed == null ? first + position * step : listed[(int) (first + position * step)];
    }

    /** How many indices from this position on are neighbours, up to a limit. */
    long neighbours(long position, long limit) {
        long most = Math.min(limit, count - position);
        long run = listed == null && step == 1 ? most : 1;
        while (run < most && get(position + run) == get(position) + run) {
            run++;
        }
        return run;
    }

    /** An index that does not fit the length, if there is one. */
    public OptionalLong outside(long length) {
        LongStream positions = listed != null || count == 0 ? LongStream.range(0, count) : LongStream.of(0, count - 1);
        return positions
                .map(this::get)
                .filter(index -> index < 0 || index >= length)
                .findFirst();
    }
}
