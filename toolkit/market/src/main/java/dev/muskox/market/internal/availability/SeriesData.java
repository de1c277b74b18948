package dev.muskox.market.internal.availability;

import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.market.Series;
import dev.muskox.market.internal.time.Intervals;
import java.util.Optional;

/** What a {@link Series} holds. Without a timing of its own, it is available as its column's name says. */
public record SeriesData(Intervals intervals, Optional<Timing> timing) {
    public static SeriesData of(Series series) {
        return Wrappers.unwrap(series);
    }
}
