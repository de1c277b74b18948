package dev.muskox.forecast.internal.run;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.internal.inputs.Frame;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.periods.TrainingWindow;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Lays out a model's fits over the days. */
public interface Folds {
    /** Those that make the forecasts whose first delivery day is {@code start} or later. */
    List<Fold> of(Plan.Single model, Frame frame, LocalDate start);

    /**
     * Refits are counted from {@code from} in both directions, so that a warm-up changes no later forecast.
     *
     * @param dataStart the target's first day
     * @param last the first delivery day of the last forecast
     */
    static Folds walkingForward(LocalDate dataStart, LocalDate from, LocalDate last) {
        return (model, frame, start) -> {
            Plan.Refits own = model.refits();
            int ahead = frame.range.first() - 1;
            Target target = frame.target(frame.range.first());
            // The first days of the data have no level, the last may not be known yet, and a long window can bear some
            // gaps.
            int needed =
                    Math.max(1, Math.min(own.minimumDays() - 3, own.minimumDays() * 4 / 5) - (frame.range.last() - 1));
            LocalDate earliest = Collections.max(List.of(start, dataStart.plusDays(own.minimumDays())));
            List<Fold> folds = new ArrayList<>();
            long refitsBefore = Math.ceilDiv(ChronoUnit.DAYS.between(earliest, from), own.refitDays());
            for (LocalDate due = from.minusDays(refitsBefore * own.refitDays());
                    !due.isAfter(last);
                    due = due.plusDays(own.refitDays())) {
                LocalDate day = Collections.max(List.of(due, earliest));
                int first = frame.periods.firstRow(day.minusDays(own.windowDays()));
                var fold = new Fold(
                        new TrainingWindow(
                                first,
                                Math.max(first, target.firstUnknown(day.plusDays(ahead))),
                                target.issuedAt(day.plusDays(ahead))),
                        day,
                        Collections.min(List.of(due.plusDays(own.refitDays()), last.plusDays(1))));
                if (frame.range.stream().allMatch(horizon -> fold.testRows(frame.target(horizon)).length == 0)) {
                    continue;
                }
                int found = frame.countDays(frame.trainingRows(fold.training()), _ -> true);
                if (found >= needed) {
                    folds.add(fold);
                } else if (!day.isBefore(from)) {
                    throw new MuskoxException("Too little history: " + model.name() + " needs " + own.minimumDays()
                            + " days of " + target.name + " in the " + own.windowDays() + " days before " + day
                            + ", but gaps leave " + found + ". Choose a longer window or a later start.");
                }
            }
            return folds;
        };
    }
}
