package dev.muskox.forecast.internal.run;

import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.periods.TrainingWindow;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.stream.IntStream;

/** One fit: what it learns from, and the forecasts that it then makes, by their first delivery days. The end is excluded. */
public record Fold(TrainingWindow training, LocalDate firstDay, LocalDate endDay) implements Serializable {
    /** The periods that it forecasts at the target's horizon. */
    int[] testRows(Target target) {
        int ahead = target.periods.horizon - 1;
        return IntStream.of(target.periods.rows(firstDay.plusDays(ahead), endDay.plusDays(ahead - 1L)))
                .filter(target.askable::get)
                .toArray();
    }
}
