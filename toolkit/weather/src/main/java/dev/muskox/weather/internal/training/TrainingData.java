package dev.muskox.weather.internal.training;

import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.core.internal.text.Text;
import dev.muskox.weather.TrainingSet;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The dates and variables of a {@link TrainingSet}. Dates are seconds since 1970, {@code step} apart. */
@SuppressWarnings("ArrayRecordComponent")
public record TrainingData(long[] dates, long step, List<TrainingColumn> columns) {
    public static TrainingData of(TrainingSet set) {
        return Wrappers.unwrap(set);
    }

    public TrainingStore first() {
        return columns.getFirst().at(dates[0]).store();
    }

    public Stream<TrainingStore> stores() {
        return columns.stream()
                .flatMap(column -> column.pieces().values().stream())
                .map(TrainingColumn.Piece::store)
                .distinct();
    }

    public String span() {
        return "from " + Instant.ofEpochSecond(dates[0]) + " to " + Instant.ofEpochSecond(dates[dates.length - 1]);
    }

    public String names() {
        return Text.list(stores().map(store -> store.name).distinct().toList(), 4);
    }
}
