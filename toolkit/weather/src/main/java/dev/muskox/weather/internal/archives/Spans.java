package dev.muskox.weather.internal.archives;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Groups periods that follow each other into spans. */
public final class Spans {
    private Spans() {}

    public static List<Archive.Span> of(long[] starts, LongUnaryOperator endOf, int length) {
        return IntStream.range(0, Math.ceilDiv(starts.length, length))
                .mapToObj(number -> {
                    long[] own =
                            Arrays.copyOfRange(starts, number * length, Math.min(starts.length, (number + 1) * length));
                    return new Archive.Span(
                            LongStream.concat(LongStream.of(own), LongStream.of(endOf.applyAsLong(own[own.length - 1])))
                                    .toArray(),
                            0,
                            null);
                })
                .toList();
    }
}
