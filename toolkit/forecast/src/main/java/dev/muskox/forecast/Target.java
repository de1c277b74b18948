package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.Series;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The target over a run of days, and what was known of it at each gate closure. */
final class Target {
    /** The days before a window that weather's changes and anomalies look back on. */
    static final int LEAD_IN_DAYS = 8;

    private static final long WEEK = 7 * TimeText.DAY;

    final String name;
    final Slots slots;

    /** What happened. It is the answer to learn and to score against, and never an input. */
    final double[] actual;

    final double[] weekEarlier;
    final double[] level;

    /** The mean absolute deviation of the last four known weeks; never 0. */
    final double[] spread;

    /** The slots that a model can be asked about. A day with no target in the week before has no level to start from. */
    final BitSet askable = new BitSet();

    private final Series series;
    private final Known past;

    Target(Sources sources, LocalDate firstDay, LocalDate lastDay) {
        this(
                sources,
                firstDay,
                lastDay,
                sources.table().series(sources.target()).step());
    }

    Target(Sources sources, LocalDate firstDay, LocalDate lastDay, long step) {
        name = sources.target();
        series = sources.table().series(name);
        if (step > TimeText.DAY) {
            throw new MuskoxException(name + " has a value every " + TimeText.length(step)
                    + ", but a day-ahead forecast needs at least one a day.");
        }
        slots = new Slots(sources.days(), firstDay, lastDay, step);
        actual = slots.column(_ -> slot -> series.mean(slots.start(slot), slots.end(slot)));
        past = sources.get(name);
        weekEarlier = past.lagged(slots, WEEK);
        level = sources.sameTime() ? new double[slots.size()] : past.rolling(slots, WEEK, Statistic.MEAN::of);
        spread = sources.sameTime() ? slots.daily(_ -> 1) : past.rolling(slots, 4 * WEEK, Target::spread);
        IntStream.range(0, slots.size())
                .filter(slot -> !Double.isNaN(level[slot]))
                .forEach(askable::set);
    }

    private static double spread(double[] values) {
        double mean = Statistic.MEAN.of(values);
        double sum = 0;
        for (double value : values) {
            sum += Math.abs(value - mean);
        }
        return Math.max(sum / values.length, 1e-6 + 0.01 * Math.abs(mean));
    }

    /** The first slot whose value was not yet known at the day's gate closure. */
    int firstUnknown(LocalDate day) {
        int known = series.countEndedBy(past.availability.knownUntil(day, slots.days));
        int end = slots.firstSlot(day);
        while (end > 0 && (known == 0 || slots.end(end - 1) > series.end(known - 1))) {
            end--;
        }
        return end;
    }

    int[] trainingRows(Fold fold) {
        int[] rows = new int[Math.max(0, fold.endTraining() - fold.firstTraining())];
        int count = 0;
        for (int slot = fold.firstTraining(); slot < fold.endTraining(); slot++) {
            rows[count] = slot;
            count += askable.get(slot) && !Double.isNaN(actual[slot]) ? 1 : 0;
        }
        return Arrays.copyOf(rows, count);
    }

    int[] testRows(Fold fold) {
        return IntStream.range(fold.firstTest(), fold.endTest())
                .filter(askable::get)
                .toArray();
    }

    /** The MAE of the value a week earlier, over up to two years before the day. It is the scale of MASE. */
    double naiveErrorBefore(LocalDate day) {
        return IntStream.range(
                        series.countEndedBy(slots.days.start(day.minusYears(2))),
                        series.countEndedBy(slots.days.start(day)))
                .mapToDouble(i -> {
                    long start = slots.days.earlier(series.start(i), WEEK);
                    return Math.abs(series.value(i) - series.mean(start, start + series.end(i) - series.start(i)));
                })
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }
}
