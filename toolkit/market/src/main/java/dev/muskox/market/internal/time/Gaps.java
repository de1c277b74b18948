package dev.muskox.market.internal.time;

import dev.muskox.market.Quality;
import dev.muskox.market.Series;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Where a series has no value. */
public final class Gaps {
    private Gaps() {}

    public static List<Quality.Span> of(Series series, long from, long to) {
        List<Quality.Span> gaps = new ArrayList<>();
        long reached = from;
        for (int i = 0; i <= series.size(); i++) {
            long next = i < series.size() ? series.start(i) : to;
            if (next > reached) {
                gaps.add(new Quality.Span(Instant.ofEpochSecond(reached), Instant.ofEpochSecond(next)));
            }
            reached = i < series.size() ? series.end(i) : to;
        }
        return gaps;
    }
}
